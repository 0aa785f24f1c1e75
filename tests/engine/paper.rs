//! The examples of *Monadic Expressions and their Derivatives*.

use derivata::support::SupportKind::{GradComb, GradLin, LinComb, Maybe};
use derivata::{Direction, Identities, Limits, Stop};

use crate::{EXTDIST, explored, size, under};

#[test]
fn the_weights_are_three_and_zero() {
    for support in [LinComb, GradComb, GradLin] {
        let automaton = under(support).automaton(EXTDIST).unwrap();
        assert_eq!(["aaa", "aab"].map(|word| automaton.weight(word).unwrap().to_string()), ["3", "0"]);
    }
}

#[test]
fn the_derivative_by_a_power_counts_it() {
    let automaton = under(LinComb).automaton(EXTDIST).unwrap();
    for power in 2..40 {
        let derivative = automaton.derive(&"a".repeat(power), Limits::new()).unwrap();
        assert_eq!(derivative.text().unwrap(), format!("ExtDist(a*.b*+a*,a*.b*,a*.b*.a*+[{power}]*>a*)"));
    }
}

#[test]
fn the_linear_automaton_is_infinite_and_the_graded_one_has_seven_states() {
    assert_eq!(size(&under(LinComb), EXTDIST, Limits::new().max_depth(10)), (25, Stop::MaxDepth));
    assert_eq!(size(&under(GradComb), EXTDIST, Limits::new().max_depth(10)), (7, Stop::Complete));
}

#[test]
fn a_later_factor_freezes_the_function_unless_words_are_read_from_the_right() {
    let (expression, limits) = (format!("{EXTDIST}.c*"), Limits::new().max_states(5000));
    assert_eq!(size(&under(GradComb), &expression, limits.clone()).1, Stop::MaxStates);
    assert_eq!(size(&under(GradComb).direction(Direction::Right), &expression, limits).1, Stop::Complete);
}

#[test]
fn brzozowski_needs_his_identities() {
    let trivial = explored(&under(Maybe).identities(Identities::Trivial), "a*.a*", Limits::new().max_depth(30));
    assert_eq!(trivial.snapshot().levels(), [1; 31]);
    assert_eq!(size(&under(Maybe), "a*.a*", Limits::new()), (2, Stop::Complete));
}
