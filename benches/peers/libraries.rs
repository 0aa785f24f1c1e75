//! The libraries that Derivata is compared with. Each builds a whole automaton and counts its states.

use std::hash::Hash;

use derivre::RegexAst;
use regex_automata::dfa::{StartKind, dense};
use resharp_algebra::nulls::Nullability;
use resharp_algebra::{NodeId, RegexBuilder};

use crate::shared::workloads::{Tree, Workload};

fn breadth_first<S: Copy + Eq + Hash>(start: S, mut successors: impl FnMut(S, &mut Vec<S>)) -> usize {
    let (mut states, mut seen, mut next, mut index) = (vec![start], ahash::AHashSet::from([start]), Vec::new(), 0);
    while let Some(&state) = states.get(index) {
        successors(state, &mut next);
        states.extend(next.drain(..).filter(|&target| seen.insert(target)));
        index += 1;
    }
    states.len()
}

/// An anchored dense DFA. It has no intersection.
pub(crate) fn regex_automata(workload: &Workload) -> Option<usize> {
    let config = dense::Config::new()
        .start_kind(StartKind::Anchored)
        .match_kind(regex_automata::MatchKind::All)
        .accelerate(false);
    let dfa = dense::Builder::new()
        .configure(config)
        .syntax(regex_automata::util::syntax::Config::new().nest_limit(u32::MAX))
        .build(&format!("{}$", workload.tree.regex()?))
        .expect("the pattern compiles");
    Some(dfa.memory_usage() / (4 * dfa.stride()))
}

pub(crate) fn derivre(workload: &Workload) -> usize {
    fn ast(tree: &Tree) -> RegexAst {
        let all = |parts: &[Tree]| parts.iter().map(ast).collect();
        match tree {
            &Tree::Letters(first, last) => RegexAst::Regex(format!("[{}-{}]", char::from(first), char::from(last))),
            Tree::Word(word) => RegexAst::Literal(word.clone()),
            Tree::Sum(parts) => RegexAst::Or(all(parts)),
            Tree::Product(parts) => RegexAst::Concat(all(parts)),
            Tree::And(parts) => RegexAst::And(all(parts)),
            Tree::Star(inner) => RegexAst::Repeat(ast(inner).into(), 0, u32::MAX),
            Tree::Power(inner, count) => RegexAst::Repeat(ast(inner).into(), *count, *count),
            Tree::Not(inner) => RegexAst::Not(ast(inner).into()),
        }
    }
    let mut builder = derivre::RegexBuilder::new();
    let root = builder.mk(&ast(&workload.tree)).expect("the expression is valid");
    let mut regex = builder.into_regex(root);
    breadth_first(regex.initial_state(), |state, next| {
        next.extend(
            (b'a'..=workload.last_letter)
                .map(|letter| regex.transition(state, letter))
                .filter(|target| !target.is_dead()),
        );
    })
}

pub(crate) fn resharp(workload: &Workload) -> usize {
    fn node(tree: &Tree, builder: &mut RegexBuilder) -> NodeId {
        let parts: Vec<NodeId> = match tree {
            Tree::Letters(..) => Vec::new(),
            Tree::Word(word) => word.bytes().map(|letter| builder.mk_range_u8(letter, letter)).collect(),
            Tree::Sum(parts) | Tree::Product(parts) | Tree::And(parts) => {
                parts.iter().map(|part| node(part, builder)).collect()
            }
            Tree::Star(inner) | Tree::Power(inner, _) | Tree::Not(inner) => vec![node(inner, builder)],
        };
        match *tree {
            Tree::Letters(first, last) => builder.mk_range_u8(first, last),
            Tree::Sum(_) => builder.mk_unions(parts.into_iter()),
            Tree::Word(_) | Tree::Product(_) => builder.mk_concats(parts.into_iter()),
            Tree::And(_) => builder.mk_inters(parts.into_iter()),
            Tree::Star(_) => builder.mk_star(parts[0]),
            Tree::Power(_, count) => builder.mk_repeat(parts[0], count, count),
            Tree::Not(_) => builder.mk_compl(parts[0]),
        }
    }
    let mut builder = RegexBuilder::new();
    let root = node(&workload.tree, &mut builder);
    let letters: Vec<_> = (b'a'..=workload.last_letter).map(|letter| builder.solver().u8_to_set_id(letter)).collect();
    breadth_first(root, |state, next| {
        let derivative = builder.der(state, Nullability::CENTER).expect("the expression is supported");
        next.extend(
            letters
                .iter()
                .map(|&letter| builder.transition_term(derivative, letter))
                .filter(|&target| target != NodeId::BOT),
        );
    })
}
