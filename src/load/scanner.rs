//! Steps through JSON of any length, one value at a time.

use std::io::{self, Read};

use serde::de::DeserializeOwned;

const BLOCK: usize = 1 << 18;

/// What is wrong, and after how many bytes.
pub(super) enum Fault {
    Io(io::Error),
    Cut(u64),
    Wrong(u64, String),
}

pub(super) struct Scanner<R> {
    source: R,
    buffer: Vec<u8>,
    /// The bytes that came before the buffer, and those of it that have been taken.
    dropped: u64,
    taken: usize,
}

impl<R: Read> Scanner<R> {
    pub(super) fn new(source: R) -> Self {
        Scanner { source, buffer: Vec::new(), dropped: 0, taken: 0 }
    }

    pub(super) fn offset(&self) -> u64 {
        self.dropped + self.taken as u64
    }

    /// Reads on, and says whether there was more. What is left doubles, so a long value is parsed few times.
    fn fill(&mut self) -> Result<bool, Fault> {
        self.buffer.drain(..self.taken);
        (self.dropped, self.taken) = (self.offset(), 0);
        let more = self.buffer.len().max(BLOCK) as u64;
        Ok(self.source.by_ref().take(more).read_to_end(&mut self.buffer).map_err(Fault::Io)? > 0)
    }

    /// Moves forward to `offset`.
    pub(super) fn go_to(&mut self, offset: u64) -> Result<(), Fault> {
        while offset > self.dropped + self.buffer.len() as u64 {
            self.taken = self.buffer.len();
            if !self.fill()? {
                return Err(Fault::Cut(self.offset()));
            }
        }
        self.taken = (offset - self.dropped) as usize;
        Ok(())
    }

    /// The next byte after any white space.
    pub(super) fn peek(&mut self) -> Result<Option<u8>, Fault> {
        loop {
            match self.buffer.get(self.taken) {
                Some(byte) if byte.is_ascii_whitespace() => self.taken += 1,
                Some(&byte) => return Ok(Some(byte)),
                None => {
                    if !self.fill()? {
                        return Ok(None);
                    }
                }
            }
        }
    }

    /// Takes one of `signs`.
    pub(super) fn sign(&mut self, signs: &str) -> Result<char, Fault> {
        let found = char::from(self.peek()?.ok_or(Fault::Cut(self.offset()))?);
        if !signs.contains(found) {
            let signs: Vec<_> = signs.chars().map(|sign| format!("`{sign}`")).collect();
            return Err(Fault::Wrong(self.offset(), format!("expected {}", signs.join(" or "))));
        }
        self.taken += 1;
        Ok(found)
    }

    /// Whether exactly these bytes come next.
    pub(super) fn starts_with(&mut self, bytes: &[u8]) -> Result<bool, Fault> {
        while self.buffer.len() - self.taken < bytes.len() && self.fill()? {}
        Ok(self.buffer[self.taken..].starts_with(bytes))
    }

    pub(super) fn value<T: DeserializeOwned>(&mut self) -> Result<T, Fault> {
        let mut has_more = true;
        loop {
            let rest = &self.buffer[self.taken..];
            let mut values = serde_json::Deserializer::from_slice(rest).into_iter();
            match values.next() {
                // A number may go on past the buffer.
                Some(Ok(value)) if values.byte_offset() < rest.len() || !has_more => {
                    self.taken += values.byte_offset();
                    return Ok(value);
                }
                Some(Err(error)) if !error.is_eof() => {
                    let lines = rest.split_inclusive(|&byte| byte == b'\n').take(error.line().saturating_sub(1));
                    let within = lines.map(<[u8]>::len).sum::<usize>() + error.column().saturating_sub(1);
                    let message = error.to_string();
                    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
                    return Err(Fault::Wrong(self.offset() + within as u64, cause.to_owned()));
                }
                _ if has_more => has_more = self.fill()?,
                _ => return Err(Fault::Cut(self.offset() + rest.len() as u64)),
            }
        }
    }
}
