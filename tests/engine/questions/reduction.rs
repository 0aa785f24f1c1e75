//! `reduce`, the least dimension and the minimum with weights, against the series that they must keep.

use std::collections::HashSet;

use derivata::analysis::{Comparison, Vacancy, Witness};
use derivata::support::SupportKind::{self, Broken, Det, GradComb, LinComb, MultiLin, Set};
use derivata::weight::RBig;
use derivata::{Export, Format, Limits, Options, Snapshot, Stop};
use serde_json::Value as Json;

use crate::oracle::{Number, Ring, Tree, trees};
use crate::{explored, under, words};

const PRODUCT: &[(&str, usize)] = &[("Prod", 2)];

/// The automaton as its JSON gives it.
struct Tables {
    ring: Ring,
    json: Json,
    start: Vec<(Number, usize)>,
}

impl Tables {
    fn of(ring: Ring, snapshot: &Snapshot) -> Self {
        let start = snapshot
            .initial_states()
            .unwrap()
            .into_iter()
            .map(|(weight, state)| (ring.read(&weight.to_string()), state));
        Tables {
            ring,
            json: serde_json::from_str(&snapshot.render(Format::Json).unwrap()).unwrap(),
            start: start.collect(),
        }
    }

    fn edges(&self, state: usize, letter: &str) -> impl Iterator<Item = (Number, usize)> {
        let edges = self.json["states"][state]["next"][letter].as_array().into_iter().flatten();
        edges.map(|edge| (self.ring.read(edge["weight"].as_str().unwrap()), edge["state"].as_u64().unwrap() as usize))
    }

    fn weight_from(&self, state: usize, word: &str) -> Number {
        match word.split_at_checked(1) {
            None => self.ring.read(self.json["states"][state]["final"].as_str().unwrap()),
            Some((letter, rest)) => self.sum(self.edges(state, letter), rest),
        }
    }

    fn sum(&self, edges: impl Iterator<Item = (Number, usize)>, word: &str) -> Number {
        let ring = self.ring;
        edges.fold(ring.zero(), |sum, (weight, state)| ring.add(sum, ring.mul(weight, self.weight_from(state, word))))
    }

    fn assert_series(&self, tree: &Tree) {
        for word in words("ab", 4) {
            assert_eq!(
                self.sum(self.start.iter().copied(), &word),
                tree.weight(self.ring, &word),
                "{} on {word}",
                tree.text()
            );
        }
    }
}

fn complete(ring: Ring, support: SupportKind, tree: &Tree) -> Option<Snapshot> {
    let snapshot = explored(&ring.options().support(support), &tree.text(), Limits::new().max_states(12)).snapshot();
    Some(snapshot).filter(|snapshot| snapshot.status() == Stop::Complete)
}

fn rank(mut rows: Vec<Vec<RBig>>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) else { continue };
        for other in &mut rows {
            let factor = &other[pivot] / &row[pivot];
            other.iter_mut().zip(&row).for_each(|(entry, by)| *entry -= by * &factor);
        }
        rank += 1;
    }
    rank
}

#[test]
fn the_least_dimension_is_the_rank_of_the_hankel_matrix() {
    let (ring, mut smaller) = (Ring::Rational, 0);
    for (tree, support) in trees(ring, PRODUCT, 10).take(150).zip([MultiLin, Broken, LinComb].into_iter().cycle()) {
        let Some(whole) = complete(ring, support, &tree) else { continue };
        let reduced = whole.reduce(Limits::new()).unwrap();
        Tables::of(ring, &reduced).assert_series(&tree);
        let automaton = ring.options().automaton(&tree.text()).unwrap();
        let dimension = automaton.least_dimension(Limits::new()).unwrap();
        assert_eq!(reduced.counts().states, dimension.max(1), "{}", tree.text());
        if whole.counts().states <= 5 {
            let affixes = words("ab", whole.counts().states - 1);
            let entry = |word: String| automaton.weight(&word).unwrap().to_string().parse::<RBig>().unwrap();
            let hankel = affixes.iter().map(|u| affixes.iter().map(|v| entry(format!("{u}{v}"))).collect());
            assert_eq!(dimension, rank(hankel.collect()), "{}", tree.text());
        }
        smaller += usize::from(dimension < whole.counts().states);
    }
    assert!(smaller > 20, "{smaller}");
}

#[test]
fn a_state_of_a_reduced_automaton_shows_its_series() {
    // Every word reaches the two stars with one weight, so their sum is one state.
    let (ring, text) = (Ring::Rational, "a.([1/2]*>b)*.a + a.([1/2]*>b)*.b");
    let reduced = explored(&ring.options(), text, Limits::new()).snapshot().reduce(Limits::new()).unwrap();
    assert_eq!((reduced.counts().states, reduced.starts_plainly()), (3, true));
    let tables = Tables::of(ring, &reduced);
    for state in reduced.states() {
        let own = ring.options().automaton(&state.term().unwrap()).unwrap();
        for word in words("ab", 3) {
            assert_eq!(own.weight(&word).unwrap().to_string(), ring.show(tables.weight_from(state.id(), &word)));
        }
    }
}

