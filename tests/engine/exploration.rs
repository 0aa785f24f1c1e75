//! Caps, resuming, threads, and shapes that are hard on stacks.

use std::time::Duration;

use derivata::support::SupportKind::{self, GradComb, GradLin, LinComb, Maybe, Set};
use derivata::{Cancel, Export, Format, Limits, Options, Stop};

use crate::oracle::{Ring, trees};
use crate::{EXTDIST, explored, json, size, under};

#[test]
fn a_capped_run_is_a_prefix_and_goes_on_to_a_fresh_one() {
    for ring in Ring::BUILT_IN {
        for (index, (tree, &support)) in
            trees(ring, ring.functions(), 16).take(60).zip(ring.supports().iter().cycle()).enumerate()
        {
            let (options, far) = (ring.options().support(support), Limits::new().max_states(40).max_depth(8));
            let near =
                if index % 2 == 0 { far.clone().max_states(1 + index % 9) } else { far.clone().max_depth(index % 3) };
            let (fresh, resumed) =
                (explored(&options, &tree.text(), far.clone()), explored(&options, &tree.text(), near));
            let (short, long) = (resumed.snapshot(), fresh.snapshot());
            for (early, late) in short.states().zip(long.states()) {
                assert_eq!((early.term().unwrap(), early.depth()), (late.term().unwrap(), late.depth()));
                assert!(early.is_open() || early.successors() == late.successors());
            }
            resumed.weight("babab").unwrap();
            resumed.explore(far).unwrap();
            assert_eq!(json(&resumed), json(&fresh));
        }
    }
}

#[test]
fn the_state_cap_is_exact() {
    let expression = "(a+b)*.a.(a+b){4}";
    assert_eq!(size(&under(Maybe), expression, Limits::new().max_states(32)), (32, Stop::Complete));
    assert_eq!(size(&under(Maybe), expression, Limits::new().max_states(31)), (30, Stop::MaxStates));
    assert_eq!(size(&under(Maybe), "0", Limits::new()), (1, Stop::Complete));
}

#[test]
fn threads_do_not_show() {
    let many_summands = "(a+b)*.a.(a+b){9}+(a+b){8}.b.Not((a+b)*.a.(a+b){8})";
    let wide: [(SupportKind, &str, &str); 8] = [
        (Maybe, "bool", "(a+b)*.a.(a+b){14}"),
        (Maybe, "bool", many_summands),
        (Set, "bool", "((a+b+c)*.a.(a+b+c){6})&Not((a+b+c)*.b.(a+b+c){5}).(a+b)"),
        (LinComb, "nat", "Max((a+b)*.b.([2]*>a+[2]*>b)*,1)"),
        (LinComb, "real", "Mean((a+b)*.b.([0.1]*>a+[0.7]*>b+[0.3]*>a.b)*,([0.3]*>a+b)*.(a+b)*)"),
        (LinComb, "rational", "(Max(([1/2]*>a+b)*.b,(a+[3]*>b)*.a).(a+b))*"),
        (GradComb, "int", "Min((a+b)*.b.([-2]*>a+[2]*>b)*,(a+b)*).(a+b)*"),
        (GradLin, "nat", "(a.Max((a+b)*.b.([2]*>a+[3]*>b)*,a*))*"),
    ];
    for (support, weights, expression) in wide {
        let options = under(support).weights(Some(weights.parse().unwrap()));
        let [one, two, eight] = [1, 2, 8]
            .map(|threads| json(&explored(&options, expression, Limits::new().max_states(12_345).threads(threads))));
        assert!(one.len() > 500_000, "{expression} is too small to be shared");
        assert!(one == two && one == eight, "{expression}");
    }
}

#[test]
fn the_table_grows_under_many_threads() {
    assert_eq!(size(&under(Maybe), "(a+b)*.a.(a+b){18}", Limits::new().threads(8)), (1 << 19, Stop::Complete));
}

#[test]
fn sums_have_one_form_on_both_sides_of_the_bit_sets() {
    for lengths in [[2, 3, 5], [7, 120, 129], [3, 254, 256], [2, 300, 301]] {
        let expression = lengths.map(|length| format!("(a{{{length}}})*")).join("+");
        let period = (1..).find(|period| lengths.iter().all(|length| period % length == 0)).unwrap();
        assert_eq!(size(&under(Maybe), &expression, Limits::new()), (period, Stop::Complete));
    }
}

