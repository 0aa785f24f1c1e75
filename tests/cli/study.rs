//! Batches, and resuming them.

use std::fs;

use serde_json::{Value, json};

use crate::{Folder, command, run_in};

fn rows(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_bad_line_is_a_row() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("in.txt"), "a.b\n\n# note\na+\nMax(a*.a*)\n").unwrap();
    let rows = rows(&run_in(directory.path(), "study in.txt --finite --max-states 9 --format jsonl").answer());
    let first = json!({"line": 1, "expression": "a.b", "support": "lincomb", "weights": "bool", "status": "complete", "states": 3, "transitions": 2, "depth": 2, "verdict": "finite"});
    assert_eq!(rows[0], first);
    assert_eq!(
        (&rows[1]["line"], &rows[1]["status"], rows[1]["error"].is_string()),
        (&json!(4), &json!("error"), true)
    );
    assert_eq!((&rows[2]["states"], &rows[2]["verdict"]), (&json!(9), &json!("infinite")));
}

#[test]
fn other_columns_are_carried_and_cells_stay_text() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(
        directory.path().join("in.csv"),
        b"My study\r\nName;Expression\r\ncaf\xe9;\"Max(a,b)\"\r\n=1+1;@epsilon\r\n",
    )
    .unwrap();
    fs::write(directory.path().join("in.jsonl"), r#"{"expression": "a", "id": [1, 2]}"#).unwrap();
    let csv = run_in(directory.path(), "study in.csv").answer();
    assert_eq!(
        csv.lines().skip(1).collect::<Vec<_>>(),
        ["3,\"Max(a,b)\",lincomb,nat,complete,3,2,1,,café", "4,'@epsilon,lincomb,bool,complete,1,0,0,,'=1+1"]
    );
    assert_eq!(rows(&run_in(directory.path(), "study in.jsonl --format jsonl").answer())[0]["id"], json!([1, 2]));
}

#[test]
fn resuming_from_any_byte_gives_the_unbroken_file() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("in.csv"), "expression,note\n\"Max(a,\nb)\",\"x\"\"\ny\"\na+,é\nb*,z\n").unwrap();
    for name in ["out.csv", "out.jsonl"] {
        let (study, path) =
            (format!("study in.csv --support lincomb,gradlin --finite --output {name}"), directory.path().join(name));
        run_in(directory.path(), &study).answer();
        let whole = fs::read(&path).unwrap();
        for cut in (0..whole.len()).step_by(if name == "out.csv" { 3 } else { 17 }).chain([whole.len()]) {
            fs::write(&path, &whole[..cut]).unwrap();
            run_in(directory.path(), &format!("{study} --resume")).answer();
            assert!(fs::read(&path).unwrap() == whole, "{name} cut at {cut}");
        }
    }
}

#[test]
fn a_killed_study_resumes() {
    let directory = tempfile::tempdir().unwrap();
    let at = |name: &str| directory.path().join(name);
    run_in(directory.path(), "random --size 30 --count 10000 --seed 1 --weights nat --functions Max --output in.txt")
        .answer();
    run_in(directory.path(), "study in.txt --max-states 20 --threads 1 --output whole.csv").answer();
    let study = "study in.txt --max-states 20 --threads 3 --output cut.csv --resume";
    for bytes in [1, 100_000, 400_000] {
        let mut child = command(directory.path(), study).spawn().unwrap();
        while fs::metadata(at("cut.csv")).map_or(0, |file| file.len()) < bytes && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert!(run_in(directory.path(), study).err.contains("kept from before"));
    assert!(fs::read(at("cut.csv")).unwrap() == fs::read(at("whole.csv")).unwrap());
}

#[test]
fn earlier_results_are_never_lost_unasked() {
    let directory = tempfile::tempdir().unwrap();
    let at = |name: &str| directory.path().join(name);
    fs::write(at("in.txt"), "a\nb\n").unwrap();
    run_in(directory.path(), "study in.txt --output out.csv").answer();
    let before = fs::read(at("out.csv")).unwrap();
    run_in(directory.path(), "study in.txt --output out.csv").refuses("--resume");
    run_in(directory.path(), "study in.txt --output out.csv --resume --max-depth 3").refuses("out.csv");
    run_in(directory.path(), "study in.txt --output in.txt --format csv --overwrite").refuses("in.txt");
    fs::write(at("in.txt"), "a\nc\n").unwrap();
    run_in(directory.path(), "study in.txt --output out.csv --resume").refuses("input");
    assert_eq!(fs::read(at("out.csv")).unwrap(), before);
    run_in(directory.path(), "study in.txt --output out.csv --overwrite").answer();
    assert!(fs::read_to_string(at("out.csv")).unwrap().contains("2,c,"));
}

#[test]
fn a_comment_may_leave_a_quote_open() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("in.txt"), "# sizes;\"small\na.b\n").unwrap();
    assert!(run_in(directory.path(), "study in.txt").answer().ends_with("\n2,a.b,lincomb,bool,complete,3,2,2,\n"));
}

#[test]
fn a_pattern_in_a_table_may_start_with_a_hash() {
    let folder = Folder::new();
    folder.write("in.csv", "expression,name\n#[0-9a-f]{6},colour\n# a comment\n# +,heading\nab,x\n");
    let found = rows(&folder.run("study in.csv --syntax regex --format jsonl").answer());
    assert_eq!(
        found.iter().map(|row| (&row["name"], &row["states"])).collect::<Vec<_>>(),
        [(&json!("colour"), &json!(8)), (&json!("heading"), &json!(3)), (&json!("x"), &json!(3))]
    );
    assert_eq!(rows(&folder.run("study in.csv --format jsonl").answer()).len(), 1);
    folder.write("in.txt", "ab\n#[0-9]\n").run("study in.txt --syntax regex").warns("line 2");

    // The first release left such rows out.
    let study = "study in.csv --syntax regex -o out.csv --resume";
    folder.run(study).answer();
    let whole = folder.read("out.csv");
    folder.write("out.csv", whole.split_inclusive('\n').filter(|row| !row.contains('#')).collect::<String>());
    folder.run(study).answer();
    assert_eq!(folder.read("out.csv"), whole);
}

