//! What the reports share.

use std::io::Write;

use serde::Serialize;

use crate::base::error::Result;
use crate::base::text::visible;

pub(super) fn write_json(value: &impl Serialize, out: &mut dyn Write) -> Result<()> {
    serde_json::to_writer(&mut *out, value).map_err(std::io::Error::from)?;
    Ok(writeln!(out)?)
}

pub(super) fn shown(word: &str) -> String {
    if word.is_empty() { "''".into() } else { visible(word).into() }
}
