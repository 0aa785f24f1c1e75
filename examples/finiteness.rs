//! A finiteness study: how many random expressions with a function have infinitely many derived terms?

use derivata::analysis::Verdict;
use derivata::random::Recipe;
use derivata::study::Study;
use derivata::support::SupportKind::{GradComb, GradLin, LinComb};
use derivata::{Limits, Options};

fn main() -> derivata::Result<()> {
    let sampler = Recipe::new(15).function("Max", 2).coefficients(["2"]).sampler(&Options::new())?;
    let expressions = (0..1000).map(|index| sampler.draw(1, index)).collect::<Result<Vec<_>, _>>()?;
    for support in [LinComb, GradComb, GradLin] {
        let study = Study::new(Options::new().support(support), Limits::new().max_states(1000)).finite(true);
        let rows = study.rows(&expressions)?;
        let count = |verdict| rows.iter().filter(|row| row.verdict == Some(verdict)).count();
        println!("{support}: {} of 1000 infinite, {} unknown", count(Verdict::Infinite), count(Verdict::Unknown));
    }
    Ok(())
}
