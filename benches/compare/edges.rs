//! Like jobs on either side of the edge of each shortcut.

use crate::shared::workloads;
use crate::timing::{DETERMINISTIC, Figure, derivata, header, own};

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

const EDGES: [Edge; 6] = [
    Edge { name: "64 places", sides: [40, 48], expression: beside_stars, options: DETERMINISTIC },
    Edge { name: "256 places", sides: [232, 240], expression: beside_stars, options: DETERMINISTIC },
    Edge { name: "3 arguments", sides: [3, 4], expression: with_arguments, options: DETERMINISTIC },
    Edge { name: "127 arguments", sides: [127, 128], expression: with_arguments, options: DETERMINISTIC },
    Edge { name: "64 letters", sides: [64, 65], expression: with_letters, options: DETERMINISTIC },
    Edge { name: "64 terms", sides: [64, 65], expression: with_terms, options: "--weights nat --max-states 100000" },
];

pub(crate) fn edges() {
    header("On one thread. Seconds / peak MiB.", &["Edge", "Inside", "Outside", "A transition"]);
    for Edge { name, sides, expression, options } in EDGES {
        let figures = own(sides.map(|side| derivata(&expression(side), &format!("{options} --threads 1"))).into());
        let each = |figure: &Figure| figure.seconds / figure.count("transitions").expect("it prints its counts") as f64;
        let ratio = each(&figures[1]) / each(&figures[0]);
        println!("| {name} | {} | {} | {ratio:.2}× |", figures[0].cell(), figures[1].cell());
    }
}
