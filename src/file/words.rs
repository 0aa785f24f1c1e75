//! A file of words: one a line, or as the command `words` lists them in any format.

use std::path::Path;

use serde::Deserialize;

use super::cells::unguarded;
use super::encoding::Encoding;
use super::text::{Contents, TextFile, is_skipped, starts_with_bare_hash};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, is_blank, visible};
use crate::syntax::Alphabet;

type Words = Vec<(usize, String)>;

/// The words in a file, each with its line number. A line `''` is the empty word.
///
/// Blank lines and comments are skipped. If `#` is a letter, only one with a blank after it starts a comment.
pub fn read_words(path: &Path, alphabet: &Alphabet, encoding: Option<Encoding>) -> Result<Contents<Words>> {
    let file = TextFile::open(path, encoding, 1 << 28)?;
    let hash = alphabet.letters_of("#").ok().and_then(|letters| *letters.first()?);
    let is_hashed = |line: &str| starts_with_bare_hash(line) || line.trim_matches(is_blank) == "#";
    let is_comment = |line: &str| is_skipped(line) && !(hash == Some("#") && is_hashed(line));
    let Contents { value: text, mut warnings } = file.whole(is_comment)?;
    let numbered = || (1..).zip(text.lines());
    if text.lines().next() == Some("word,weight") {
        return Ok(Contents { value: table(&text, &file)?, warnings });
    }
    if let Some(value) = objects(&text).or_else(|| listing(numbered())) {
        return Ok(Contents { value, warnings });
    }
    if hash.is_some()
        && let Some((number, line)) = numbered().find(|(_, line)| is_comment(line) && starts_with_bare_hash(line))
    {
        let message = format!("`{}` was skipped as a comment; give such a word as an argument", clip(line.trim(), 30));
        warnings.push(file.at_line(number, &message));
    }
    let lines = numbered().filter(|(_, line)| !is_comment(line));
    let value = lines.map(|(number, line)| (number, unquoted(line.trim_matches(is_blank)).to_owned())).collect();
    Ok(Contents { value, warnings })
}

fn unquoted(word: &str) -> &str {
    if matches!(word, "''" | "\"\"") { "" } else { word }
}

/// The words, if each line is one with a tab and a weight.
fn listing<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Option<Words> {
    let is_weight = |text: &str| {
        let size = text.strip_prefix('-').unwrap_or(text);
        let is_number = size.starts_with(|c: char| c.is_ascii_digit())
            && size.bytes().all(|byte| b"0123456789./e+-".contains(&byte));
        is_number || matches!(size, "true" | "false" | "inf")
    };
    let mut words = Vec::new();
    for (number, line) in lines {
        match line.split_once('\t').filter(|(word, weight)| !word.is_empty() && is_weight(weight.trim_end())) {
            Some((word, _)) => words.push((number, unescaped(unquoted(word)))),
            None if is_skipped(line) => {}
            None => return None,
        }
    }
    Some(words).filter(|words| !words.is_empty())
}

/// Undoes [`visible`].
fn unescaped(word: &str) -> String {
    let mut parts = word.split("\\u{");
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let hidden = part.split_once('}').and_then(|(digits, rest)| {
            let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?.to_string();
            (visible(&c) != c).then(|| c + rest)
        });
        text += &hidden.unwrap_or_else(|| format!("\\u{{{part}"));
    }
    text
}

fn table(text: &str, file: &TextFile) -> Result<Words> {
    let line_of = |position: Option<&csv::Position>| position.map_or(0, |position| position.line() as usize);
    let word = |record: csv::Result<csv::StringRecord>| match record {
        Ok(record) => Ok((line_of(record.position()), unguarded(&record[0]).to_owned())),
        Err(error) => {
            let message = file.at_line(line_of(error.position()), "this is not a row of a word and a weight");
            Err(Error::new(ErrorKind::Syntax, message))
        }
    };
    csv::Reader::from_reader(text.as_bytes()).into_records().map(word).collect()
}

/// The words, if each line is a JSON object with a `word` or a list of them.
fn objects(text: &str) -> Option<Words> {
    #[derive(Deserialize)]
    struct Object {
        word: Option<String>,
        words: Option<Vec<Object>>,
    }
    let mut words = Vec::new();
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !is_skipped(line)) {
        let mut object: Object = serde_json::from_str(line).ok().filter(|_| line.starts_with('{'))?;
        for object in object.words.take().unwrap_or_else(|| vec![object]) {
            words.push((number, object.word?));
        }
    }
    Some(words).filter(|words| !words.is_empty())
}
