//! A short name for any set of characters, made of the classes that people know.

use std::sync::LazyLock;

use super::{EVERYTHING, Ranges, common, members, name, others, spelled};
use crate::base::text::clip;

/// The characters of a name that needs no shortening, and of one that is cut.
const SHORT: usize = 12;
const LONGEST: usize = 40;

/// The written classes that are tried as parts of a name. The search is quadratic in them.
const TRIED: usize = 6;

type Named<'a> = (&'a str, &'a Ranges);

/// The set in the `regex` crate's spelling, from `\w`, `\d`, `\s` and the `written` classes. A long name is cut.
pub(in crate::syntax) fn short_name(ranges: &Ranges, written: &[Named<'_>]) -> String {
    static USUAL: LazyLock<Vec<(&str, Box<Ranges>)>> = LazyLock::new(|| {
        [r"\w", r"\d", r"\s", r"\W", r"\D", r"\S"].into_iter().filter_map(|name| Some((name, spelled(name)?))).collect()
    });
    match *ranges {
        [(first, last)] if first == last => return character(first),
        [] => return r"[^\s\S]".into(),
        _ if ranges == EVERYTHING => return r"[\s\S]".into(),
        _ => {}
    }
    // Under a flag, a spelling may have stood for other characters.
    let is_exact = |(spelling, set): &Named<'_>| spelled(spelling).as_deref() == Some(set);
    let usual = USUAL.iter().map(|(name, set)| (*name, &**set));
    if let Some((spelling, _)) =
        usual.clone().chain(written.iter().copied()).filter(|known| known.1 == ranges).find(is_exact)
        && spelling.chars().count() <= LONGEST
    {
        return spelling.into();
    }
    let listed = name(ranges);
    if listed.chars().count() <= SHORT {
        return listed;
    }
    let large = written.iter().copied().filter(|known| known.1.len() > 4).filter(is_exact).take(TRIED);
    let known: Vec<Named<'_>> = usual.chain(large).collect();
    let outside = others(ranges);
    let names =
        [("[", ranges, &*outside), ("[^", &*outside, ranges)].into_iter().flat_map(|(opening, wanted, unwanted)| {
            let known = &known;
            known.iter().copied().chain([("", &[][..])]).map(move |(spelling, base)| {
                let extra = cover(&common(wanted, &others(base)), unwanted, known);
                let missing = cover(&common(base, unwanted), wanted, known);
                format!("{opening}{spelling}{extra}{}{missing}]", if missing.is_empty() { "" } else { "--" })
            })
        });
    let best = names.min_by_key(|name| name.chars().count()).unwrap_or(listed);
    if best.chars().count() <= LONGEST { best } else { clip(&best, LONGEST - 2) + "]" }
}

fn character(c: char) -> String {
    match c {
        ' ' => "[ ]".into(),
        '.' | '[' | '\\' => format!("\\{c}"),
        _ if c.is_ascii_graphic() || c.is_alphanumeric() => c.into(),
        _ => members(&[(c, c)]),
    }
}

/// Members of a class that have all of `wanted` and nothing `unwanted`.
fn cover(wanted: &Ranges, unwanted: &Ranges, known: &[Named<'_>]) -> String {
    let (mut text, mut left) = (String::new(), wanted.to_vec());
    for (spelling, set) in known {
        if left.len() > 2 && common(set, unwanted).is_empty() {
            let rest = common(&left, &others(set));
            if rest.len() + 2 < left.len() {
                text += spelling;
                left = rest;
            }
        }
    }
    text + &members(&left)
}
