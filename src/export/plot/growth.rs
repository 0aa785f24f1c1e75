//! The figures of growth by depth and by parameter.

use super::figure::{Axis, Chart, Curve, Figure, Point, Quantity, Scale};
use super::tables::{self, depth_name};
use crate::analysis::{Family, Growth, Law, Level, Member};
use crate::base::stop::Stop;
use crate::base::text::{clip, counted, grouped};

const MOST_POINTS: usize = 500;

pub(super) fn by_depth(series: &[Growth]) -> Figure {
    let along = series.first().and_then(|growth| growth.along.as_ref());
    let title = series.first().map(|growth| format!(" over {}", growth.weights)).unwrap_or_default()
        + &along.map(|word| format!(", along {}", clip(word, 20))).unwrap_or_default();
    let step = series.first().map_or("depth", depth_name);
    let last = series.iter().map(|growth| growth.levels.len() - 1).fold(1, usize::max);
    let whole = |growth: &Growth, count: fn(&Level) -> u64| -> Vec<(usize, u64)> {
        growth.levels.iter().filter(|level| !level.partial).map(|level| (level.depth, count(level))).collect()
    };

    let states = series.iter().map(|growth| {
        let totals = whole(growth, |level| level.total_states as u64);
        let (true, Some(&(_, total))) = (growth.status == Stop::Complete, totals.last()) else {
            return (curve(&growth.support, guessed(growth.law, growth.recurrence.is_some()), &totals), growth.law);
        };
        let verdict = if growth.along.is_some() { "repeats" } else { "finite" };
        let mut curve = curve(&growth.support, format!("{verdict}, {}", counted(total, "state")), &totals);
        curve.points.push((last as f64, total as f64));
        // The scale follows the curve up to its widest level.
        let widest = growth.levels.iter().max_by_key(|level| level.new_states).map_or(0, |level| level.depth);
        (curve, Law::fitted(&totals[..=widest].iter().map(|&(_, total)| total).collect::<Vec<_>>()))
    });
    let sizes = series.iter().map(|growth| {
        let mut sizes = whole(growth, |level| level.largest_size);
        let note = match sizes.iter().map(|&(_, size)| size).max() {
            Some(largest) if largest < u64::MAX && growth.status == Stop::Complete => {
                format!("at most {}", grouped(largest))
            }
            _ => guessed(growth.size_law, false),
        };
        // A size that has saturated would draw a plateau that is not there.
        sizes.retain(|&(_, size)| size < u64::MAX);
        (curve(&growth.support, note, &sizes), growth.size_law)
    });
    let x = Axis::new(step, Quantity::Step, [0.0, last as f64].into_iter());
    Figure {
        subject: series.first().map(|growth| clip(&growth.expression, 70)).unwrap_or_default(),
        title,
        charts: vec![chart(x.clone(), "total states", states), chart(x, "largest term size", sizes)],
        shares: None,
        tables: match series {
            [growth] => vec![tables::levels(growth)],
            _ => vec![tables::totals(series)],
        },
    }
}

pub(super) fn by_parameter(series: &[Family]) -> Figure {
    let values = series.iter().flat_map(|family| &family.members).map(|member| member.n as f64);
    let x = Axis::new(series.first().map_or("n", |family| &family.parameter), Quantity::Step, values);
    let measured = |family: &Family, count: fn(&Member) -> u64, law: Law, is_exact: bool| {
        let points = |is_complete: bool| -> Vec<(usize, u64)> {
            let members = family.members.iter().filter(|member| (member.status == Stop::Complete) == is_complete);
            members.filter(|member| member.states > 0).map(|member| (member.n, count(member))).collect()
        };
        let curve = curve(&family.support, guessed(law, is_exact), &points(true));
        (Curve { bounds: sampled(&points(false), 40), ..curve }, law)
    };
    let states = series
        .iter()
        .map(|family| measured(family, |member| member.states as u64, family.law, family.recurrence.is_some()));
    let transitions = series.iter().map(|family| {
        measured(family, |member| member.transitions, family.transition_law, family.transition_recurrence.is_some())
    });
    Figure {
        subject: series.first().map(|family| clip(&family.expression, 70)).unwrap_or_default(),
        title: series.first().map(|family| format!(" over {}", family.weights)).unwrap_or_default(),
        charts: vec![chart(x.clone(), "states", states), chart(x, "transitions", transitions)],
        shares: None,
        tables: tables::members(series),
    }
}

fn guessed(law: Law, is_from_recurrence: bool) -> String {
    let short = match law {
        Law::Unknown => return "too few values for a law".into(),
        Law::Polynomial { degree: 1 } => "linear".into(),
        Law::Polynomial { degree: 2 } => "quadratic".into(),
        Law::Polynomial { degree } => format!("degree {degree}"),
        Law::Exponential { base } => format!("exponential, base {base}"),
        _ => law.to_string(),
    };
    format!("{short} ({})", if is_from_recurrence { "conjectured" } else { "estimated" })
}

fn curve(name: &str, note: String, counts: &[(usize, u64)]) -> Curve {
    Curve { name: name.into(), note, points: sampled(counts, MOST_POINTS), bounds: Vec::new() }
}

/// About `most` of the points, the last among them.
fn sampled(counts: &[(usize, u64)], most: usize) -> Vec<Point> {
    let stride = counts.len().div_ceil(most);
    let kept = counts.iter().enumerate().filter(|(index, _)| index % stride == 0 || index + 1 == counts.len());
    kept.map(|(_, &(step, count))| (step as f64, count as f64)).collect()
}

/// Each curve comes with the law that it looks like.
fn chart(x: Axis, name: &str, curves: impl Iterator<Item = (Curve, Law)>) -> Chart {
    let (curves, laws): (Vec<Curve>, Vec<Law>) = curves.unzip();
    let scale = if laws.iter().any(|law| matches!(law, Law::Exponential { .. })) { Scale::Log } else { Scale::Linear };
    let counts = curves.iter().flat_map(|curve| curve.points.iter().chain(&curve.bounds)).map(|&(_, count)| count);
    Chart { x, y: Axis::new(name, Quantity::Count(scale), counts), curves }
}
