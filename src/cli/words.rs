//! The words that a command is given. The doc comments here are the text of `--help`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use derivata::Alphabet;
use derivata::file::{self, Encoding};

use crate::output::{Output, warn};
use crate::{Failure, Result};

#[derive(Args)]
pub(crate) struct WordArgs {
    /// The words; '' is the empty word
    pub(crate) word: Vec<String>,
    /// Also take the words of this file: one a line, or the output of `words`; - is standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) words: Option<PathBuf>,
}

pub(crate) struct Word {
    pub(crate) text: String,
    /// Where it stands in the file.
    line: Option<usize>,
}

impl WordArgs {
    pub(crate) fn read(
        &self,
        given: Vec<String>,
        alphabet: &Alphabet,
        encoding: Option<Encoding>,
    ) -> Result<Vec<Word>> {
        let mut words: Vec<Word> = given.into_iter().map(|text| Word { text, line: None }).collect();
        if let Some(path) = &self.words {
            let read = file::read_words(path, alphabet, encoding)?;
            warn(&read.warnings);
            words.extend(read.value.into_iter().map(|(line, text)| Word { text, line: Some(line) }));
        }
        if words.is_empty() {
            let help = "add words after the expression, or --words FILE; '' is the empty word";
            return Err(Failure::new("there is no word", help));
        }
        Ok(words)
    }

    /// Writes the answer for each word. An error names the line of its word.
    pub(crate) fn answer(
        &self,
        words: &[Word],
        output: &Output,
        mut write: impl FnMut(&str, &mut dyn Write) -> derivata::Result<()>,
    ) -> Result<()> {
        let mut reached = None;
        let written = output.write(|out| {
            words.iter().try_for_each(|word| {
                write(&word.text, out)
                    .inspect_err(|error| reached = word.line.filter(|_| error.kind() != derivata::ErrorKind::Io))
            })
        });
        written.map_err(|failure| match reached.zip(self.words.as_ref()) {
            Some((line, path)) => failure.within(format_args!("{}, line {line}", path.display())),
            None => failure,
        })
    }
}
