//! Whole processes side by side: `cargo bench --bench compare [-- TABLE …]`.

mod edges;
mod own;
mod peers;
mod shapes;
#[path = "../shared/mod.rs"]
mod shared;
mod timing;

const TABLES: [(&str, fn()); 8] = [
    ("peers", peers::workloads),
    ("weighted", own::beside_suffix),
    ("classes", own::classes),
    ("scale", shapes::scale),
    ("shapes", shapes::shapes),
    ("edges", edges::edges),
    ("jobs", peers::jobs),
    ("baseline", own::beside_baseline),
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    for (name, table) in TABLES {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            table();
        }
    }
}
