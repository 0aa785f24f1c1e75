//! Growth tables and their laws.

use derivata::analysis::Growth;
use derivata::support::SupportKind::{GradComb, LinComb, Maybe};
use derivata::{Export, Format, Identities, Limits};

use crate::{EXTDIST, under};

fn growth(expression: &str, depth: usize) -> Growth {
    under(LinComb).automaton(expression).unwrap().growth(Limits::new().max_depth(depth).max_states(100_000)).unwrap()
}

#[test]
fn the_laws_are_named() {
    let law = |growth: Growth| serde_json::to_string(&growth.law).unwrap();
    assert_eq!(law(growth(EXTDIST, 30)), r#"{"kind":"polynomial","degree":1}"#);
    assert_eq!(law(growth("ExtDist((a+b)*.a.(a+b)*,(a+b)*.b.(a+b)*)", 30)), r#"{"kind":"polynomial","degree":2}"#);
    assert_eq!(law(growth("Max((a+b)*.b.([2]*>a+[2]*>b)*,1)", 30)), r#"{"kind":"exponential","base":2.0}"#);
    assert_eq!(
        law(under(GradComb).automaton(EXTDIST).unwrap().growth(Limits::new()).unwrap()),
        r#"{"kind":"bounded"}"#
    );
}

#[test]
fn a_level_has_the_sizes_of_its_terms() {
    // The state at depth d is Max([2^d]*>([2]*>a)*,0), of six symbols.
    let levels = growth("Max(([2]*>a)*,0)", 40).levels;
    for (depth, level) in levels.iter().enumerate().take(40).skip(1) {
        assert_eq!((level.new_states, level.total_states, level.transitions), (1, depth + 1, 1));
        assert_eq!((level.largest_size, level.mean_size, level.coefficient_bits), (6, 6.0, depth as u64 + 1));
    }
}

#[test]
fn sizes_along_a_word_saturate() {
    let automaton = under(Maybe).identities(Identities::Trivial).automaton("(a*.a*)*.(a*)*").unwrap();
    let levels = automaton.growth_along("aa", Limits::new().max_depth(100)).unwrap().levels;
    assert!(levels.is_sorted_by_key(|level| level.largest_size));
    assert_eq!(levels[100].largest_size, u64::MAX);
}

#[test]
fn every_range_can_be_plotted() {
    for (expression, depth) in [("0", 5), ("a", 0), (EXTDIST, 30), ("Max((a+b)*.b.([2]*>a+[2]*>b)*,1)", 12)] {
        let plot = [growth(expression, depth)].render(Format::Svg).unwrap();
        assert!(plot.contains("total states") && plot.contains("<polyline"), "{expression}");
    }
    let automaton = under(Maybe).identities(Identities::Trivial).automaton("(a*.a*)*.(a*)*").unwrap();
    let saturated = automaton.growth_along("aa", Limits::new().max_depth(100)).unwrap();
    assert!([saturated].render(Format::Svg).unwrap().contains("largest term size"));
}
