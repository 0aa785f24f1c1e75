//! Derivata beside the other tools.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shared::workloads::{self, BOOLEAN, Workload};
use crate::timing::{Figure, Files, command, derivata, deterministic, header, measure, measure_within};

const PEERS: [&str; 4] = ["regex-automata", "derivre", "resharp-algebra", "foma"];
const JOBS: u64 = 100;
/// Jobs that take Derivata less time, or that have more states, are left out.
const SHORTEST: f64 = 0.05;
const MOST_STATES: usize = 600_000;

/// Builds the program of `benches/peers`, which is a package of its own so that the tests do not compile it.
fn libraries() -> PathBuf {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers");
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/Cargo.toml");
    let mut build = command(env!("CARGO"), &["build", "--release", "--manifest-path", manifest, "--target-dir"]);
    assert!(build.arg(&target).status().is_ok_and(|status| status.success()), "the peers build");
    target.join("release/peers")
}

/// Each peer on one workload, for at most `seconds`. foma is told whether to minimise.
fn peers(
    libraries: &Path,
    name: &str,
    workload: &Workload,
    files: &Files,
    minimises: bool,
    seconds: u32,
) -> Vec<Command> {
    let (libraries, seconds) = (libraries.display().to_string(), seconds.to_string());
    let minimal = if minimises { "ON" } else { "OFF" };
    let script = files.write("foma", &format!("set minimal {minimal}\nregex {};\n", workload.tree.foma()));
    let limited = |arguments: &[&str]| command("timeout", &[&[&*seconds], arguments].concat());
    let mut commands: Vec<Command> = PEERS[..3].iter().map(|library| limited(&[&libraries, library, name])).collect();
    commands.push(limited(&["foma", "-f", &script]));
    commands
}

/// A library prints a number, and foma a sentence with it.
fn states(figure: &Figure) -> Option<usize> {
    figure.output.split(" state").next()?.split_whitespace().last()?.parse().ok()
}

pub(crate) fn workloads() {
    let (libraries, files) = (libraries(), Files::new());
    let names = [&["Workload", "1 thread", "2 threads", "8 threads"][..], &PEERS, &["Lead with 1", "Lead with 2"]];
    header("Seconds / peak MiB. The lead is over the fastest peer.", &names.concat());
    for name in BOOLEAN {
        let workload = workloads::boolean(name);
        let expression = files.expression(name, &workload.tree.monadic());
        let mut commands: Vec<Command> = [1, 2, 8].map(|threads| deterministic(&expression, threads)).into();
        // foma is faster on `suffix` without minimising, and on the others with it.
        commands.extend(peers(&libraries, name, &workload, &files, name != "suffix", 20));
        let figures = measure(commands);
        let counts: Vec<_> = figures[..3].iter().map(|figure| figure.as_ref()?.count("states")).collect();
        assert_eq!(counts, [Some(workload.states); 3], "the states of {name}");
        let fastest = figures[3..].iter().flatten().map(|figure| figure.seconds).fold(f64::INFINITY, f64::min);
        let cells: Vec<String> =
            figures.iter().map(|figure| figure.as_ref().map_or("–".into(), Figure::cell)).collect();
        let [one, two] = [0, 1].map(|index| figures[index].as_ref().map_or(0.0, |ours| fastest / ours.seconds));
        println!("| `{name}` | {} | {one:.1}× | {two:.1}× |", cells.join(" | "));
    }
}

/// A peer counts if its automaton has at least half our states. One with fewer has not done the same job.
pub(crate) fn jobs() {
    let (libraries, files, mut leads) = (libraries(), Files::new(), Vec::new());
    header(
        "Generated jobs, in seconds.",
        &["Job", "Kind", "States", "Derivata", "Fastest peer", "Its states", "Its time", "Lead"],
    );
    for seed in 0..JOBS {
        let (name, (kind, workload)) = (format!("job-{seed}"), crate::shared::jobs::job(seed));
        let expression = files.expression("job", &workload.tree.monadic());
        let ours = || derivata(&expression, &format!("--support maybe --max-states {MOST_STATES}"));
        let trial = measure_within(vec![ours()], 1, 1.0).remove(0).expect("derivata runs");
        if trial.seconds < SHORTEST || !trial.output.contains("\"complete\"") {
            continue;
        }
        let (mut commands, count) = (vec![ours()], trial.count("states").expect("it counts its states"));
        // A peer that needs eight times as long is not waited for.
        let patience = (8.0 * trial.seconds).ceil().min(30.0) as u32;
        commands.extend(peers(&libraries, &name, &workload, &files, false, patience));
        let figures = measure_within(commands, 3, 1.0);
        let seconds = figures[0].as_ref().expect("derivata runs").seconds;
        let rivals = PEERS.iter().zip(&figures[1..]).filter_map(|(peer, figure)| {
            let figure = figure.as_ref()?;
            Some((peer, states(figure).filter(|states| 2 * states >= count)?, figure.seconds))
        });
        match rivals.min_by(|left, right| left.2.total_cmp(&right.2)) {
            Some((peer, states, time)) => {
                leads.push(time / seconds);
                println!(
                    "| {seed} | {kind} | {count} | {seconds:.3} | {peer} | {states} | {time:.3} | {:.2}× |",
                    time / seconds
                );
            }
            None => println!("| {seed} | {kind} | {count} | {seconds:.3} | – | – | – | – |"),
        }
    }
    leads.sort_by(f64::total_cmp);
    header("The leads.", &["Jobs", "Lost", "Least", "First quartile", "Median", "Third quartile", "Greatest"]);
    let quartiles = [0, 1, 2, 3, 4].map(|quarter| format!("{:.2}×", leads[(leads.len() - 1) * quarter / 4]));
    println!("| {} | {} | {} |", leads.len(), leads.partition_point(|&lead| lead < 1.0), quartiles.join(" | "));
}
