//! Comparisons and lists of words.

use std::io::Write;

use super::writing::{shown, write_json};
use crate::analysis::{Equivalence, Words};
use crate::base::error::Result;
use crate::export::sheet::{failed, guarded};
use crate::export::summary::write_facts;
use crate::export::{Export, Format};

impl Export for Equivalence {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Json => return write_json(self, out),
            Format::Summary => writeln!(out, "{}", self.verdict)?,
            _ => return Err(format.only("a verdict", "summary or json")),
        }
        let mut facts: Vec<_> = self.word.iter().map(|word| ("word", shown(word))).collect();
        facts.extend(
            [("left", &self.left), ("right", &self.right)]
                .into_iter()
                .filter_map(|(side, weight)| Some((side, weight.as_ref()?.to_string()))),
        );
        facts.extend([("weights", self.weights.clone()), ("reason", self.reason.clone())]);
        write_facts(out, facts)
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
                write_json(&serde_json::json!({"words": words, "stop": self.stop}), out)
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
