//! `empty --any` against Z3 on a folder of SMT-LIB scripts: `cargo bench --bench solvers -- FOLDER`.
//!
//! A script in a folder named `sat` or `unsat` has that answer. `Z3` names the solver's program, which is
//! otherwise `z3`; the package `z3-solver` installs one. Whole processes are timed, one at a time.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

/// The seconds that a program gets for one script, and is charged if it gives no answer.
const LIMIT: f64 = 10.0;
const ROUNDS: usize = 3;

#[derive(Clone, Copy)]
struct Run {
    is_satisfiable: Option<bool>,
    seconds: f64,
}

/// The median of a few runs, or the first if it is slow.
fn run(command: &mut Command, [yes, no]: [&str; 2]) -> Run {
    let mut runs: Vec<Run> = Vec::new();
    while runs.len() < ROUNDS && runs.iter().all(|run| run.seconds < 1.0) {
        let began = Instant::now();
        let output = command.stdin(Stdio::null()).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
        let (seconds, text) = (began.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stdout));
        let answer = text.lines().next().filter(|line| seconds < LIMIT && [yes, no].contains(line));
        runs.push(Run { is_satisfiable: answer.map(|line| line == yes), seconds: answer.map_or(LIMIT, |_| seconds) });
    }
    runs.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
    runs[runs.len() / 2]
}

fn scripts(folder: &Path) -> Vec<PathBuf> {
    let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().expect("the folder opens").map(|entry| entry.expect("it lists").path()));
        } else if path.extension().is_some_and(|extension| extension == "smt2") {
            found.push(path);
        }
    }
    found.sort();
    found
}

fn row(name: &str, pairs: &[[Run; 2]]) {
    let cells = [0, 1].map(|side| {
        let runs = || pairs.iter().map(move |pair| pair[side]);
        let (total, slowest) =
            (runs().map(|run| run.seconds).sum::<f64>(), runs().map(|run| run.seconds).fold(0.0, f64::max));
        let settled = runs().filter(|run| run.is_satisfiable.is_some()).count();
        (format!("{settled} | {total:.3} | {slowest:.3}"), total)
    });
    println!("| {name} | {} | {} | {} | {:.1} |", pairs.len(), cells[0].0, cells[1].0, cells[1].1 / cells[0].1);
}

fn main() -> ExitCode {
    let Some(folder) = std::env::args().skip(1).find(|argument| !argument.starts_with("--")).map(PathBuf::from) else {
        eprintln!("skipped: name a folder of .smt2 scripts, as in cargo bench --bench solvers -- FOLDER");
        return ExitCode::SUCCESS;
    };
    let (scripts, z3) = (scripts(&folder), std::env::var_os("Z3").unwrap_or("z3".into()));
    assert!(!scripts.is_empty(), "{} has no .smt2 script", folder.display());
    let mut families: BTreeMap<String, Vec<[Run; 2]>> = BTreeMap::new();
    let mut is_right = true;
    for path in &scripts {
        let mut ours = Command::new(env!("CARGO_BIN_EXE_derivata"));
        ours.args(["empty", "--any", "--syntax=smtlib", &format!("--timeout={LIMIT}s"), "--file"]).arg(path);
        let pair = [
            run(&mut ours, ["nonempty", "empty"]),
            run(Command::new(&z3).arg(format!("-T:{LIMIT}")).arg(path), ["sat", "unsat"]),
        ];
        let label = path.parent().and_then(Path::file_name).filter(|&name| name == "sat" || name == "unsat");
        let answers = pair.map(|run| run.is_satisfiable);
        let expected = label.map(|name| name == "sat").or(answers[1]);
        for (name, answer) in ["Derivata", "Z3"].into_iter().zip(answers) {
            match answer.zip(expected) {
                Some((answer, expected)) if answer != expected => {
                    eprintln!("{name} is wrong on {}", path.display());
                    is_right &= name == "Z3";
                }
                _ if answer.is_none() => eprintln!("{name} gives no answer on {}", path.display()),
                _ => {}
            }
        }
        let family = path.strip_prefix(&folder).ok().and_then(Path::parent).and_then(|inner| inner.iter().next());
        families.entry(family.map_or(".".into(), |name| name.display().to_string())).or_default().push(pair);
    }
    println!("Seconds. A script that is not settled counts as {LIMIT}.\n");
    println!("| Family | Scripts | Settled | Total | Slowest | Z3 settled | Z3 total | Z3 slowest | Ratio |");
    println!("|{}", " --- |".repeat(9));
    families.iter().for_each(|(name, pairs)| row(name, pairs));
    let mut pairs: Vec<_> = families.into_values().flatten().collect();
    row("all", &pairs);
    pairs.retain(|pair| pair.iter().all(|run| run.is_satisfiable.is_some()));
    row("settled by both", &pairs);
    if is_right { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
