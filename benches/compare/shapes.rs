//! Whether time and memory follow the size of the result.

use std::process::Command;

use crate::shared::workloads::{self, EXTDIST};
use crate::timing::{Files, PROGRAM, command, derivata, deterministic, header, own};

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

pub(crate) fn scale() {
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

pub(crate) fn shapes() {
    header("Awkward shapes at a tenth of their size and in full, on 2 threads. Seconds / peak MiB.", &GROWTH_COLUMNS);
    let files = Files::new();
    // `unit` is a count that the command prints, or else the size that it is given.
    let row = |name: &str, size: usize, unit: &str, arguments: &str, text: &dyn Fn(usize) -> String| {
        let commands = [size / 10, size].map(|size| {
            let file = files.write(&size.to_string(), &text(size));
            let arguments = arguments.replace("FILE", &file).replace("SIZE", &size.to_string());
            command(PROGRAM, &arguments.split(' ').collect::<Vec<_>>())
        });
        growth_row(name, commands, unit);
    };
    let explore = |name: &str, size: usize, support: &str, text: &dyn Fn(usize) -> String| {
        let arguments = format!("explore --file FILE --format stats --max-states none --threads 2 --support {support}");
        row(name, size, "transitions", &arguments, text);
    };
    explore("`long`", 200_000, "lincomb", &|n| format!("(a+b)*.b.([2]*>a+[2]*>b){{{n}}}"));
    explore("`optional`", 1500, "lincomb --weights nat", &|n| format!("(a?){{{n}}}"));
    explore("`loops`", 900, "set", &|n| format!("{}a{}", "(".repeat(n), ")*.b".repeat(n)));
    for support in ["maybe", "set"] {
        let words = |n| workloads::words(&mut workloads::seeded(1), n, 12..=12, b'a'..=b'z').monadic();
        explore(&format!("`dictionary`, `{support}`"), 100_000, support, &words);
    }
    explore("`search`", 30_000, "maybe", &|n| workloads::search(n).monadic());
    for (name, prefix) in [("`word`", ""), ("`word`, after `c*`", "c*.")] {
        let arguments = format!("weight {prefix}{EXTDIST} --support gradcomb --words FILE");
        row(name, 1_000_000, "letters", &arguments, &|n| "a".repeat(n));
    }
    let letters = |n| (0..n).map(|letter| format!("'{letter}'")).collect::<Vec<_>>().join(",");
    row("`stars`", 4000, "", "explore --file FILE --max-states 10", &|n| format!("a{}", "*".repeat(n)));
    row("`starred`", 200_000, "", "explore --file FILE --support maybe", &|n| format!("(a*){{{n}}}"));
    row("`chain`", 300_000, "", "finite --file FILE", &|n| format!("Max((a*){{{n}}},b)"));
    row("`wide`", 20_000, "", "finite --file FILE", &|n| format!("Max({})", letters(n)));
    row("`far`", 200_000, "", "words --file FILE -n 1 --max-states none", &|n| format!("(a+b)*.a{{{n}}}"));
    row("`list`", 10_000, "", "words --file FILE -n SIZE", &|_| "a*".into());
    row("`random`", 5000, "", "random --size SIZE --seed 1 --weights nat --functions Max,ExtDist:3", &|_| {
        String::new()
    });
    row("`plus`", 250, "", "explore --file FILE --syntax regex", &|n| format!("{}a{}", "(".repeat(n), ")+".repeat(n)));
}
