//! A verdict on finiteness.

use std::io::Write;

use super::writing::{shown, write_json};
use crate::analysis::Finiteness;
use crate::base::error::Result;
use crate::export::summary::write_facts;
use crate::export::{Export, Format};

impl Export for Finiteness {
    fn write(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        match format {
            Format::Json => return write_json(self, out),
            Format::Summary => writeln!(out, "{}", self.verdict)?,
            _ => return Err(format.only("a verdict", "summary or json")),
        }
        let mut facts = self.setting.clone();
        facts.push(("reason", self.reason.clone()));
        facts.extend(
            [("prefix", &self.prefix), ("pump", &self.pump)]
                .into_iter()
                .filter_map(|(name, word)| Some((name, shown(word.as_ref()?)))),
        );
        facts.extend(self.coefficients.map(|law| ("coefficients", format!("the largest by depth is {law} (proved)"))));
        let powers: Vec<String> = self.examples.iter().map(|example| format!("n = {}", example.power)).collect();
        write_facts(
            out,
            facts
                .into_iter()
                .chain(powers.iter().map(String::as_str).zip(self.examples.iter().map(|example| example.term.clone())))
                .collect(),
        )
    }
}
