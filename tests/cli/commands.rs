//! Each command's output and exit status.

use serde_json::json;

use crate::{EXTDIST, run};

#[test]
fn the_summary_says_why_it_stopped() {
    let summary = run(&format!("explore {EXTDIST} --max-depth 10")).answer();
    assert!(
        ["25 states", "raise --max-depth", EXTDIST, "lincomb over nat"].iter().all(|part| summary.contains(part)),
        "{summary}"
    );
    assert!(run(&format!("explore {EXTDIST} --support GradComb")).answer().contains("7 states"));
}

#[test]
fn json_is_the_documented_object() {
    let mut expected = json!({"format": "derivata/1", "expression": "Max(a*,b)", "support": "gradcomb", "weights": "nat",
        "alphabet": ["a", "b"], "status": "max-depth",
        "counts": {"states": 3, "transitions": 2, "open": 2, "depth": 1}, "levels": [1, 2],
        "states": [
            {"id": 0, "term": "Max(a*,b)", "depth": 0, "final": "1", "open": false, "next": {
                "a": [{"weight": "1", "function": "Max", "args": [[{"weight": "1", "state": 1}], []]}],
                "b": [{"weight": "1", "function": "Max", "args": [[], [{"weight": "1", "state": 2}]]}]}},
            {"id": 1, "term": "a*", "depth": 1, "final": "1", "open": true, "next": {}},
            {"id": 2, "term": "1", "depth": 1, "final": "1", "open": true, "next": {}}]});
    assert_eq!(run("explore Max(a*,b) --support gradcomb --max-depth 1 --format json").json(), expected);
    expected.as_object_mut().unwrap().remove("states");
    assert_eq!(run("explore Max(a*,b) --support gradcomb --max-depth 1 --format stats").json(), expected);
}

#[test]
fn open_states_and_functions_are_dashed() {
    let dot = run("explore Max(a*,b) --support gradcomb --max-depth 1 --format dot").answer();
    assert_eq!(dot.matches("dashed").count(), 4);
    assert!(dot.contains("incomplete"));
}

#[test]
fn words_are_weighed_and_derived() {
    assert_eq!(run(&format!("weight {EXTDIST} aaa  aab")).answer(), "3\n1\n0\n");
    assert_eq!(run("weight Not(a) a b").answer(), "false\ntrue\n");
    assert_eq!(run("weight Cap(a*.a*,[2]*>a*) --define Cap(x,y)=min(x,3)*y aaaaa").answer(), "6\n");
    assert_eq!(run("derive a.(b+c)+a.b a --support set").answer(), "(b+c)+b\n");
    assert_eq!(run("words a*.a* -n 2 --weights nat --format csv").answer(), "word,weight\n,1\na,2\n");
}

#[test]
fn verdicts_have_their_exit_status() {
    let infinite = run(&format!("finite {EXTDIST} --format json"));
    assert_eq!((infinite.status, &infinite.json()["verdict"]), (0, &json!("infinite")));
    assert!(["a", "b"].contains(&infinite.json()["pump"].as_str().unwrap()));
    assert_eq!(run("finite Max(([2]*>a)*,a*) --weights real --max-states 50").status, 3);
    let different = run("equiv a* a*.a* --weights nat --format json");
    assert_eq!(
        (different.status, ["word", "left", "right"].map(|key| different.json()[key].clone())),
        (1, [json!("a"), json!("1"), json!("2")])
    );
    assert_eq!(run("equiv a* a*.a*").status, 0);
    assert_eq!(run("equiv Max(a*.a*) a*.a* --max-states 50").status, 3);
}

#[test]
fn a_capped_summary_names_the_supports_that_are_finite() {
    assert!(
        run("explore Prod(([2]*>a)*,a*) --max-states 9").answer().contains("finite under gradlin, multilin, broken")
    );
    assert!(!run("explore Max(a*.a*,b).b --max-states 9").answer().contains("finite under"));
}

#[test]
fn growth_compares_supports() {
    let csv = run(&format!("growth {EXTDIST} --support lincomb,gradcomb --max-depth 5 --format csv")).answer();
    assert_eq!(csv.lines().filter(|line| line.starts_with("lincomb,")).count(), 6);
    assert!(csv.contains("gradcomb,"));
    assert!(run(&format!("growth {EXTDIST} --max-depth 20")).answer().contains("conjecture"));
}

#[test]
fn bad_input_exits_with_two() {
    run("explore a.(b").refuses("^");
    run("explore a --support linkomb").refuses("lincomb");
    run("explore a --max-states lots").refuses("whole number");
    run("explore --file missing.txt").refuses("missing.txt");
    run("explore [2]*>a --format fado").refuses("cannot hold");
    run("explore Max(a,b) --support gradcomb --format att-log").refuses("function nodes");
    run(&format!("explore {EXTDIST} --format svg")).refuses("--max-states");
    run("weight a c --alphabet ab").refuses("alphabet");
}

#[test]
fn completions_know_the_values() {
    assert!(run("completions bash").answer().contains("gradlin"));
}
