//! Verdicts and lists of words.

use std::io::Write;

use serde::Serialize;

use super::writing::{shown, write_json};
use crate::analysis::{Emptiness, Equivalence, Inclusion, Words};
use crate::base::error::Result;
use crate::base::text::listed;
use crate::export::sheet::{failed, guarded};
use crate::export::summary::write_facts;
use crate::export::{Export, Format};
use crate::syntax::print::letter_label;
use crate::weight::Weight;

/// A verdict on a line of its own, then the facts that there are, its alphabet and its reason.
fn write_verdict(
    (answer, verdict): (&impl Serialize, &str),
    facts: &[(&str, Option<String>)],
    (alphabet, reason): (&[String], &str),
    format: Format,
    out: &mut dyn Write,
) -> Result<()> {
    match format {
        Format::Json => return write_json(answer, out),
        Format::Summary => writeln!(out, "{verdict}")?,
        _ => return Err(format.only("a verdict", "summary or json")),
    }
    let letters = listed(alphabet.iter().map(|name| letter_label(name)), 26);
    let last = [("alphabet", if alphabet.is_empty() { "empty".into() } else { letters }), ("reason", reason.into())];
    write_facts(out, facts.iter().filter_map(|(name, fact)| Some((*name, fact.clone()?))).chain(last).collect())
}

impl Export for Equivalence {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let facts = [
            ("word", self.word.as_deref().map(shown)),
            ("left", self.left.as_ref().map(Weight::to_string)),
            ("right", self.right.as_ref().map(Weight::to_string)),
            ("weights", Some(self.weights.clone())),
        ];
        write_verdict((self, self.verdict.name()), &facts, (&self.alphabet, &self.reason), format, out)
    }
}

impl Export for Emptiness {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let facts = [
            ("word", self.word.as_deref().map(shown)),
            ("weight", self.weight.as_ref().map(Weight::to_string)),
            ("weights", Some(self.weights.clone())),
        ];
        write_verdict((self, self.verdict.name()), &facts, (&self.alphabet, &self.reason), format, out)
    }
}

impl Export for Inclusion {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let facts = [("word", self.word.as_deref().map(shown))];
        write_verdict((self, self.verdict.name()), &facts, (&self.alphabet, &self.reason), format, out)
    }
}

impl Export for Words {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Summary => {
                Ok(self.words.iter().try_for_each(|(word, weight)| writeln!(out, "{}\t{weight}", shown(word)))?)
            }
            Format::Json => {
                let words: Vec<_> = self
                    .words
                    .iter()
                    .map(|(word, weight)| serde_json::json!({"word": word, "weight": weight}))
                    .collect();
                let mut answer = serde_json::json!({"words": words, "stop": self.stop});
                if !self.warnings.is_empty() {
                    answer["warnings"] = self.warnings.clone().into();
                }
                write_json(&answer, out)
            }
            Format::Csv => {
                let mut table = csv::Writer::from_writer(out);
                table.write_record(["word", "weight"]).map_err(failed)?;
                self.words
                    .iter()
                    .try_for_each(|(word, weight)| {
                        table.write_record([&*guarded(word), &*guarded(&weight.to_string())])
                    })
                    .map_err(failed)?;
                Ok(table.flush()?)
            }
            _ => Err(format.only("a list of words", "summary, json or csv")),
        }
    }
}
