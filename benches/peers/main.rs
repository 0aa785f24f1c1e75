//! `peers LIBRARY WORKLOAD` builds the workload's automaton with that library, and prints its number of states.
//! `peers text WORKLOAD` prints its expression, as for `job-7`.

mod libraries;
#[path = "../shared/mod.rs"]
mod shared;

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [library, name] = &arguments[..] else { return ExitCode::FAILURE };
    let seed = name.strip_prefix("job-").and_then(|seed| seed.parse().ok());
    let workload = seed.map_or_else(|| shared::workloads::boolean(name), |seed| shared::jobs::job(seed).1);
    let states = match library.as_str() {
        "text" => {
            println!("{}", workload.tree.monadic());
            return ExitCode::SUCCESS;
        }
        "regex-automata" => libraries::regex_automata(&workload),
        "derivre" => Some(libraries::derivre(&workload)),
        "resharp-algebra" => Some(libraries::resharp(&workload)),
        _ => None,
    };
    states.inspect(|states| println!("{states}")).map_or(ExitCode::FAILURE, |_| ExitCode::SUCCESS)
}
