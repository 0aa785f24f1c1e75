//! A function of your own, as a closure: the median of any number of weights.

use derivata::support::GradComb;
use derivata::weight::{Natural, UBig};
use derivata::{Arity, Builder, Export, Format, Function, Limits};

fn main() -> derivata::Result<()> {
    let median = Function::new("Median", Arity::AtLeast(1), |weights: &[UBig]| {
        let mut sorted = weights.to_vec();
        sorted.sort();
        sorted.swap_remove(weights.len() / 2)
    });
    let builder = Builder::<GradComb<Natural>>::new(Natural).function(median);
    let automaton = builder.build(&"Median(a*.a*,([2]*>a)*,[5]*>a*)".parse()?)?;
    for word in ["a", "aa", "aaaaa"] {
        println!("{word} weighs {}", automaton.weight(word)?);
    }
    automaton.explore(Limits::new())?;
    print!("{}", automaton.snapshot().render(Format::Summary)?);
    Ok(())
}
