//! Starts that are values, classes, and derivatives as trees.

use serde_json::json;

use crate::{Folder, run};

#[test]
fn only_a_start_that_is_a_value_changes_the_formats() {
    let job = "explore [2]*>a+[-1/3]*>b* --support broken";
    let stored = run(&format!("{job} --format json")).json();
    assert_eq!(stored["format"], "derivata/2");
    let weight_of = |term: &str| {
        let state = stored["states"].as_array().unwrap().iter().position(|state| state["term"] == term).unwrap();
        stored["initial"].as_array().unwrap().iter().find(|summand| summand["state"] == state).unwrap()["weight"]
            .clone()
    };
    assert_eq!([weight_of("a"), weight_of("b*")], [json!("2"), json!("-1/3")]);
    let table = run(&format!("{job} --format csv")).answer();
    assert!(
        table.starts_with("state,term,depth,final,open,letter,weight,target,initial\n") && table.contains(",'-1/3\n"),
        "{table}"
    );
    assert!(run(job).answer().contains("\ninitial "));

    let plain = run("explore a.b* --support broken --format json").json();
    assert!(plain["format"] == "derivata/1" && plain.get("initial").is_none());
    run("explore a.b* --support broken --format att").quietly();
}

#[test]
fn att_gets_a_new_initial_state() {
    let ran = run("explore [2]*>a* --weights tropical --support det --format att").warns("state 0 is new");
    assert_eq!(ran.answer(), "0\t1\ta\ta\t2\n0\t2\n1\t1\ta\ta\n1\n");
}

#[test]
fn a_class_is_spelled_out_or_pointed_out() {
    let folder = Folder::new();
    folder.run("explore [a-c]d --syntax regex --format fado").warns("--spell-classes");
    folder.run("explore ab --syntax regex --format fado").quietly();
    folder.run("explore [a-c]d --syntax regex --spell-classes -o a.att").quietly();
    assert_eq!(folder.read("a.att"), "0\t1\ta\ta\n0\t1\tb\tb\n0\t1\tc\tc\n1\t2\td\td\n2\n");
    assert_eq!(folder.read("a.syms"), "<eps>\t0\na\t1\nb\t2\nc\t3\nd\t4\n");
    folder.run("explore . --syntax regex --spell-classes --format att").refuses("65,536");
}

#[test]
fn a_tree_keeps_states_and_weights_apart() {
    assert_eq!(run("derive a.b+a.c a --support maybe --tree").answer(), "  ⟨b+c⟩\n");
    assert_eq!(run("derive a.b+[2]*>a.c a --tree").answer(), "  ⟨b⟩\n+ 2 · ⟨c⟩\n");
    let tree = "  3 · Max\n  ├─  ⟨b⟩\n  │ + 2 · ⟨c⟩\n  └─  ∅\n";
    assert_eq!(run("derive [3]*>Max(a.b+[2]*>a.c,b) a --support gradlin --tree").answer(), tree);
}
