//! The numbered lines of a text, and the CSV records that they make.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use csv_core::ReadFieldResult;

use crate::base::bounds::TEXT_BYTES;

/// A quoted cell may go on for this many lines. Past them, its quote is taken for a mistake.
const LONGEST_RECORD: usize = 200;

pub(super) struct Line {
    pub(super) number: usize,
    /// Cut a little past the longest expression.
    pub(super) text: String,
}

pub(super) struct Lines<R> {
    reader: R,
    count: usize,
    put_back: VecDeque<Line>,
}

impl<R: BufRead> Lines<R> {
    pub(super) fn new(reader: R) -> Self {
        Lines { reader, count: 0, put_back: VecDeque::new() }
    }

    pub(super) fn next(&mut self) -> io::Result<Option<Line>> {
        if let Some(line) = self.put_back.pop_front() {
            return Ok(Some(line));
        }
        let mut bytes = Vec::new();
        if self.reader.by_ref().take(TEXT_BYTES as u64 + 8).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(None);
        }
        if bytes.pop_if(|last| *last == b'\n').is_none() {
            self.reader.skip_until(b'\n')?;
        }
        self.count += 1;
        let text =
            String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(Some(Line { number: self.count, text }))
    }

    /// The cells of the record that starts with `first`. It is `None` if a quote is never closed, or closes
    /// on a later line with the wrong number of cells; those lines are then read again.
    pub(super) fn record(
        &mut self,
        first: &str,
        splitter: &mut Splitter,
        width: usize,
    ) -> io::Result<Option<Vec<String>>> {
        if let Some(cells) = splitter.start(first) {
            return Ok(Some(cells));
        }
        let mut taken = Vec::new();
        while taken.len() < LONGEST_RECORD
            && let Some(line) = self.next()?
        {
            let cells = splitter.go_on(&line.text);
            taken.push(line);
            match cells {
                Some(cells) if cells.len() == width => return Ok(Some(cells)),
                Some(_) => break,
                None => {}
            }
        }
        taken.into_iter().rev().for_each(|line| self.put_back.push_front(line));
        Ok(None)
    }
}

/// Cuts lines into cells.
pub(super) struct Splitter {
    reader: Box<csv_core::Reader>,
    cells: Vec<String>,
    cell: Vec<u8>,
}

impl Splitter {
    pub(super) fn new(delimiter: u8) -> Self {
        Splitter {
            reader: Box::new(csv_core::ReaderBuilder::new().delimiter(delimiter).build()),
            cells: Vec::new(),
            cell: Vec::new(),
        }
    }

    /// The cells of a line that is not empty, unless it ends inside quotes.
    pub(super) fn start(&mut self, line: &str) -> Option<Vec<String>> {
        self.reader.reset();
        self.cells.clear();
        self.cell.clear();
        self.go_on(line)
    }

    fn go_on(&mut self, line: &str) -> Option<Vec<String>> {
        let mut block = [0; 256];
        for mut rest in [line.as_bytes(), b"\n"] {
            while !rest.is_empty() {
                let (result, read, written) = self.reader.read_field(rest, &mut block);
                self.cell.extend(&block[..written]);
                rest = &rest[read..];
                if let ReadFieldResult::Field { record_end } = result {
                    self.cells.push(String::from_utf8_lossy(&std::mem::take(&mut self.cell)).into_owned());
                    if record_end {
                        return Some(std::mem::take(&mut self.cells));
                    }
                }
            }
        }
        None
    }
}
