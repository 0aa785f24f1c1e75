//! Sets of characters: how they print, and the letters that a family of them cuts Unicode into.

use ahash::AHashMap;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

pub(super) type Ranges = [(char, char)];

/// One character as itself; several as `[a-z]` or `[^a]`, whichever lists fewer ranges.
pub(super) fn name(ranges: &Ranges) -> String {
    if let [(first, last)] = ranges
        && first == last
    {
        return first.to_string();
    }
    let mut others = ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)));
    others.negate();
    let others = ranges_of(&others);
    let (mut name, listed) =
        if (1..ranges.len()).contains(&others.len()) { ("[^".to_owned(), &*others) } else { ("[".to_owned(), ranges) };
    for &(first, last) in listed {
        push_escaped(&mut name, first);
        if (first..=last).count() > 2 {
            name.push('-');
        }
        if first != last {
            push_escaped(&mut name, last);
        }
    }
    name + "]"
}

fn push_escaped(name: &mut String, c: char) {
    match c {
        '\\' | '[' | ']' | '^' | '-' | '&' | '~' => name.extend(['\\', c]),
        '\n' | '\r' | '\t' => name.extend(c.escape_default()),
        _ if c.is_ascii_graphic() || c == ' ' || (c.is_alphabetic() && c < '\u{250}') => name.push(c),
        _ => name.extend(c.escape_unicode()),
    }
}

pub(super) fn ranges_of(class: &ClassUnicode) -> Box<Ranges> {
    class.iter().map(|range| (range.start(), range.end())).collect()
}

pub(super) fn contains(ranges: &Ranges, c: char) -> bool {
    ranges.get(ranges.partition_point(|&(_, last)| last < c)).is_some_and(|&(first, _)| first <= c)
}

/// A member that is easy to read and type.
pub(super) fn example(ranges: &Ranges) -> char {
    let mut pleasant = ('a'..='z').chain('0'..='9').chain('!'..='~').chain([' ']);
    pleasant.find(|&c| contains(ranges, c)).unwrap_or(ranges[0].0)
}

/// The largest sets of characters that no class tells apart, by their first character.
/// Characters in no class are left out.
pub(super) fn partition(classes: &[&Ranges]) -> Vec<Vec<(char, char)>> {
    let after = |c: char| (c..=char::MAX).nth(1);
    let ranges = classes.iter().flat_map(|class| class.iter());
    let mut cuts: Vec<char> = ranges.flat_map(|&(first, last)| [Some(first), after(last)]).flatten().collect();
    cuts.sort_unstable();
    cuts.dedup();

    // Each class splits every part that it meets. Part 0 is in no class.
    let mut part_of_piece = vec![0usize; cuts.len()];
    let mut parts = 1;
    for class in classes {
        let mut split = AHashMap::new();
        for &(first, last) in *class {
            for part in
                &mut part_of_piece[cuts.partition_point(|&cut| cut < first)..cuts.partition_point(|&cut| cut <= last)]
            {
                *part = *split.entry(*part).or_insert_with(|| {
                    parts += 1;
                    parts - 1
                });
            }
        }
    }

    let mut letters: indexmap::IndexMap<usize, Vec<(char, char)>> = indexmap::IndexMap::new();
    for (piece, &part) in part_of_piece.iter().enumerate().filter(|&(_, &part)| part != 0) {
        let last = cuts.get(piece + 1).and_then(|&next| (cuts[piece]..next).next_back()).unwrap_or(char::MAX);
        letters.entry(part).or_default().push((cuts[piece], last));
    }
    letters.into_values().collect()
}
