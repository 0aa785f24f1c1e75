//! Batches, and resuming them.

use std::fs;

use serde_json::{Value, json};

use crate::{command, run_in};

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
