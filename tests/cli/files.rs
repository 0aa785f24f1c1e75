//! Files as people save them.

use std::fs;

use crate::{Folder, run, run_in};

#[test]
fn every_encoding_gives_the_same_automaton() {
    let expected = run("explore Max(é*.b,[-2]*>é) --format json").answer();
    let messy = "# a comment\r\n\r\nMAX(e\u{301}∗ ⋅ b,\r\n\u{a0} [−2]*>é)  # another\r\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{messy}").encode_utf16().flat_map(bytes).collect();
    let files: [Vec<u8>; 4] =
        [messy.into(), format!("\u{feff}{messy}").into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)];
    let directory = tempfile::tempdir().unwrap();
    for bytes in files {
        fs::write(directory.path().join("e.txt"), bytes).unwrap();
        assert_eq!(run_in(directory.path(), "explore --file e.txt --format json").quietly(), expected);
    }
}

#[test]
fn a_legacy_encoding_is_named_or_guessed_aloud() {
    let folder = Folder::new();
    folder.write("latin", b"\xe9*\xb7b").write("cyrillic", b"\xe4\xe0+b").write("words", b"\xe4\xe0\n");
    let guessed = folder.run("explore --file latin --format json").warns("--encoding").json();
    assert!(guessed["expression"] == "é*.b" && guessed["warnings"][0].as_str().unwrap().contains("line 1"));
    for name in ["windows-1251", "CP1251", "Windows_1251"] {
        assert_eq!(
            folder.run(&format!("weight --file cyrillic да --words words --encoding {name}")).quietly(),
            "true\ntrue\n"
        );
    }
    assert!(folder.run("weight да --words words --format json").warns("--encoding").json()["warnings"].is_array());
    assert!(
        folder.run("study cyrillic --encoding cp1251").answer().ends_with("\n1,да+b,lincomb,bool,complete,3,3,1,\n")
    );
    folder.write("comment", b"# caf\xe9\na").run("explore --file comment").quietly();
    folder.run("explore --file latin --encoding utf-8").refuses("damaged");
    folder.run("explore --file latin --encoding klingon").refuses("windows-1251");
}

#[test]
fn a_pattern_file_says_what_it_joins_and_skips() {
    let folder = Folder::new();
    let weigh = |text: &str, word: &str| folder.write("e", text).run(&format!("weight --syntax regex --file e {word}"));
    assert_eq!(weigh("a*b\n\nc\n", "abc").warns("study").answer(), "true\n");
    assert_eq!(weigh("#[0-9]\nb\n", "b").warns("line 1").answer(), "true\n");
    for (text, word) in [("(a\nb)", "ab"), ("a|\nb", "b"), ("# colour\n#[0-9]\n", "#1"), ("(?x)a\n#c\nb", "ab")] {
        assert_eq!(weigh(text, word).quietly(), "true\n");
    }
}

#[test]
fn listed_words_can_be_weighed() {
    let folder = Folder::new();
    for job in ["([-1/2]*>a+[2]*>'id'+'+')*", "[#\\t\\x20=,]*\" --syntax regex", "(0+1)* --alphabet 01 --weights nat"] {
        let listed = folder.run(&format!("words {job} -n 30 --format json")).json();
        let words = listed["words"].as_array().unwrap();
        assert_eq!(words.len(), 30);
        for format in ["summary", "csv", "json"] {
            folder.run(&format!("words {job} -n 30 --format {format} -o list")).answer();
            let weighed = folder.run(&format!("weight {job} --words list --format json")).quietly();
            let weighed: Vec<serde_json::Value> = weighed.lines().map(|line| line.parse().unwrap()).collect();
            assert_eq!(&weighed, words, "{job} as {format}");
        }
    }
}

#[test]
fn a_word_may_start_with_a_hash_that_is_a_letter() {
    let folder = Folder::new();
    folder.write("words", "# colours\n#fff\nfff\n");
    assert_eq!(folder.run("weight #f+ --syntax regex --words words").quietly(), "true\nfalse\n");
    assert_eq!(folder.run("weight .+ --syntax regex --words words").warns("line 2").answer(), "true\n");
    assert_eq!(folder.run("weight f* --words words").quietly(), "true\n");
}

#[test]
fn an_error_names_the_file_and_the_line() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("e.txt"), "# sum\na+\n  b)\n").unwrap();
    let ran = run_in(directory.path(), "explore --file e.txt");
    ran.refuses("e.txt");
    ran.refuses("line 3, column 4");
    fs::write(directory.path().join("e.txt"), ["é+é+\n".as_bytes(), b"\xe9"].concat()).unwrap();
    run_in(directory.path(), "explore --file e.txt").refuses("line 2 of e.txt has damaged characters");
}

#[test]
fn the_extension_chooses_the_format_and_a_refusal_keeps_the_old_file() {
    let directory = tempfile::tempdir().unwrap();
    run_in(directory.path(), "explore a.b* --output a.att").answer();
    run_in(directory.path(), "explore [2]*>a --output a.att").refuses("att-log");
    assert_eq!(fs::read_to_string(directory.path().join("a.att")).unwrap(), "0\t1\ta\ta\n1\t1\tb\tb\n1\n");
    assert_eq!(fs::read_to_string(directory.path().join("a.syms")).unwrap(), "<eps>\t0\na\t1\nb\t2\n");
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 2);
}
