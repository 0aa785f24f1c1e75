//! The library in one process: `cargo bench --bench engine`.

mod shared;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use derivata::random::Recipe;
use derivata::support::{Properties, Support, SupportKind};
use derivata::weight::Boolean;
use derivata::{AnySupport, Limits, Options};
use shared::workloads;

/// A user's copy of `Set`.
struct OwnSet;

impl Support for OwnSet {
    type Weights = Boolean;
    const NAME: &'static str = "own-set";
    const PROPERTIES: Properties = Properties::LINEAR;
}

fn states(options: &Options, expression: &str, limits: &Limits) -> usize {
    let automaton = options.automaton(expression).expect("the expression is valid");
    automaton.explore(limits).expect("every weight exists");
    automaton.snapshot().counts().states
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).warm_up_time(Duration::from_secs(1)).configure_from_args();
    for name in ["suffix", "cycles"] {
        let (workload, mut group) = (workloads::boolean(name), criterion.benchmark_group(name));
        let (options, expression) = (Options::new().support(SupportKind::Maybe), workload.tree.monadic());
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(workload.states as u64));
        for threads in [1, 2, 8] {
            let limits = Limits::new().threads(threads);
            group.bench_function(BenchmarkId::new("derivata", threads), |bench| {
                bench.iter(|| assert_eq!(states(&options, &expression, &limits), workload.states))
            });
        }
    }

    let mut group = criterion.benchmark_group("set");
    for (name, support) in [("built in", SupportKind::Set.into()), ("a user's", AnySupport::of::<OwnSet>())] {
        let (options, limits) = (Options::new().with_support(support), Limits::new().threads(1));
        group.bench_function(name, |bench| bench.iter(|| states(&options, "(abc:def:ghi:jkl:mno:pqr:stu)*", &limits)));
    }
    group.finish();

    let mut group = criterion.benchmark_group("extdist");
    for count in [1 << 16, 1 << 18, 1 << 20] {
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(count as u64));
        group.bench_function(count.to_string(), |bench| {
            bench.iter(|| states(&Options::new(), workloads::EXTDIST, &Limits::new().max_states(count)))
        });
    }
    group.finish();

    let sampler = Recipe::new(30).sampler(&Options::new()).expect("the recipe is valid");
    let expressions: Vec<String> =
        (0..100_000).map(|index| sampler.draw(1, index).expect("Boolean expressions are proper")).collect();
    let (options, limits, mut group) = (Options::new(), Limits::new(), criterion.benchmark_group("small"));
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(expressions.len() as u64));
    group.bench_function("100000 of size 30", |bench| {
        bench.iter(|| expressions.iter().map(|expression| states(&options, expression, &limits)).sum::<usize>())
    });
    group.finish();
    criterion.final_summary();
}
