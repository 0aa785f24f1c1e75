//! The second pass: holds the automaton that was derived again against the file.
//!
//! Equal bytes are the usual case. Otherwise the values count, so that a file may have been laid out anew.

use serde_json::Value;
use serde_json::value::RawValue;

use super::outline::Outline;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Watch;
use crate::base::text::{clip, counted};
use crate::explore::Snapshot;
use crate::export::{Export, Format, json};

/// The fields of the head that follow from the states.
const DERIVED: [&str; 6] = ["counts", "levels", "initial", "format", "status", "minimal"];

pub(super) fn compare(outline: &Outline<'_>, snapshot: &Snapshot, watch: &Watch) -> Result<()> {
    let source = outline.source;
    let edited = |offset: u64, message: String| {
        source
            .at(offset, ErrorKind::Format, &message)
            .with_help("the file has been edited, or needs another --define; write it again")
    };
    let mut scanner = source.scanner()?;
    json::for_each_state(snapshot, |id, derived| {
        let Some(stored) = outline.states.get(id) else { return Ok(()) };
        if id.is_multiple_of(256) {
            watch.check(0)?;
        }
        if scanner
            .go_to(stored.offset)
            .and_then(|()| scanner.starts_with(derived))
            .map_err(|fault| source.error(fault))?
        {
            return Ok(());
        }
        let text: Box<RawValue> = scanner.value().map_err(|fault| source.error(fault))?;
        difference(text.get().as_bytes(), derived, "")
            .map_or(Ok(()), |what| Err(edited(stored.offset, format!("in state {id}, {what}"))))
    })?;
    let (stored, derived) = (outline.states.len(), snapshot.counts().states);
    if stored != derived {
        let message = format!("it has {}, and its expression gives {derived} by then", counted(stored as u64, "state"));
        return Err(edited(outline.states[derived.min(stored - 1)].offset, message));
    }

    let head = snapshot.render(Format::Stats)?;
    let head: indexmap::IndexMap<&str, &RawValue> =
        serde_json::from_str(&head).map_err(|error| Error::from(std::io::Error::from(error)))?;
    for name in DERIVED {
        let (offset, stored) = outline.head.get(name).map_or((0, "null"), |(offset, value)| (*offset, value.get()));
        if let Some(what) =
            difference(stored.as_bytes(), head.get(name).map_or("null", |value| value.get()).as_bytes(), name)
        {
            return Err(edited(offset, what));
        }
    }
    Ok(())
}

/// The first part of `stored` that is not as in `derived`, in words.
fn difference(stored: &[u8], derived: &[u8], name: &str) -> Option<String> {
    let is_sign = |byte: &&u8| !byte.is_ascii_whitespace();
    match (serde_json::from_slice(stored), serde_json::from_slice(derived)) {
        _ if stored == derived => None,
        (Ok(stored), Ok(derived)) => {
            let (path, stored, derived) = first_unlike(&stored, &derived, false)?;
            let [stored, derived] = [stored, derived]
                .map(|value| if value.is_null() { "absent".into() } else { clip(&value.to_string(), 60) });
            Some(format!("`{}` is {stored}, and should be {derived}", format!("{name}{path}").trim_start_matches('.')))
        }
        // Applications may nest too deeply for a tree of values.
        _ => stored
            .iter()
            .filter(is_sign)
            .ne(derived.iter().filter(is_sign))
            .then(|| "the derivatives are not those of the expression".into()),
    }
}

/// Later releases may add fields, but not letters. The parser has bounded the depth.
fn first_unlike<'a>(
    stored: &'a Value,
    derived: &'a Value,
    has_letters: bool,
) -> Option<(String, &'a Value, &'a Value)> {
    match (stored, derived) {
        (Value::Object(stored_fields), Value::Object(fields)) => {
            fields.keys().chain(stored_fields.keys().filter(|_| has_letters)).find_map(|name| {
                let (path, stored, derived) =
                    first_unlike(&stored[name], &derived[name], name == "next" && !has_letters)?;
                Some((format!(".{name}{path}"), stored, derived))
            })
        }
        (Value::Array(stored_items), Value::Array(items)) => {
            (0..items.len().max(stored_items.len())).find_map(|index| {
                let (path, stored, derived) = first_unlike(&stored[index], &derived[index], false)?;
                Some((format!("[{index}]{path}"), stored, derived))
            })
        }
        _ => (stored != derived).then(|| (String::new(), stored, derived)),
    }
}
