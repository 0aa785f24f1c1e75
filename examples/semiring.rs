//! A semiring of your own: the widest path, where a word weighs as much as its best way's narrowest step.

use derivata::support::LinComb;
use derivata::weight::Semiring;
use derivata::{Automaton, Limits};

#[derive(Clone, Default)]
struct Bottleneck;

impl Semiring for Bottleneck {
    type Value = u8;

    fn name(&self) -> String {
        "bottleneck".into()
    }

    fn zero(&self) -> u8 {
        0
    }

    fn one(&self) -> u8 {
        u8::MAX
    }

    fn add(&self, left: &u8, right: &u8) -> u8 {
        *left.max(right)
    }

    fn mul(&self, left: &u8, right: &u8) -> u8 {
        *left.min(right)
    }

    fn parse(&self, text: &str) -> Option<u8> {
        text.parse().ok()
    }

    fn star(&self, _: &u8) -> Option<u8> {
        Some(self.one())
    }

    fn is_finite(&self) -> bool {
        true
    }
}

fn main() -> derivata::Result<()> {
    let automaton = Automaton::<LinComb<Bottleneck>>::new(&"([9]*>a+[2]*>b)*+([5]*>a+[6]*>b)*".parse()?)?;
    for word in ["aa", "ab", "bb"] {
        println!("{word} weighs {}", automaton.weight(word)?);
    }
    println!("{}", automaton.finiteness(Limits::new())?.reason);
    Ok(())
}
