//! Weights, derivatives and automata against the definition of the series.

use derivata::graph::petgraph::graph::NodeIndex;
use derivata::graph::petgraph::visit::EdgeRef;
use derivata::graph::{Graph, Label, Vertex};
use derivata::weight::Weight;
use derivata::{AnyAutomaton, Direction, Identities, Limits};

use crate::oracle::{Number, OPERATORS, Ring, Tree, trees};
use crate::{explored, words};

pub(crate) fn readings() -> impl Iterator<Item = (Identities, Direction)> {
    Identities::ALL.iter().flat_map(|&identities| Direction::ALL.iter().map(move |&direction| (identities, direction)))
}

/// The weight of a word by the graph's edges alone.
fn run(graph: &Graph<Weight>, ring: Ring, direction: Direction, node: NodeIndex, word: &str) -> Number {
    let read = |weight: &Weight| ring.read(&weight.to_string());
    let mul = |first, then| if direction == Direction::Left { ring.mul(first, then) } else { ring.mul(then, first) };
    let follow = |label: Label, rest: &str| {
        let edges = graph.edges(node).filter(|edge| edge.weight().label == label);
        edges.fold(ring.zero(), |sum, edge| {
            ring.add(sum, mul(read(&edge.weight().weight), run(graph, ring, direction, edge.target(), rest)))
        })
    };
    match &graph[node] {
        Vertex::State { final_weight, .. } if word.is_empty() => read(final_weight),
        Vertex::State { .. } => follow(Label::Letter(word[..1].into()), &word[1..]),
        Vertex::Function { name, arity, .. } => {
            ring.call(name, &(0..*arity).map(|place| follow(Label::Argument(place), word)).collect::<Vec<_>>())
        }
        Vertex::RightWeight { weight, .. } => mul(follow(Label::Argument(0), word), read(weight)),
        other => panic!("{other:?}"),
    }
}

pub(crate) fn check(automaton: &AnyAutomaton, ring: Ring, direction: Direction, expected: &[(String, Number)]) {
    automaton.explore(Limits::new().max_depth(4)).unwrap();
    let graph = automaton.snapshot().to_petgraph().unwrap();
    let initial = automaton.snapshot().initial_states().unwrap();
    for (word, weight) in expected {
        let context = format!("{word} in {automaton:?}, {direction}");
        assert_eq!(automaton.weight(word).unwrap().to_string(), ring.show(*weight), "{context}");
        assert_eq!(
            automaton.derive(word, Limits::new()).unwrap().weight().to_string(),
            ring.show(*weight),
            "{context}"
        );
        let read: String = if direction == Direction::Left { word.clone() } else { word.chars().rev().collect() };
        let total = initial.iter().fold(ring.zero(), |sum, (first, state)| {
            let (first, then) =
                (ring.read(&first.to_string()), run(&graph, ring, direction, NodeIndex::new(*state), &read));
            ring.add(sum, if direction == Direction::Left { ring.mul(first, then) } else { ring.mul(then, first) })
        });
        assert_eq!(total, *weight, "{context}");
    }
}

pub(crate) fn series(tree: &Tree, ring: Ring) -> Vec<(String, Number)> {
    words("ab", 4).into_iter().map(|word| (word.clone(), tree.weight(ring, &word))).collect()
}

#[test]
fn every_support_gives_the_series() {
    for ring in Ring::BUILT_IN {
        for tree in trees(ring, ring.functions(), 11).take(40).chain(trees(ring, OPERATORS, 10).take(25)) {
            let expected = series(&tree, ring);
            for (&support, (identities, direction)) in
                ring.supports().iter().flat_map(|support| readings().map(move |reading| (support, reading)))
            {
                let options = ring.options().support(support).identities(identities).direction(direction);
                check(&options.automaton(&tree.text()).unwrap(), ring, direction, &expected);
            }
        }
    }
}

