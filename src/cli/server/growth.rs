//! Growth by depth or by a family's parameter, under each support that fits.

use axum::Json;
use derivata::analysis::{Law, Recurrence};
use derivata::plot::Plot;
use derivata::{Format, Stop};
use serde::Serialize;
use serde_json::{Value, json};

use super::query::{Query, choice, with_warnings};
use super::queue::Budget;
use super::refusal::Refusal;

const DEPTH: usize = 16;

/// The law of the supports whose counts are the same.
#[derive(Serialize)]
struct Described {
    supports: Vec<String>,
    law: String,
    recurrence: Vec<String>,
}

pub(super) fn growth(query: &Query, budget: &Budget) -> Result<Json<Value>, Refusal> {
    let (first, automata) = query.under_each(budget)?;
    let fitting = automata.filter_map(|(support, automaton, left)| Some((support, automaton.ok()?, left)));
    let (series, plot, laws) = if let Some(parameter) = query.parameter()? {
        let options = query.options()?;
        let family = |(support, _, left)| {
            options.clone().support(support).family(&query.expression, &parameter, query.capped(budget.share(left)))
        };
        let series = fitting.map(family).collect::<Result<Vec<_>, _>>()?;
        let (mut drawn, mut laws) = (Vec::new(), Vec::new());
        for (mut family, supports) in alike(&series, |family| (&family.support, json!(family.members))) {
            family.support = short_name(&supports);
            laws.push(described(supports, family.law, family.recurrence.as_ref()));
            drawn.push(family);
        }
        (json!(series), Plot::family(&drawn), laws)
    } else {
        let limits = |left| query.capped(budget.share(left)).max_depth(query.max_depth.unwrap_or(DEPTH).min(DEPTH));
        let series =
            fitting.map(|(_, automaton, left)| automaton.growth(limits(left))).collect::<Result<Vec<_>, _>>()?;
        let counts = |level: &derivata::analysis::Level| json!([level.total_states, level.largest_size]);
        let (mut drawn, mut laws) = (Vec::new(), Vec::new());
        for (mut growth, supports) in
            alike(&series, |growth| (&growth.support, growth.levels.iter().map(counts).collect()))
        {
            growth.support = short_name(&supports);
            let mut law = described(supports, growth.law, growth.recurrence.as_ref());
            if let Some(last) = growth.levels.last().filter(|_| growth.status == Stop::Complete) {
                law.law = format!("finite: {}", last.total_states);
            }
            laws.push(law);
            drawn.push(growth);
        }
        (json!(series), Plot::growth(&drawn), laws)
    };
    let svg = budget.render(&plot.scale(choice("scale", &query.scale)?), Format::Svg)?;
    Ok(with_warnings(json!({"svg": svg, "series": series, "laws": laws}), first.warnings()))
}

/// The first of each set of series with equal counts, and the supports of all in the set.
fn alike<T: Clone>(series: &[T], key: impl Fn(&T) -> (&String, Value)) -> Vec<(T, Vec<String>)> {
    let mut sets: Vec<(T, Vec<String>)> = Vec::new();
    for one in series {
        let (support, counts) = key(one);
        match sets.iter_mut().find(|(other, _)| key(other).1 == counts) {
            Some((_, supports)) => supports.push(support.clone()),
            None => sets.push((one.clone(), vec![support.clone()])),
        }
    }
    sets
}

fn short_name(supports: &[String]) -> String {
    if supports.len() > 2 { format!("{} and {} more", supports[0], supports.len() - 1) } else { supports.join(", ") }
}

fn described(supports: Vec<String>, law: Law, recurrence: Option<&Recurrence>) -> Described {
    let law = match recurrence {
        Some(found) => format!("{law}; a conjecture that {} further terms confirm", found.confirmed),
        None if law == Law::Unknown => law.to_string(),
        None => format!("{law}, as an estimate"),
    };
    let lines = recurrence
        .into_iter()
        .flat_map(|found| [Some(found.equation()), found.closed_form.as_ref().map(|form| format!("= {form}"))]);
    Described { supports, law, recurrence: lines.flatten().collect() }
}
