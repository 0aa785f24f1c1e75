//! Whole processes side by side: `cargo bench --bench compare [-- peers|weighted|scale|shapes …]`.
//!
//! The rounds of a table alternate between its programs, so a drifting machine slows them alike.

mod shared;

use std::ffi::OsStr;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use rand::{RngExt, SeedableRng};
use shared::workloads::{self, BOOLEAN, EXTDIST, WEIGHTED};
use wait4::Wait4;

const ROUNDS: usize = 15;
/// A program runs no more once its runs have taken this many seconds.
const PATIENCE: f64 = 10.0;
const LIBRARIES: [&str; 3] = ["regex-automata", "derivre", "resharp-algebra"];
const MILLION: usize = 1 << 20;

/// The median time, the greatest peak and the output of one program.
struct Figure {
    seconds: f64,
    bytes: f64,
    output: String,
}

impl Figure {
    fn cell(&self) -> String {
        format!("{:.3} / {:.0}", self.seconds, self.bytes / MILLION as f64)
    }

    fn count(&self, what: &str) -> Option<usize> {
        let stats: serde_json::Value = serde_json::from_str(&self.output).ok()?;
        Some(stats["counts"][what].as_u64()? as usize)
    }
}

fn run(command: &mut Command) -> Option<Figure> {
    let (began, mut child) = (Instant::now(), command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().ok()?);
    // A child's peak starts at its parent's, so long output is not kept.
    let (mut stdout, mut output) = (child.stdout.take()?, String::new());
    stdout.by_ref().take(1 << 15).read_to_string(&mut output).ok()?;
    std::io::copy(&mut stdout, &mut std::io::sink()).ok()?;
    let usage = child.wait4().ok().filter(|usage| usage.status.success())?;
    let output = output.split_once(", \"levels\"").map_or(output.clone(), |(head, _)| format!("{head}}}"));
    Some(Figure { seconds: began.elapsed().as_secs_f64(), bytes: usage.rusage.maxrss as f64, output })
}