#[test]
fn threads_share_one_automaton() {
    let (options, expression) = (Options::new(), "Max((a+b)*.b.([2]*>a+[2]*>b)*,1)");
    let (automaton, limits) = (options.automaton(expression).unwrap(), Limits::new().max_states(20_000));
    std::thread::scope(|scope| {
        scope.spawn(|| automaton.explore(&limits).unwrap());
        for first in 1..4 {
            let automaton = &automaton;
            scope.spawn(move || {
                for number in (first..9000).step_by(3) {
                    let word = format!("{number:b}").replace('0', "a").replace('1', "b");
                    assert_eq!(automaton.weight(&word).unwrap().to_string(), number.to_string());
                }
            });
        }
    });
    assert!(json(&automaton) == json(&explored(&options, expression, limits)));
}

#[test]
fn time_memory_and_cancelling_leave_a_prefix() {
    let (cancel, expression) = (Cancel::new(), "Max((a+b)*.b.([2]*>a+[2]*>b)*,1)");
    cancel.cancel();
    let caps = [
        (Limits::new().timeout(Duration::from_millis(5)), Stop::Timeout),
        (Limits::new().max_memory(1 << 20), Stop::MaxMemory),
        (Limits::new().cancel(&cancel), Stop::Interrupted),
    ];
    for (limits, stop) in caps {
        let automaton = explored(&Options::new(), expression, limits.threads(3));
        assert_eq!(automaton.snapshot().status(), stop);
        let further = Limits::new().max_states(automaton.snapshot().counts().states + 1000);
        automaton.explore(&further).unwrap();
        assert!(json(&automaton) == json(&explored(&Options::new(), expression, further)));
    }
}

#[test]
fn progress_is_reported_until_it_is_cancelled() {
    let ((sender, events), cancel) = (crossbeam_channel::bounded(1), Cancel::new());
    let automaton = Options::new().automaton(EXTDIST).unwrap();
    std::thread::scope(|scope| {
        let run = scope.spawn(|| automaton.explore(Limits::new().progress(sender).cancel(&cancel)));
        let event: derivata::Progress = events.recv().unwrap();
        cancel.cancel();
        assert!(event.states > event.depth && event.memory > 0);
        assert_eq!(run.join().unwrap().unwrap(), Stop::Interrupted);
    });
}

#[test]
fn a_state_expands_out_of_turn() {
    let mut snapshot = explored(&Options::new(), "a.a.a+b.b.b.b", Limits::new().max_depth(1)).snapshot();
    snapshot.expand(2, Limits::new()).unwrap();
    let states: Vec<_> = snapshot.states().map(|state| (state.term().unwrap(), state.is_open())).collect();
    assert_eq!(states[1..], [("a.a".into(), true), ("b.b.b".into(), false), ("b.b".into(), true)]);
    assert!(snapshot.expand(4, Limits::new()).is_err());
}

#[test]
fn deep_terms_need_no_deep_stack() {
    let work = || {
        let loops = format!("{}a{}", "(".repeat(300), ")*.b".repeat(300));
        assert_eq!(size(&under(Set), &loops, Limits::new()), (301, Stop::Complete));
        for (open, close) in [("(", ")"), ("Not(", ")"), ("(a+", ")*"), ("(b.", "+a)"), ("[true]*>(", ")<*[true]")] {
            let expression = format!("{}a{}", open.repeat(2000), close.repeat(2000));
            for &support in SupportKind::ALL {
                let automaton = explored(&under(support), &expression, Limits::new().max_states(3).max_depth(1));
                assert!(automaton.snapshot().render(Format::Summary).unwrap().contains('a'));
                automaton.weight("a").unwrap();
            }
        }
        assert_eq!(size(&under(LinComb), "(a+b)*.b.([2]*>a+[2]*>b){50000}", Limits::new()), (50_002, Stop::Complete));
        let automaton = under(GradComb).automaton(&format!("c*.{EXTDIST}")).unwrap();
        assert_eq!(automaton.weight(&"a".repeat(100_000)).unwrap().to_string(), "100000");
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_term_of_exponential_size_is_elided_or_refused() {
    let options = under(Maybe).identities(derivata::Identities::Trivial);
    let snapshot = explored(&options, "(a*.a*)*.(a*)*", Limits::new().max_depth(200)).snapshot();
    assert!(snapshot.state(200).unwrap().elided(50).ends_with('…'));
    assert!(snapshot.render(Format::Dot).unwrap().len() < 100_000);
    assert!(snapshot.render(Format::Json).unwrap_err().help().unwrap().contains("--max-depth"));
}
