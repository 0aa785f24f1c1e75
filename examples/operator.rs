//! A constructor of your own: `Near(E)` sums E over the words that differ in exactly one letter.

use derivata::operator::{Derivation, Hole, Operator};
use derivata::support::{Algebra, Coefficient, Scalars, Term};
use derivata::weight::WeightKind;
use derivata::{Arity, Checker, Limits, Options};

struct Near;

impl Operator for Near {
    fn name(&self) -> &str {
        "Near"
    }

    fn arity(&self) -> Arity {
        Arity::Exactly(1)
    }

    fn null(&self, _: Scalars<'_>, _: &[Coefficient]) -> Coefficient {
        Coefficient::ZERO
    }

    /// Either this letter is right and the wrong one comes later, or it stands for another.
    fn derive(&self, d: &mut Derivation<'_, '_>) {
        d.again(Coefficient::ONE, &[Hole::Derived(0)]);
        let read = d.letter();
        for other in d.letters().filter(|&other| other != read) {
            d.add(Coefficient::ONE, &[Hole::DerivedBy(0, other)], |_, terms| terms[0]);
        }
    }

    fn simplify(&self, _: &mut Algebra<'_>, operands: &[Term]) -> Option<Term> {
        matches!(operands, [Term::ZERO | Term::ONE]).then_some(Term::ZERO)
    }

    fn is_reversible(&self) -> bool {
        true
    }
}

fn main() -> derivata::Result<()> {
    let options = Options::new().weights(WeightKind::Nat);
    let by_definition = Checker::new(&options).coefficients(["2"]).operator(Near, |scalars, word, operand| {
        word.char_indices().fold(Coefficient::ZERO, |sum, (at, letter)| {
            let other = if letter == 'a' { 'b' } else { 'a' };
            scalars.add(sum, operand(0, &format!("{}{other}{}", &word[..at], &word[at + 1..])))
        })
    });
    by_definition.assert();

    let automaton = options.operator(Near).automaton("Near((a.b)*)")?;
    automaton.explore(Limits::new())?;
    automaton.snapshot().states().for_each(|state| println!("{state}"));
    for word in ["abab", "abbb", "bbbb"] {
        println!("{word} {}", automaton.weight(word)?);
    }
    Ok(())
}
