//! Looks inside terms: the star height of every state, in an automaton that is built with no text.

use derivata::{Automaton, Expr, Limits, View, support::Set};

/// The most stars that stand above one part. The fold meets a shared part once.
fn star_height(term: &Expr) -> u32 {
    term.fold(|part, below: &[u32]| {
        let highest = below.iter().copied().max().unwrap_or(0);
        match part.view() {
            View::Star(_) | View::Repeat(_, _, None) => highest + 1,
            _ => highest,
        }
    })
}

fn main() -> derivata::Result<()> {
    let [a, b, c] = ['a', 'b', 'c'].map(Expr::from);
    let expr = (a.star() * &b).star() * &c * (&a + &b).star() * &c;

    let automaton = Automaton::<Set>::new(&expr)?;
    automaton.explore(Limits::new())?;
    for (id, term) in automaton.snapshot().exprs().enumerate() {
        println!("state {id}: star height {}, size {:2}, {term}", star_height(&term), term.size());
    }
    Ok(())
}
