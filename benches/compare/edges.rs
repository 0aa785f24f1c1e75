//! Like jobs on either side of the edge of each shortcut.

use crate::shared::workloads;
use crate::timing::{DETERMINISTIC, Figure, Files, PROGRAM, command, derivata, header, own};

struct Edge {
    name: &'static str,
    /// The parameters just inside and just outside.
    sides: [usize; 2],
    expression: fn(usize) -> String,
    options: &'static str,
}

/// The sum of so many letters beyond ASCII, each followed by `suffix`.
fn others(count: usize, suffix: &str) -> String {
    ('\u{4e00}'..).take(count).map(|letter| format!("{letter}{suffix}")).collect::<Vec<_>>().join("+")
}

/// Each of the stars takes a place, and the suffix takes 21 more.
fn beside_stars(count: usize) -> String {
    format!("{}+{}", others(count, "*"), workloads::suffix(b'b', b'a', 17).monadic())
}

fn two_suffixes(function: &str, more: &str) -> String {
    format!("{function}([abc]*.a.[abc]{{10}},[abc]*.b.[abc]{{9}}{more})")
}

fn with_arguments(count: usize) -> String {
    two_suffixes("And", &",[abc]*".repeat(count - 2))
}

fn with_letters(count: usize) -> String {
    format!("{}+{}", others(count - 3, ""), two_suffixes("Or", ""))
}

fn with_terms(count: usize) -> String {
    format!("Max(a*.a*{},0)", (1..count - 1).map(|power| format!("+a*.b{{{power}}}")).collect::<String>())
}

/// Stars take all places, so each state is a slice of so many summands.
fn with_summands(count: usize) -> String {
    let tails: String = (1..=count - 7).map(|power| format!("+a*.b{{{power}}}")).collect();
    format!("b.({})+{}{tails}", others(256, "*"), workloads::boolean("cycles").tree.monadic())
}

fn within_calls(depth: usize) -> String {
    format!("{}a*.a*{}", "Max(".repeat(depth), ",b)".repeat(depth))
}

fn with_leaves(count: usize) -> String {
    format!("{}{}", "(a.b*+b)*.a.".repeat(count / 4), "a".repeat(count % 4 + 1))
}

fn with_states(count: usize) -> String {
    format!("(a+b)*.a.(a+b){{{}}}", count - 2)
}

const EDGES: [Edge; 8] = [
    Edge { name: "64 places", sides: [40, 48], expression: beside_stars, options: DETERMINISTIC },
    Edge { name: "256 places", sides: [232, 240], expression: beside_stars, options: DETERMINISTIC },
    Edge { name: "32 summands", sides: [32, 33], expression: with_summands, options: DETERMINISTIC },
    Edge { name: "3 arguments", sides: [3, 4], expression: with_arguments, options: DETERMINISTIC },
    Edge { name: "127 arguments", sides: [127, 128], expression: with_arguments, options: DETERMINISTIC },
    Edge { name: "64 letters", sides: [64, 65], expression: with_letters, options: DETERMINISTIC },
    Edge { name: "64 terms", sides: [64, 65], expression: with_terms, options: "--weights nat --max-states 100000" },
    Edge { name: "1 call", sides: [1, 2], expression: within_calls, options: "--weights nat --max-states 500000" },
];

/// Those of small automata, which are timed as a study of many copies.
const STUDY_EDGES: [Edge; 2] = [
    Edge { name: "256 leaves", sides: [252, 256], expression: with_leaves, options: "--support set" },
    Edge { name: "1,024 states", sides: [1024, 1025], expression: with_states, options: "--support set" },
];
const COPIES: usize = 1000;

pub(crate) fn edges() {
    header("On one thread. Seconds / peak MiB.", &["Edge", "Inside", "Outside", "A transition"]);
    for Edge { name, sides, expression, options } in EDGES {
        let figures = own(sides.map(|side| derivata(&expression(side), &format!("{options} --threads 1"))).into());
        let each = |figure: &Figure| figure.seconds / figure.count("transitions").expect("it prints its counts") as f64;
        let ratio = each(&figures[1]) / each(&figures[0]);
        print(name, &figures, ratio);
    }
    let files = Files::new();
    for Edge { name, sides, expression, options } in STUDY_EDGES {
        let figures = own(sides
            .map(|side| {
                let file = files.write(&side.to_string(), &format!("{}\n", expression(side)).repeat(COPIES));
                let mut study = command(PROGRAM, &["study", &file, "--threads", "1"]);
                study.args(options.split(' '));
                study
            })
            .into());
        print(name, &figures, figures[1].seconds / figures[0].seconds * sides[0] as f64 / sides[1] as f64);
    }
}

fn print(name: &str, figures: &[Figure], ratio: f64) {
    println!("| {name} | {} | {} | {ratio:.2}× |", figures[0].cell(), figures[1].cell());
}
