//! `peers LIBRARY WORKLOAD` builds the workload's automaton with that library, and prints its number of states.

mod libraries;
#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../shared/workloads.rs"]
mod workloads;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [library, name] = &arguments[..] else { return ExitCode::FAILURE };
    let workload = workloads::boolean(name);
    let states = match library.as_str() {
        "regex-automata" => libraries::regex_automata(&workload),
        "derivre" => Some(libraries::derivre(&workload)),
        "resharp-algebra" => Some(libraries::resharp(&workload)),
        _ => None,
    };
    states.inspect(|states| println!("{states}")).map_or(ExitCode::FAILURE, |_| ExitCode::SUCCESS)
}
