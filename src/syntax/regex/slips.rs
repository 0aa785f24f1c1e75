//! Patterns that are sound, but were probably written for another notation.

use regex_syntax::hir::Look;

use super::tree::{Id, Piece, Tree};
use crate::syntax::warnings::Warnings;

pub(super) const NO_ANCHOR: &str = "write \\^ and \\$ for the characters, and a power as E{2} or E*";

/// Looks for an anchor that a character beside it keeps from ever holding.
pub(super) fn in_chain(tree: &Tree<'_>, chain: &[Id], warnings: &mut Warnings<'_>) {
    let is_character = |id: Id| matches!(tree[id], Piece::Character(_) | Piece::Set(_));
    for pair in chain.windows(2) {
        let anchor = match (&tree[pair[0]], &tree[pair[1]]) {
            (Piece::Anchor(Look::End), _) if is_character(pair[1]) => pair[0],
            (_, Piece::Anchor(Look::Start)) if is_character(pair[0]) => pair[1],
            _ => continue,
        };
        warnings.add(tree.span(anchor), "is an anchor that no word passes", NO_ANCHOR);
    }
}

/// Looks at the pattern as a whole.
pub(super) fn in_pattern(text: &str, warnings: &mut Warnings<'_>) {
    if let Some((body, flags)) = text.strip_prefix('/').and_then(|rest| rest.rsplit_once('/'))
        && flags.len() <= 4
        && flags.chars().all(|flag| "gimsuxy".contains(flag))
        && (body.starts_with('^')
            || (body.ends_with('$') && !body.ends_with("\\$"))
            || (flags.starts_with(['g', 'i']) && !body.replace("\\/", "").contains('/')))
    {
        warnings.add(0..1, "is read as a character", "leave out the slashes around a pattern, and write flags as (?i)");
    }
    if text.len() > 3 && ["r'", "r\""].iter().any(|opening| text.starts_with(opening) && text.ends_with(&opening[1..]))
    {
        warnings.add(0..2, "is read as two characters", "leave out the quotes of Python's string");
    }
    if let Some((place, sign)) = text.match_indices(['ε', 'ϵ', 'λ', '∅']).next()
        && text.chars().all(|c| c.is_ascii() || sign.starts_with(c))
        && (text[..place].ends_with('|') || text[place + sign.len()..].starts_with('|'))
    {
        let fix = "in a regex the empty word is written (), and the empty set [^\\s\\S]";
        warnings.add(place..place + sign.len(), "is read as a character", fix);
    }
    let is_greek = |c: char| ('α'..='ω').contains(&c);
    if let Some(place) = text.find("Σ*").filter(|_| !text.contains(is_greek)) {
        warnings.add(place..place + 'Σ'.len_utf8(), "is read as a character", "in a regex any character is a dot");
    }
}

/// Looks at a bare `&` or `~` at `place`, which the plain syntax reads as a character.
pub(super) fn in_sign(text: &str, place: usize, is_query: bool, warnings: &mut Warnings<'_>) {
    let (before, after) = (text[..place].trim_end_matches(' '), text[place + 1..].trim_start_matches(' '));
    let is_operator = if text[place..].starts_with('&') {
        let joins_patterns = before.ends_with([')', ']', '}', '*', '+'])
            && (after.starts_with(['(', '[', '.'])
                || (before.ends_with([')', '*']) && after.bytes().take(80).any(|byte| byte == b'*')));
        after.starts_with('~') || (joins_patterns && !is_query && (before, after) != (".*", ".*"))
    } else {
        after.starts_with('(') && (before.is_empty() || before.ends_with(['(', '|', '&', '*', ')']))
    };
    if is_operator {
        let fix = "for intersection and complement use --syntax extended; for the characters write \\& and \\~";
        warnings.add(place..place + 1, "is read as a character", fix);
    }
}