#[test]
fn floats_stay_near_the_fractions() {
    let ring = Ring::Rational;
    for tree in trees(ring, ring.functions(), 9).take(100) {
        let automaton = ring.options().weights(Some("real".parse().unwrap())).automaton(&tree.text()).unwrap();
        for (word, [numerator, denominator, ..]) in series(&tree, ring) {
            let (exact, found) = (numerator as f64 / denominator as f64, automaton.weight(&word).unwrap());
            assert!(
                matches!(found, Weight::Real(found) if (found - exact).abs() <= 1e-9 * (1.0 + exact.abs())),
                "{word} in {automaton:?}"
            );
        }
    }
}

#[test]
fn a_printed_state_parses_back_to_itself() {
    for ring in Ring::BUILT_IN {
        for tree in trees(ring, ring.functions(), 12).take(25).chain(trees(ring, OPERATORS, 12).take(15)) {
            for (&support, (identities, direction)) in
                ring.supports().iter().zip(readings().collect::<Vec<_>>().into_iter().cycle())
            {
                let options = ring.options().support(support).identities(identities).direction(direction);
                let snapshot = explored(&options, &tree.text(), Limits::new().max_states(12)).snapshot();
                let terms: Vec<String> = snapshot.states().map(|state| state.term().unwrap()).collect();
                for (id, term) in terms.iter().enumerate() {
                    assert_eq!(
                        &options
                            .clone()
                            .support(Default::default())
                            .automaton(term)
                            .unwrap()
                            .snapshot()
                            .state(0)
                            .unwrap()
                            .term()
                            .unwrap(),
                        term
                    );
                    assert!(!terms[..id].contains(term), "two states of {} print as {term}", tree.text());
                }
            }
        }
    }
}

/// Of n factors `a?`, a word of k letters chooses k.
#[test]
fn a_word_passes_a_long_chain_in_little_memory() {
    use derivata::support::SupportKind::{GradComb, GradLin, LinComb, MultiLin};
    for support in [LinComb, GradComb, GradLin, MultiLin] {
        let automaton = Ring::Nat.options().support(support).automaton("(a?){20000}").unwrap();
        let limits = Limits::new().max_memory(50 << 20);
        let chosen = (20_000u64 * 19_999 * 19_998 / 6).to_string();
        assert_eq!(automaton.weight_within("aaa", &limits).unwrap().to_string(), chosen);
        assert_eq!(automaton.derive("aaa", &limits).unwrap().weight().to_string(), chosen);
    }
}

#[test]
fn a_printed_derivative_has_the_quotient_series() {
    for ring in Ring::BUILT_IN {
        for (tree, &support) in trees(ring, ring.functions(), 10).take(90).zip(ring.supports().iter().cycle()) {
            let options = ring.options().support(support);
            let derivative = options.automaton(&tree.text()).unwrap().derive("ab", Limits::new()).unwrap();
            let quotient = options.automaton(&derivative.text().unwrap()).unwrap();
            for word in words("ab", 2) {
                assert_eq!(
                    quotient.weight(&word).unwrap().to_string(),
                    ring.show(tree.weight(ring, &format!("ab{word}")))
                );
            }
        }
    }
}

#[test]
fn weights_cross_every_width_without_wrapping() {
    use derivata::weight::IBig;
    for (weights, base) in [("nat", 2), ("nat", 3), ("int", -2), ("rational", -3), ("int", 32_768)] {
        let options = derivata::Options::new().weights(Some(weights.parse().unwrap()));
        let snapshot =
            explored(&options, &format!("ExtMult(([{base}]*>a)*,([{base}]*>a)*)"), Limits::new().max_depth(70))
                .snapshot();
        assert_eq!(snapshot.counts().states, 71);
        for state in snapshot.states() {
            assert_eq!(state.final_weight().unwrap().to_string(), IBig::from(base).pow(2 * state.id()).to_string());
        }
    }
}
