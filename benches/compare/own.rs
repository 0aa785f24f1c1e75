//! What no peer can run, beside our own `suffix` or another build of Derivata.

use std::process::Command;

use crate::shared::workloads::{self, BOOLEAN, WEIGHTED};
use crate::timing::{DETERMINISTIC, Figure, Files, MILLION, PROGRAM, command, derivata, header, own};

/// Names, expressions and options. Each has about a million states.
fn large() -> Vec<(&'static str, String, String)> {
    let suffix = workloads::boolean("suffix").tree.monadic();
    let others: Vec<String> = ('\u{4e00}'..).take(100).map(String::from).collect();
    let words: Vec<String> = others[..30].chunks(3).map(<[String]>::concat).collect();
    let padding = workloads::words(&mut workloads::seeded(1), 400, 13..=13, b'c'..=b'd').monadic();
    let product = "Prod((a+b)*.a.(a+b){1000},(a+b)*.b.([2]*>a+[2]*>b){1000})";
    let weighted =
        WEIGHTED.map(|(name, expression)| (name, expression.into(), format!("--weights nat --max-states {MILLION}")));
    let mut jobs = vec![
        ("suffix", suffix.clone(), DETERMINISTIC.into()),
        ("padded", format!("{padding}+{suffix}"), DETERMINISTIC.into()),
        ("letters", format!("{}+{suffix}", others.join("+")), DETERMINISTIC.into()),
    ];
    jobs.extend(weighted);
    jobs.extend([
        ("product", product.into(), "--support multilin --max-states none".into()),
        ("shuffle", words.join(":"), "--support set --max-states none".into()),
        ("det", suffix, "--support det --max-states none".into()),
    ]);
    jobs
}

pub(crate) fn beside_suffix() {
    let columns = [
        "Workload",
        "Transitions",
        "1 thread",
        "2 threads",
        "Over `suffix`, 1",
        "Over `suffix`, 2",
        "A transition, 2",
        "Bytes a state",
    ];
    header("About a million states. Seconds / peak MiB.", &columns);
    let jobs = large();
    let commands = jobs.iter().flat_map(|(_, expression, options)| {
        [1, 2].map(|threads| derivata(expression, &format!("{options} --threads {threads}")))
    });
    let figures = own(commands.collect());
    let count = |figure: &Figure, what| figure.count(what).expect("it prints its counts") as f64;
    for ((name, ..), pair) in jobs.iter().zip(figures.chunks(2)) {
        let [one, two] = [0, 1].map(|index| pair[index].seconds / figures[index].seconds);
        let transitions = count(&pair[0], "transitions");
        let each = two * count(&figures[0], "transitions") / transitions;
        let bytes = pair[0].bytes.max(pair[1].bytes) / count(&pair[0], "states");
        let (first, second) = (pair[0].cell(), pair[1].cell());
        println!("| `{name}` | {transitions} | {first} | {second} | {one:.2}× | {two:.2}× | {each:.2}× | {bytes:.0} |");
    }
}

/// Studies of small regexes that differ only in their class.
pub(crate) fn classes() {
    header("A study of 20,000 small regexes, on one thread.", &["`[a-z]`", "`\\w`", "Ratio"]);
    let files = Files::new();
    let commands = ["[a-z]", r"\w"].map(|class| {
        let word =
            |number: usize| number.to_string().bytes().map(|digit| char::from(digit - b'0' + b'a')).collect::<String>();
        let lines = (0..20_000).map(|n| format!("{class}+@({}|{class}{{{}}})\\.{class}*\n", word(n), 1 + n % 4));
        let file = files.write(&class.len().to_string(), &lines.collect::<String>());
        command(PROGRAM, &["study", &file, "--syntax", "regex", "--threads", "1"])
    });
    let figures = own(commands.into());
    println!("| {} | {} | {:.2}× |", figures[0].cell(), figures[1].cell(), figures[1].seconds / figures[0].seconds);
}

/// The program that `BASELINE` names, such as a release's, on the workloads of every release.
pub(crate) fn beside_baseline() {
    let Some(baseline) = std::env::var_os("BASELINE") else { return };
    let columns = ["Workload", "Threads", "This build", "Baseline", "Its time", "Its memory"];
    header("Beside another build. Seconds / peak MiB.", &columns);
    let boolean =
        BOOLEAN[..4].iter().map(|&name| (name, workloads::boolean(name).tree.monadic(), DETERMINISTIC.into()));
    for (name, expression, options) in boolean.chain(large().drain(3..6)) {
        for threads in [1, 2, 8] {
            let (ours, mut theirs) =
                (derivata(&expression, &format!("{options} --threads {threads}")), Command::new(&baseline));
            theirs.args(ours.get_args());
            let [ours, theirs] = &own(vec![ours, theirs])[..] else { unreachable!("two programs ran") };
            assert_eq!(ours.output, theirs.output, "the counts of {name}");
            let (time, memory) = (theirs.seconds / ours.seconds, theirs.bytes / ours.bytes);
            println!("| `{name}` | {threads} | {} | {} | {time:.2}× | {memory:.2}× |", ours.cell(), theirs.cell());
        }
    }
}
