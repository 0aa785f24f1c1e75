//! A file that holds one expression.

use std::path::Path;

use super::encoding::Encoding;
use super::text::{Contents, TextFile, is_skipped, starts_with_bare_hash};
use crate::base::bounds::TEXT_BYTES;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, is_blank};
use crate::syntax::{Expr, Syntax};

/// The line ends at which a second expression is looked for, and the most text that is parsed for each.
const BREAKS_TRIED: usize = 16;
const BYTES_TRIED: usize = 1 << 16;

/// The warning for a comment that may be a pattern.
pub(crate) fn skipped_pattern(line: &str) -> String {
    format!(
        "`{}` was skipped as a comment; start a pattern with \\#, an expression with '#', and a comment with # and a blank",
        clip(line.trim(), 30)
    )
}

/// The one expression in a file, or on standard input for `-`.
///
/// The file may have any line ends, blank lines and `#` comments. The lines of a regex are trimmed and joined.
pub fn read_expression(path: &Path, syntax: Syntax, encoding: Option<Encoding>) -> Result<Contents<String>> {
    let file = TextFile::open(path, encoding, 2 * TEXT_BYTES as u64 + 2)?;
    if syntax == Syntax::Smtlib {
        return file.whole(|line| line.trim_start().starts_with(';'));
    }
    let contents = file.whole(is_skipped)?;
    if syntax.is_pattern() { pattern(&file, contents, syntax) } else { Ok(contents) }
}

fn pattern(file: &TextFile, contents: Contents<String>, syntax: Syntax) -> Result<Contents<String>> {
    let Contents { value: text, mut warnings } = contents;
    let numbered = || (1..).zip(text.lines().map(|line| line.trim_matches(is_blank)));
    let mut lines: Vec<(usize, &str)> = numbered().filter(|(_, line)| !is_skipped(line)).collect();
    let mut hashed = numbered().filter(|(_, line)| starts_with_bare_hash(line));
    if lines.is_empty() {
        lines.extend(&mut hashed);
    }
    if lines.is_empty() {
        return Err(
            Error::new(ErrorKind::Syntax, "the file holds no pattern").with_help("the empty word is written ()")
        );
    }
    // Under the flag `x` a comment runs to the end of its line.
    let sets_x = |rest: &str| rest.chars().take_while(char::is_ascii_alphabetic).any(|flag| flag == 'x');
    if text.split("(?").skip(1).any(sets_x) {
        return Ok(Contents { value: joined(&lines, "\n"), warnings });
    }
    warnings.extend(hashed.next().map(|(number, line)| file.at_line(number, &skipped_pattern(line))));
    let message = "this line could be a pattern of its own, and was joined to the one before; \
        `derivata study` takes one pattern a line, and parentheses around all the lines make them one";
    warnings.extend(second_pattern(&lines, syntax).map(|number| file.at_line(number, message)));
    Ok(Contents { value: joined(&lines, ""), warnings })
}

fn joined(lines: &[(usize, &str)], joint: &str) -> String {
    lines.iter().map(|&(_, line)| line).collect::<Vec<_>>().join(joint)
}

/// The first line that starts a pattern after a whole one.
fn second_pattern(lines: &[(usize, &str)], syntax: Syntax) -> Option<usize> {
    let is_whole = |lines: &[(usize, &str)]| {
        lines.iter().map(|(_, line)| line.len()).sum::<usize>() <= BYTES_TRIED
            && Expr::parse_with(&joined(lines, ""), syntax, None).is_ok()
    };
    let mut cuts = (1..lines.len()).take(BREAKS_TRIED).map(|index| lines.split_at(index));
    let (_, after) = cuts.find(|(before, after)| {
        let is_tied = before[before.len() - 1].1.ends_with(['|', '&']) || after[0].1.starts_with(['|', '&']);
        !is_tied && is_whole(before) && (is_whole(&after[..1]) || is_whole(after))
    })?;
    Some(after[0].0)
}
