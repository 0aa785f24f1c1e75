//! Families against the published counts of their members.

use std::time::Duration;

use derivata::analysis::{Family, Law, Parameter};
use derivata::support::SupportKind::{Maybe, Set};
use derivata::{Export, Format, Limits, Options, Result, Stop, Syntax};

use crate::under;

const SUFFIX: &str = "(a+b)*.a.(a+b){n}";

fn states(options: &Options, expression: &str, parameter: &str) -> Result<Vec<usize>> {
    let family = options.family(expression, &parameter.parse()?, Limits::new().max_states(10_000))?;
    Ok(family.members.iter().map(|member| member.states).collect())
}

#[test]
fn supports_are_compared_and_a_cap_is_marked() {
    let (choices, parameter) = ([under(Maybe), under(Set)], "n=1..10".parse().unwrap());
    let series = Family::compare(&choices, SUFFIX, &parameter, Limits::new().max_states(600)).unwrap();
    for (subsets, terms) in series[0].members.iter().zip(&series[1].members) {
        assert_eq!(
            (terms.states, terms.transitions, terms.status),
            (terms.n + 2, 2 * terms.n as u64 + 3, Stop::Complete)
        );
        let expected = if subsets.n <= 8 { (2 << subsets.n, Stop::Complete) } else { (600, Stop::MaxStates) };
        assert_eq!((subsets.states, subsets.status), expected);
    }
    assert!(matches!(series[0].law, Law::Exponential { base: 2.0, .. }));
    let [doubling, linear] = [0, 1].map(|index| series[index].recurrence.clone().unwrap());
    assert_eq!((doubling.from, doubling.confirmed, linear.closed_form.as_deref()), (2, 6, Some("n + 2")));
    assert!(series.render(Format::Summary).unwrap().contains("≥600"));
    assert!(series.render(Format::Csv).unwrap().contains("\nmaybe,8,512,1024,complete\nmaybe,9,600,"));
    assert!(series.render(Format::Svg).unwrap().contains("lower bound"));
}

#[test]
fn counts_are_worked_out() {
    // The word a^k has k + 1 states.
    for (expression, parameter, lengths) in [
        ("a{2n+1}", "n=0..2", [1, 3, 5]),
        ("a{ 3*k − 1 }.a{2}", "k = 1 ..= 3", [4, 7, 10]),
        ("a{2n^2-n}", "n=1..3", [1, 6, 15]),
        ("a{2^n}", "n=2..4", [4, 8, 16]),
        ("a{1,n}.b^n.c^{n+1}", "n=1..3", [4, 7, 10]),
        ("n{n}.'{n}'", "n=1..3", [2, 3, 4]),
    ] {
        assert_eq!(states(&under(Set), expression, parameter).unwrap(), lengths.map(|k| k + 1), "{expression}");
    }
    let regex = under(Set).syntax(Syntax::Regex);
    assert_eq!(states(&regex, r"\p{L}{L}\{L\}[{L}]", "L=1..2").unwrap(), [6, 7]);
}

#[test]
fn mistakes_are_named() {
    for (expression, parameter, cause) in [
        ("a{3}", "n=1..3", "no count in the expression depends on n"),
        ("a{n-2}", "n=1..3", "for n = 1, the count {n-2} is negative"),
        ("a{n/2}", "n=1..3", "{n/2} is not a count in n"),
        ("a{n+m}", "n=1..3", "{n+m} is not a count in n"),
        ("a{n^n^n}", "n=1..3", "not a count"),
        ("a{9^n}", "n=1..900", "for n = 900, the count {9^n} is past the limit"),
        ("a{n}", "n=3..1", "is empty"),
        ("a{n}", "n=0..10000", "10,000 members"),
        ("a{n}", "1..3", "not a name with a range"),
    ] {
        let error = states(&Options::new(), expression, parameter).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn members_after_the_time_is_up_are_marked() {
    let (parameter, limits) = (Parameter::new("n", 1..=5000).unwrap(), Limits::new().timeout(Duration::ZERO));
    let family = under(Maybe).family(SUFFIX, &parameter, limits).unwrap();
    assert_eq!((family.members.len(), family.law), (5000, Law::Unknown));
    assert!(family.members[1..].iter().all(|member| (member.status, member.states) == (Stop::Timeout, 0)));
}