#[test]
fn numbers_that_json_lacks_are_carried() {
    let folder = Folder::new();
    folder.write("in.jsonl", r#"{"expression": "a", "s": [NaN, -Infinity, Infinity, -1], "t": "\"NaN"}"#);
    let row = folder.run("study in.jsonl --format jsonl").json();
    assert_eq!(
        [&row["status"], &row["s"], &row["t"]],
        [&json!("complete"), &json!([null, "-Infinity", "Infinity", -1]), &json!("\"NaN")]
    );
}

#[test]
fn warnings_reach_the_rows_that_have_them() {
    let folder = Folder::new();
    folder.write("in.csv", b"expression,warnings\na,x\n\xe9,y\n");
    let table = folder.run("study in.csv").warns("line 3").answer();
    let lines: Vec<_> = table.lines().collect();
    assert!(
        lines[0].ends_with(",error,input_warnings,warnings")
            && lines[1].ends_with(",x,")
            && lines[2].contains("--encoding"),
        "{table}"
    );
    let found = rows(&folder.run("study in.csv --format jsonl").answer());
    assert!(found[0]["warnings"] == "x" && found[1]["warnings"].is_array() && found[1]["input_warnings"] == "y");
    assert!(folder.run("study in.csv --encoding latin1").answer().contains(",error,warnings\n"));
}

#[test]
fn explained_rows_agree_with_finite() {
    let folder = Folder::new();
    folder.write("in.csv", "expression,reason\nb.Max(a*.a*),mine\na.b,\n");
    let found = rows(&folder.run("study in.csv --explain --max-states 50 --format jsonl").answer());
    let alone = folder.run("finite b.Max(a*.a*) --max-states 50 --format json").json();
    assert!(
        ["verdict", "reason", "prefix", "pump"].iter().all(|key| found[0][key] == alone[key] && alone[key].is_string())
    );
    assert!(found[0]["input_reason"] == "mine" && found[1]["reason"].is_string() && found[1]["pump"].is_null());
    folder.run("study in.csv --finite --max-states 50 -o out.csv").answer();
    folder.run("study in.csv --explain --max-states 50 -o out.csv --resume").refuses("--explain");
}

#[test]
fn all_supports_are_those_that_fit_each_line() {
    let folder = Folder::new();
    let study = "study in.txt --support all -o out.jsonl --resume";
    folder.write("in.txt", "a.b\n[2]*>a\na+\nb\n").run(study).answer();
    let whole = folder.read("out.jsonl");
    let has =
        |line: usize, support: &str| rows(&whole).iter().any(|row| row["line"] == line && row["support"] == support);
    assert!(has(1, "maybe") && has(1, "broken") && !has(2, "maybe") && has(2, "det"));
    assert_eq!(rows(&whole).iter().filter(|row| row["status"] == "error").count(), 1);
    for cut in (0..whole.len()).step_by(301) {
        folder.write("out.jsonl", &whole[..cut]).run(study).answer();
        assert_eq!(folder.read("out.jsonl"), whole);
    }
}

#[test]
fn a_study_takes_a_support_of_ones_own() {
    use derivata::support::{SupportKind, Value};
    use derivata::{AnySupport, Limits, Options, study::Study};

    let set = AnySupport::from(SupportKind::Set);
    let subsets = set.clone().settled("subsets", |algebra, value| Value::pure(algebra.to_term(value)));
    let rows =
        Study::new(Options::new(), Limits::new()).with_supports([set, subsets]).rows(["(a+b)*.a.(a+b){3}"]).unwrap();
    assert_eq!(
        rows.iter().map(|row| (row.support_name, row.states)).collect::<Vec<_>>(),
        [("set", Some(5)), ("subsets", Some(16))]
    );
}

#[test]
fn a_plot_counts_the_rows_that_were_kept() {
    let folder = Folder::new();
    let study = "study in.txt --support lincomb,gradlin --finite --max-states 30 -o out.csv --resume --plot";
    folder.write("in.txt", "a.b\nMax(a*.a*)\na+\n").run(&format!("{study} first.svg")).answer();
    assert!(folder.run(&format!("{study} again.svg")).err.contains("6 kept"));
    assert!(folder.read("first.svg").contains("gradlin") && folder.read("first.svg") == folder.read("again.svg"));
    folder.run(&format!("{study} out.csv")).refuses("--plot study.svg");
}

#[test]
fn the_yardsticks_belong_to_the_series() {
    let folder = Folder::new();
    folder.write("in.txt", "(a+b)*.a.(a+b){2}\n[2]*>a*+a.a*+1\n[1]*>a*.a*\n");
    let found = rows(
        &folder
            .run("study in.txt --support lincomb,broken --dimension --minimal --max-states 40 --format jsonl")
            .answer(),
    );
    let pairs: Vec<_> = found.iter().map(|row| json!([row["dimension"], row["minimal"]])).collect();
    // The second series is 3 on every word, and the third is n+1, which no deterministic automaton gives.
    let expected = [json!([null, 8]), json!([1, 1]), json!([2, null])];
    assert_eq!(pairs, expected.iter().flat_map(|pair| [pair.clone(), pair.clone()]).collect::<Vec<_>>());
}