#[test]
fn other_weights_get_the_coarsest_bisimulation() {
    for ring in [Ring::Bool, Ring::Nat, Ring::Tropical] {
        let supports = [if ring == Ring::Bool { Set } else { LinComb }, Broken];
        for (tree, support) in trees(ring, ring.functions(), 12).take(150).zip(supports.into_iter().cycle()) {
            let Some(whole) = complete(ring, support, &tree) else { continue };
            let (tables, count) = (Tables::of(ring, &whole), whole.counts().states);
            let mut classes = vec![0; count];
            for _ in 0..=count {
                let into = |state, letter, class| {
                    let edges = tables.edges(state, letter).filter(|&(_, target)| classes[target] == class);
                    edges.fold(ring.zero(), |sum, (weight, _)| ring.add(sum, weight))
                };
                let sums = |state| {
                    (0..count).flat_map(|class| ["a", "b"].map(|letter| into(state, letter, class))).collect::<Vec<_>>()
                };
                let behaviours: Vec<_> = (0..count).map(|state| (tables.weight_from(state, ""), sums(state))).collect();
                classes =
                    behaviours.iter().map(|own| behaviours.iter().position(|other| other == own).unwrap()).collect();
            }
            let reduced = whole.reduce(Limits::new()).unwrap();
            assert_eq!(reduced.counts().states, classes.iter().collect::<HashSet<_>>().len(), "{}", tree.text());
            Tables::of(ring, &reduced).assert_series(&tree);
        }
    }
}

#[test]
fn the_minimum_with_weights_has_no_two_states_that_differ_by_a_factor() {
    for ring in Ring::BUILT_IN {
        for tree in trees(ring, PRODUCT, 11).take(150) {
            let Some(whole) = complete(ring, Det, &tree) else { continue };
            let minimal = whole.minimize(Limits::new()).unwrap();
            let (tables, count) = (Tables::of(ring, &minimal), minimal.counts().states);
            tables.assert_series(&tree);
            assert_eq!(ring.options().automaton(&tree.text()).unwrap().minimal_size(Limits::new()).unwrap(), count);
            if ring == Ring::Mod6 || count > 5 {
                continue;
            }
            let tests = words("ab", 2 * count - 1);
            let series: Vec<Vec<_>> =
                (0..count).map(|state| tests.iter().map(|word| tables.weight_from(state, word)).collect()).collect();
            for (left, right) in series
                .iter()
                .enumerate()
                .flat_map(|(index, left)| series[..index].iter().map(move |right| (left, right)))
            {
                let first = left.iter().position(|&weight| weight != ring.zero()).unwrap();
                let is_multiple =
                    left.iter().zip(right).all(|(&x, &y)| ring.mul(x, right[first]) == ring.mul(y, left[first]));
                assert!(!is_multiple, "{}", tree.text());
            }
        }
    }
}

#[test]
fn whole_weights_stay_whole_when_they_are_pushed() {
    let whole = explored(&under(Det), "a.c.([2]*>c)+b.c.([3]*>c)", Limits::new()).snapshot();
    let minimal = whole.minimize(Limits::new()).unwrap();
    assert_eq!([&whole, &minimal].map(|snapshot| snapshot.counts().states), [5, 4]);
    let tables = Tables::of(Ring::Nat, &minimal);
    assert_eq!(["acc", "bcc"].map(|word| tables.sum(tables.start.iter().copied(), word)[0]), [2, 3]);
}

#[test]
fn what_is_not_linear_or_not_complete_is_refused() {
    assert!(explored(&under(GradComb), "Max(a*.a*,a*)", Limits::new()).snapshot().reduce(Limits::new()).is_err());
    let automaton = explored(&Options::new(), "Max(a*.a*,a*)", Limits::new().max_states(9));
    assert!(automaton.snapshot().reduce(Limits::new()).is_err());
    let errors =
        [automaton.least_dimension(Limits::new().max_states(9)), automaton.minimal_size(Limits::new().max_states(9))];
    assert_eq!(errors.map(|error| error.unwrap_err().stop()), [Some(Stop::MaxStates); 2]);
}

#[test]
fn identities_of_products_and_shuffles_are_proved() {
    let options = Ring::Rational.options();
    for (left, right) in [
        ("Prod(([2]*>a)*,([3]*>a)*)", "([6]*>a)*"),
        ("Prod(a*.a*,a*.a*)", "a*.a*.a*+a.a*.a*.a*"),
        ("Shuffle(([1/2]*>a)*,([2]*>a+b)*)", "([5/2]*>a+b)*"),
        ("Infiltrate(a*,([2]*>a)*)", "([5]*>a)*"),
        ("Rev(Shuffle([2]*>a.b,[-1]*>a))", "[-4]*>b.a.a+[-2]*>a.b.a"),
    ] {
        let compare = |right: &str| options.equivalence(left, right, Limits::new().max_states(100)).unwrap();
        assert_eq!(compare(right).verdict, Comparison::Equivalent, "{left}");
        assert_eq!(compare(&format!("{right}+a{{7}}")).word.as_deref(), Some("aaaaaaa"));
        let difference = format!("{left}+[-1]*>({right})");
        assert_eq!(
            options.emptiness(&difference, Witness::Any, Limits::new().max_states(100)).unwrap().verdict,
            Vacancy::Empty
        );
    }
}

#[test]
fn a_smaller_automaton_can_be_made_smaller_again() {
    let limits = Limits::new();
    let whole = explored(&under(Det), "(a.a)*+a.(a.a)*+b.a*", Limits::new()).snapshot();
    let (minimal, reduced) = (whole.minimize(&limits).unwrap(), whole.reduce(&limits).unwrap());
    for again in [minimal.minimize(&limits), minimal.reduce(&limits), reduced.minimize(&limits)] {
        assert_eq!(again.unwrap().render(Format::Json).unwrap(), minimal.render(Format::Json).unwrap());
    }
    let reduced = explored(&under(Det), "a.a+b.b+[1/2]*>c.(a+b)", Limits::new()).snapshot().reduce(&limits).unwrap();
    assert!(reduced.minimize(&limits).is_err(), "it is no longer deterministic");
}