/// `None` for a program that is missing or fails.
fn measure(mut commands: Vec<Command>) -> Vec<Option<Figure>> {
    let mut runs: Vec<Vec<Figure>> = commands.iter().map(|_| Vec::new()).collect();
    for _ in 0..ROUNDS {
        for (command, runs) in commands
            .iter_mut()
            .zip(&mut runs)
            .filter(|(_, runs)| runs.iter().map(|run| run.seconds).sum::<f64>() < PATIENCE)
        {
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

fn own(commands: Vec<Command>) -> Vec<Figure> {
    measure(commands).into_iter().map(|figure| figure.expect("derivata runs")).collect()
}

fn command(program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

fn derivata(expression: &str, options: &str) -> Command {
    let mut command = command(env!("CARGO_BIN_EXE_derivata"), &["explore", expression, "--format", "stats"]);
    command.args(options.split(' '));
    command
}

fn deterministic(expression: &str, threads: usize) -> Command {
    derivata(expression, &format!("--support maybe --max-states none --threads {threads}"))
}

fn header(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

/// Builds the program of `benches/peers`, which is a package of its own so that the tests do not compile it.
fn peers() -> std::path::PathBuf {
    let target = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("peers");
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/Cargo.toml");
    let mut build = command(env!("CARGO"), &["build", "--release", "--manifest-path", manifest, "--target-dir"]);
    assert!(build.arg(&target).status().is_ok_and(|status| status.success()), "the peers build");
    target.join("release/peers")
}

fn against_peers() {
    let peers = peers();
    let names =
        [&["Workload", "1 thread", "2 threads", "8 threads"][..], &LIBRARIES, &["foma", "Lead with 1", "Lead with 2"]]
            .concat();
    header("Seconds / peak MiB. The lead is over the fastest peer.", &names);
    for name in BOOLEAN {
        let workload = workloads::boolean(name);
        let mut commands: Vec<Command> =
            [1, 2, 8].map(|threads| deterministic(&workload.tree.monadic(), threads)).into();
        commands.extend(LIBRARIES.map(|library| command(&peers, &[library, name])));
        // foma is faster on `suffix` without minimising, and on the others with it.
        let minimal = if name == "suffix" { "set minimal OFF" } else { "set minimal ON" };
        commands.push(command("foma", &["-q", "-e", minimal, "-e", &format!("regex {};", workload.tree.foma()), "-s"]));
        let figures = measure(commands);
        let ours: Vec<&Figure> =
            figures[..3].iter().flatten().filter(|figure| figure.count("states") == Some(workload.states)).collect();
        assert_eq!(ours.len(), 3, "{name} must have {} states", workload.states);
        let fastest = figures[3..].iter().flatten().map(|figure| figure.seconds).fold(f64::INFINITY, f64::min);
        let cells: Vec<String> =
            figures.iter().map(|figure| figure.as_ref().map_or("–".into(), Figure::cell)).collect();
        println!(
            "| `{name}` | {} | {:.1}× | {:.1}× |",
            cells.join(" | "),
            fastest / ours[0].seconds,
            fastest / ours[1].seconds
        );
    }
}

fn weighted() {
    header(
        "1,048,576 states. Seconds / peak MiB.",
        &["Workload", "1 thread", "2 threads", "Gain of 2", "Over `suffix`, 1", "Over `suffix`, 2", "Bytes a state"],
    );
    let mut commands: Vec<Command> =
        [1, 2].map(|threads| deterministic(&workloads::boolean("suffix").tree.monadic(), threads)).into();
    for (_, expression) in WEIGHTED {
        commands.extend(
            [1, 2].map(|threads| {
                derivata(expression, &format!("--weights nat --max-states {MILLION} --threads {threads}"))
            }),
        );
    }
    let figures = own(commands);
    for (name, pair) in ["suffix"].into_iter().chain(WEIGHTED.map(|(name, _)| name)).zip(figures.chunks(2)) {
        let [gain, over_one, over_two] = [(&pair[0], &pair[1]), (&pair[0], &figures[0]), (&pair[1], &figures[1])]
            .map(|(above, below)| above.seconds / below.seconds);
        let bytes = pair[0].bytes.max(pair[1].bytes) / MILLION as f64;
        println!(
            "| `{name}` | {} | {} | {gain:.2}× | {over_one:.2}× | {over_two:.2}× | {bytes:.0} |",
            pair[0].cell(),
            pair[1].cell()
        );
    }
}

/// Prints what a larger job costs for each unit of its result, beside a smaller one.
fn growth_row(name: &str, commands: [Command; 2], unit: &str) {
    let figures = own(commands.into());
    let [small, large] =
        [0, 1].map(|index| figures[index].count(unit).map_or(10f64.powi(index as i32), |count| count as f64));
    let [time, memory] = [figures[1].seconds / figures[0].seconds, figures[1].bytes / figures[0].bytes]
        .map(|ratio| ratio * small / large);
    println!(
        "| {name} | {} | {} | {:.1}× | {time:.2}× | {memory:.2}× |",
        figures[0].cell(),
        figures[1].cell(),
        large / small
    );
}

const GROWTH_COLUMNS: [&str; 6] = ["Workload", "Smaller", "Larger", "Result grows", "Time a unit", "Memory a unit"];

fn scale() {
    header("Larger jobs on 2 threads. Seconds / peak MiB.", &GROWTH_COLUMNS);
    growth_row(
        "`suffix`, {19} and {22}",
        [19, 22].map(|distance| deterministic(&workloads::suffix(b'b', b'a', distance).monadic(), 2)),
        "states",
    );
    growth_row(
        "`extdist`, 1 and 10 million",
        [1_000_000, 10_000_000].map(|states| derivata(EXTDIST, &format!("--max-states {states} --threads 2"))),
        "states",
    );
}

fn shapes() {
    header("Awkward shapes at a tenth of their size and in full, on 2 threads. Seconds / peak MiB.", &GROWTH_COLUMNS);
    let directory = tempfile::tempdir().expect("there is a temporary directory");
    let file = |name: String, parts: &mut dyn Iterator<Item = String>| {
        let path = directory.path().join(name);
        let mut out = std::io::BufWriter::new(std::fs::File::create(&path).expect("the file is created"));
        parts.for_each(|part| out.write_all(part.as_bytes()).expect("the file is written"));
        path.display().to_string()
    };
    let uncapped = |expression: &str, support: &str| {
        derivata(expression, &format!("--max-states none --threads 2 --support {support}"))
    };
    growth_row(
        "`long`",
        [20_000, 200_000].map(|count| uncapped(&format!("(a+b)*.b.([2]*>a+[2]*>b){{{count}}}"), "lincomb")),
        "transitions",
    );
    growth_row(
        "`optional`",
        [150, 1500].map(|count| uncapped(&format!("(a?){{{count}}}"), "lincomb --weights nat")),
        "transitions",
    );
    growth_row(
        "`loops`",
        [90, 900].map(|depth| uncapped(&format!("{}a{}", "(".repeat(depth), ")*.b".repeat(depth)), "set")),
        "transitions",
    );
    let mut random = rand::rngs::StdRng::seed_from_u64(1);
    let dictionaries = [10_000, 100_000].map(|words| {
        let mut parts = (0..words).map(|index| {
            (index > 0).then_some('+').into_iter().chain((0..12).map(|_| random.random_range('a'..='z'))).collect()
        });
        format!("--file={}", file(format!("dictionary-{words}"), &mut parts))
    });
    for support in ["maybe", "set"] {
        growth_row(
            &format!("`dictionary`, `{support}`"),
            dictionaries.each_ref().map(|file| uncapped(file, support)),
            "transitions",
        );
    }
    let words = [100_000, 1_000_000]
        .map(|length| file(format!("word-{length}"), &mut std::iter::repeat_n("a".to_owned(), length)));
    for (name, expression) in [("`word`", EXTDIST.to_owned()), ("`word`, after `c*`", format!("c*.{EXTDIST}"))] {
        growth_row(
            name,
            words.each_ref().map(|file| {
                command(
                    env!("CARGO_BIN_EXE_derivata"),
                    &["weight", &expression, "--support", "gradcomb", "--words", file],
                )
            }),
            "letters",
        );
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    for (name, table) in
        [("peers", against_peers as fn()), ("weighted", weighted), ("scale", scale), ("shapes", shapes)]
    {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            table();
        }
    }
}
