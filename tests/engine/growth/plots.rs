//! What the plots say, and where.

use derivata::analysis::{Growth, Verdict};
use derivata::plot::{Census, Plot, Scale};
use derivata::support::SupportKind::{self, LinComb, Maybe, Set};
use derivata::{Export, Format, Identities, Limits, Stop};
use regex::Regex;

use super::growth;
use crate::{EXTDIST, under};

const DOUBLING: &str = "Max((a+b)*.b.([2]*>a+[2]*>b)*,1)";

fn compared(expression: &str, supports: &[SupportKind]) -> Vec<Growth> {
    let automata = supports.iter().map(|&support| under(support).automaton(expression).unwrap());
    Growth::compare(automata, None, Limits::new()).unwrap()
}

fn numbers(pattern: &str, text: &str) -> Vec<i32> {
    Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].parse().unwrap()).collect()
}

#[test]
fn every_range_can_be_plotted() {
    let automaton = under(Maybe).identities(Identities::Trivial).automaton("(a*.a*)*.(a*)*").unwrap();
    let saturated = automaton.growth_along("aa", Limits::new().max_depth(100)).unwrap();
    for growth in [growth("0", 5), growth("a", 0), growth(EXTDIST, 30), growth(DOUBLING, 12), saturated] {
        for (scale, format) in Scale::ALL.iter().flat_map(|&scale| [(scale, Format::Svg), (scale, Format::Tikz)]) {
            let plot = Plot::growth(std::slice::from_ref(&growth)).scale(scale).render(format).unwrap();
            assert!(plot.contains("total states") && plot.contains("largest term size") && !plot.contains("NaN"));
            assert_eq!(plot.contains("log scale"), scale == Scale::Log);
        }
    }
}

#[test]
fn the_scale_follows_the_law() {
    let is_log = |series: &[Growth]| series.render(Format::Svg).unwrap().contains("total states (log scale)");
    assert!(is_log(&[growth(DOUBLING, 12)]) && !is_log(&[growth(EXTDIST, 12)]));
    let finite = compared("(a+b)*.a.(a+b){10}", &[Maybe, Set]);
    assert!(is_log(&finite) && !is_log(&finite[1..]));
    assert!(finite.render(Format::Svg).unwrap().contains("maybe: finite, 2,048 states"));
}

#[test]
fn the_legend_is_below_the_axes() {
    let svg = compared("(a+b)*.a.(a+b){10}", &[Maybe, Set, LinComb]).render(Format::Svg).unwrap();
    let (legend, grid) =
        (numbers(r#"<text [^>]*\by="(\d+)"[^>]*>\s*\w+: "#, &svg), numbers(r#"\by[12]="(\d+)""#, &svg));
    assert_eq!(legend.len(), 6);
    assert!(legend.iter().min().unwrap() > grid.iter().max().unwrap());
}

#[test]
fn equal_curves_have_their_marks_apart() {
    let lists = Regex::new(r"only marks.*\n([^;]*);").unwrap();
    for expression in ["a", "a{40}"] {
        let tex = compared(expression, &[Maybe, Set, LinComb]).render(Format::Tikz).unwrap();
        let marks: Vec<&str> = lists.captures_iter(&tex).take(3).map(|found| found.extract::<1>().1[0]).collect();
        let mut places: Vec<&str> = marks.iter().flat_map(|list| list.split(['(', ',']).skip(1).step_by(2)).collect();
        let count = places.len();
        places.sort_unstable();
        places.dedup();
        assert_eq!((marks.len(), places.len()), (3, count), "{marks:?}");
    }
}

#[test]
fn a_study_has_its_shares_and_medians() {
    let mut census = Census::default();
    (1..=6).for_each(|states| census.add("a<b_", Some(Stop::Complete), states, Some(Verdict::Finite)));
    (0..2).for_each(|_| census.add("a<b_", Some(Stop::MaxStates), 1, Some(Verdict::Infinite)));
    census.add("a<b_", Some(Stop::Timeout), 1, Some(Verdict::Unknown));
    census.add("a<b_", None, 0, None);
    let [svg, tex] = [Format::Svg, Format::Tikz].map(|format| Plot::study(&census).render(format).unwrap());
    assert!(svg.contains("a&lt;b_: median 5, 60.0% complete") && !tex.contains("b_"));
    assert!(tex.contains(r"& 5 & 60.0\% & 20.0\% & 10.0\% & 10.0\% \\"), "{tex}");
    assert!(Plot::study(&Census::default()).render(Format::Svg).unwrap().contains("0 expressions"));
}
