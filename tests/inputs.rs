//! Input as people write it, given to the program: the cases of `fixtures/inputs.jsonl`.
#![cfg(feature = "cli")]

use std::io::{Seek, Write};
use std::process::{Command, Output};

use regex::Regex;

#[derive(Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    args: Vec<String>,
    stdin: Option<String>,
    encoding: Option<String>,
    /// The words of standard output.
    stdout: Option<String>,
    /// Patterns for standard output and standard error.
    shows: Option<String>,
    says: Option<String>,
    #[serde(default)]
    quiet: bool,
}

fn run(args: &[impl AsRef<std::ffi::OsStr>], input: &[u8]) -> Output {
    let mut stdin = tempfile::tempfile().unwrap();
    stdin.write_all(input).and_then(|()| stdin.rewind()).unwrap();
    Command::new(env!("CARGO_BIN_EXE_derivata")).args(args).stdin(stdin).output().unwrap()
}

/// What the program wrote, unless it is what the case asks for.
fn failure(case: &Case) -> Option<String> {
    let encoding = encoding_rs::Encoding::for_label(case.encoding.as_deref().unwrap_or("utf-8").as_bytes()).unwrap();
    let output = run(&case.args, &encoding.encode(case.stdin.as_deref().unwrap_or_default()).0);
    let (out, err) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    let finds = |pattern: &Option<String>, text| pattern.as_ref().is_none_or(|p| Regex::new(p).unwrap().is_match(text));
    let is_right = case.stdout.as_ref().is_none_or(|words| words.split_whitespace().eq(out.split_whitespace()))
        && finds(&case.shows, &out)
        && finds(&case.says, &err)
        && (!case.quiet || (err.is_empty() && output.status.success()));
    (!is_right).then(|| format!("{case:?}\n{out}{err}"))
}

#[test]
fn every_case_is_read_or_explained() {
    let cases = include_str!("../fixtures/inputs.jsonl").lines().map(|line| serde_json::from_str(line).unwrap());
    let failures: Vec<String> = cases.filter_map(|case| failure(&case)).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn random_expressions_get_no_warning() {
    let all = "sum,product,star,option,one,zero";
    for options in [
        &["--size", "4", "--operators", all][..],
        &["--size", "9", "--operators", all, "--alphabet", "01"],
        &["--size", "12", "--operators", all, "--alphabet", "notadr#", "--functions", "Not,And:2"],
        &["--size", "9", "--weights", "rational", "--coefficients", "2,1/2,10", "--functions", "Max:2"],
    ] {
        let drawn = run(&[&["random", "-n", "400", "--seed", "1"], options].concat(), b"");
        let text = String::from_utf8(drawn.stdout).unwrap();
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with('#')).collect();
        assert_eq!(lines.len(), 400, "{}", String::from_utf8_lossy(&drawn.stderr));
        for line in lines {
            assert_eq!(line.parse::<derivata::Expr>().unwrap().warnings(), [""; 0], "{line}");
        }
    }
}
