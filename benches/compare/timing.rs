//! Times whole processes. The rounds of a table alternate between its programs, so a drifting machine slows them alike.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

const ROUNDS: usize = 15;
/// A program runs no more once its runs have taken this many seconds.
const PATIENCE: f64 = 10.0;
pub(crate) const MILLION: usize = 1 << 20;
pub(crate) const DETERMINISTIC: &str = "--support maybe --max-states none";
pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_derivata");

/// The median time, the greatest peak and the output of one program.
pub(crate) struct Figure {
    pub(crate) seconds: f64,
    pub(crate) bytes: f64,
    pub(crate) output: String,
}

impl Figure {
    pub(crate) fn cell(&self) -> String {
        format!("{:.3} / {:.0}", self.seconds, self.bytes / MILLION as f64)
    }

    pub(crate) fn count(&self, what: &str) -> Option<usize> {
        let stats: serde_json::Value = serde_json::from_str(&self.output).ok()?;
        Some(stats["counts"][what].as_u64()? as usize)
    }
}

fn run(command: &mut Command) -> Option<Figure> {
    // A child's peak starts at its parent's, so that is reset, and long output is not kept.
    let _ = std::fs::write("/proc/self/clear_refs", "5");
    let began = Instant::now();
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    let (mut stdout, mut output) = (BufReader::new(child.stdout.take()?), Vec::new());
    if stdout.fill_buf().ok()?.starts_with(b"{") {
        // The first line of JSON repeats the expression.
        stdout.skip_until(b'\n').ok()?;
        output.push(b'{');
    }
    stdout.by_ref().take(1 << 15).read_to_end(&mut output).ok()?;
    std::io::copy(&mut stdout, &mut std::io::sink()).ok()?;
    let usage = child.wait4().ok().filter(|usage| usage.status.success())?;
    let output = String::from_utf8_lossy(&output);
    let output = output.split_once(", \"levels\"").map_or(output.to_string(), |(head, _)| format!("{head}}}"));
    Some(Figure { seconds: began.elapsed().as_secs_f64(), bytes: usage.rusage.maxrss as f64, output })
}

/// `None` for a program that is missing or fails.
pub(crate) fn measure(commands: Vec<Command>) -> Vec<Option<Figure>> {
    measure_within(commands, ROUNDS, PATIENCE)
}

pub(crate) fn measure_within(mut commands: Vec<Command>, rounds: usize, patience: f64) -> Vec<Option<Figure>> {
    let mut runs: Vec<Vec<Figure>> = commands.iter().map(|_| Vec::new()).collect();
    for round in 0..rounds {
        let goes_on =
            |runs: &[Figure]| runs.len() == round && runs.iter().map(|run| run.seconds).sum::<f64>() < patience;
        for (command, runs) in commands.iter_mut().zip(&mut runs).filter(|(_, runs)| goes_on(runs)) {
            runs.extend(run(command));
        }
    }
    let median = |mut runs: Vec<Figure>| {
        runs.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
        let (middle, bytes) = (runs.len() / 2, runs.iter().map(|run| run.bytes).fold(0.0, f64::max));
        runs.into_iter().nth(middle).map(|run| Figure { bytes, ..run })
    };
    runs.into_iter().map(median).collect()
}

pub(crate) fn own(commands: Vec<Command>) -> Vec<Figure> {
    measure(commands).into_iter().map(|figure| figure.expect("derivata runs")).collect()
}

pub(crate) fn command(program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

pub(crate) fn derivata(expression: &str, options: &str) -> Command {
    let mut command = command(PROGRAM, &["explore", expression, "--format", "stats"]);
    command.args(options.split(' '));
    command
}

pub(crate) fn deterministic(expression: &str, threads: usize) -> Command {
    derivata(expression, &format!("{DETERMINISTIC} --threads {threads}"))
}

pub(crate) fn header(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

/// Holds the inputs that are too long for a command line.
pub(crate) struct Files(tempfile::TempDir);

impl Files {
    pub(crate) fn new() -> Self {
        Files(tempfile::tempdir().expect("there is a temporary directory"))
    }

    pub(crate) fn write(&self, name: &str, text: &str) -> String {
        let path = self.0.path().join(name);
        std::fs::write(&path, text).expect("the file is written");
        path.display().to_string()
    }

    /// An argument that stands for the expression.
    pub(crate) fn expression(&self, name: &str, text: &str) -> String {
        format!("--file={}", self.write(name, text))
    }
}
