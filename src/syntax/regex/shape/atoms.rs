//! Characters, classes, escapes and anchors.

use std::sync::Arc;

use regex_syntax::hir::Look;

use super::Reader;
use crate::base::error::{Error, Result};
use crate::syntax::class::Ranges;
use crate::syntax::regex::escapes::{self, Escape};
use crate::syntax::regex::sets::{self, Flags};
use crate::syntax::regex::tree::Piece;

/// Each spelling after the backslash, with its meaning over Unicode and over ASCII.
const BOUNDARIES: [(&str, Look, Look); 11] = [
    ("A", Look::Start, Look::Start),
    ("z", Look::End, Look::End),
    ("Z", Look::End, Look::End),
    ("b{start}", Look::WordStartUnicode, Look::WordStartAscii),
    ("b{end}", Look::WordEndUnicode, Look::WordEndAscii),
    ("b{start-half}", Look::WordStartHalfUnicode, Look::WordStartHalfAscii),
    ("b{end-half}", Look::WordEndHalfUnicode, Look::WordEndHalfAscii),
    ("b", Look::WordUnicode, Look::WordAscii),
    ("B", Look::WordUnicodeNegate, Look::WordAsciiNegate),
    ("<", Look::WordStartUnicode, Look::WordStartAscii),
    (">", Look::WordEndUnicode, Look::WordEndAscii),
];

/// What a range takes while it is read: in the tree, twice in the table of nodes, and as two cuts.
const RANGE_BYTES: usize = 40;

impl Reader<'_, '_> {
    pub(super) fn atom(&mut self, c: char) -> Result<()> {
        let line = |looks: [Look; 3]| match (self.flags.is_multiline, self.flags.is_crlf) {
            (false, _) => Piece::Anchor(looks[0]),
            (true, false) => Piece::Anchor(looks[1]),
            (true, true) => Piece::Anchor(looks[2]),
        };
        match c {
            '^' => self.push_piece(line([Look::Start, Look::StartLF, Look::StartCRLF])),
            '$' => self.push_piece(line([Look::End, Look::EndLF, Look::EndCRLF])),
            '.' => self.set(".")?,
            '[' => self.class()?,
            '\\' => self.escape()?,
            _ => self.character(c)?,
        }
        Ok(())
    }

    pub(super) fn character(&mut self, c: char) -> Result<()> {
        if self.flags.ignores_case {
            return self.set(&sets::spelled(c));
        }
        self.push_piece(Piece::Character(c));
        Ok(())
    }

    /// The current token, which the `regex` crate spells so.
    fn set(&mut self, spelling: &str) -> Result<()> {
        self.shared_set(|reader| sets::characters(spelling, reader.flags)).map_err(|why| self.unreadable(why))?;
        self.poll()
    }

    /// Appends the current token. `characters` is asked only the first time that it is written.
    fn shared_set(&mut self, characters: impl FnOnce(&Self) -> Result<Arc<Ranges>, String>) -> Result<(), String> {
        let key = (&self.text[self.span()], self.flags);
        let id = match self.sets.get(&key) {
            Some(&id) => id,
            None => {
                let ranges = characters(self)?;
                self.ranges += ranges.len();
                self.tree.add(Piece::of_set(ranges), self.span())
            }
        };
        self.sets.insert(key, id);
        self.push(id, self.start);
        Ok(())
    }

    fn poll(&self) -> Result<()> {
        Ok(self.watch.check(self.ranges * RANGE_BYTES)?)
    }

    fn unreadable(&self, why: String) -> Error {
        let error = self.error(why);
        match &self.text[self.span()] {
            r"\N" => error.with_help("write the character itself, or its number as \\u{e9}"),
            r"\K" | r"\G" => error.with_help("remove it: a pattern always matches whole words"),
            r"\X" => error.with_help("a character with its accents is \\P{M}\\p{M}*"),
            "\\" => error.with_help("write \\\\ for the character"),
            written if written.len() == 2 => error.with_help("remove the backslash, or double it for the character"),
            _ => error,
        }
    }

    fn class(&mut self) -> Result<()> {
        let text = &self.text[self.start..];
        let mut refusal = None;
        if !self.has_flat_classes && !self.flags.has_ascii_classes {
            let (length, depth) = sets::nested_extent(text, self.flags.is_verbose);
            if let Some(length) = length {
                self.check_nesting((self.outer.len() + depth).saturating_sub(1))?;
                self.position = self.start + length;
                match self.shared_set(|reader| sets::characters(&text[..length], reader.flags)) {
                    Ok(()) => return self.check_class(&text[..length]),
                    Err(why) => refusal = Some((length, self.error(why))),
                }
            }
        }
        let Some((spelling, length)) = sets::flat_class(text, self.flags) else {
            let error = self.tree.error(self.start..self.start + 1, "this `[` is not closed");
            return Err(error.with_help(match text.starts_with("[^]") {
                true => "any character is written (?s:.)",
                false => "add `]`, or write \\[ for the character",
            }));
        };
        match refusal {
            // Operations on classes exist only where classes nest, so the other reading is not meant.
            Some((nested, error)) if ["&&", "--[", "--\\", "~~"].iter().any(|sign| text[..nested].contains(sign)) => {
                return Err(error);
            }
            Some((nested, _)) => self.has_flat_classes |= nested != length,
            None => self.has_flat_classes |= !self.flags.has_ascii_classes,
        }
        self.position = self.start + length;
        self.shared_set(|reader| sets::characters(&spelling, Flags { is_verbose: false, ..reader.flags }))
            .map_err(|why| self.error(why))?;
        self.poll()
    }

    /// Warns of a class that other tools read in another way.
    fn check_class(&mut self, written: &str) -> Result<()> {
        if sets::posix_length(written) == Some(written.len()) {
            self.warnings.add(self.span(), "is read as a list of characters", "a named class is written [[:alpha:]]");
        } else if self.flags.is_verbose && written.replace("\\ ", "").contains(' ') {
            self.warnings.add(
                self.span(),
                "is read without its blanks, under (?x)",
                "write a blank in a class as \\x20",
            );
        }
        self.poll()
    }

    fn escape(&mut self) -> Result<()> {
        if let Some(&(spelling, unicode, ascii)) = BOUNDARIES.iter().find(|(name, ..)| self.rest().starts_with(name)) {
            self.position += spelling.len();
            if matches!(spelling, "<" | ">") {
                let fix = "write < and > for the characters, or \\b{start} and \\b{end} for the boundaries";
                self.warnings.add(self.span(), "is read as the boundary of a word", fix);
            }
            let is_ascii = self.flags.is_ascii || self.flags.has_ascii_classes;
            self.push_piece(Piece::Anchor(if is_ascii { ascii } else { unicode }));
            return Ok(());
        }
        if let Some(name) = self.referenced_name()? {
            return self.reference(name);
        }
        if self.eat("Q") {
            while !self.eat("\\E")
                && let Some(c) = self.rest().chars().next()
            {
                (self.start, self.position) = (self.position, self.position + c.len_utf8());
                self.quoted(c)?;
            }
            return Ok(());
        }
        if self.eat("R") {
            let line_end = [('\n', '\r'), ('\u{85}', '\u{85}'), ('\u{2028}', '\u{2029}')];
            let pair = ['\r', '\n'].map(|c| self.tree.add(Piece::Character(c), self.span()));
            let ends = [Piece::Chain(pair.into()), Piece::Set(line_end.into())];
            let ends = ends.map(|piece| self.tree.add(piece, self.span()));
            self.push_piece(Piece::Choice(ends.into()));
            return Ok(());
        }
        let (escape, length) =
            escapes::read(&self.text[self.start..], self.flags.is_verbose, self.flags.has_ascii_classes);
        self.position = self.start + length;
        match escape {
            Escape::Character(c) => self.character(c),
            Escape::Coded(spelling) => self.set(spelling),
            Escape::Class(spelling) => self.set(&spelling),
        }
    }

    /// A character between `\Q` and `\E`, where a dot is not the set that it is elsewhere.
    fn quoted(&mut self, c: char) -> Result<()> {
        if c == '.' {
            self.push_piece(Piece::Character(c));
            return Ok(());
        }
        self.character(c)
    }

    /// The group that `\1`, `\k<name>` or `\g{-1}` names, if one of them is next.
    fn referenced_name(&mut self) -> Result<Option<String>> {
        if self.eat("g{-") {
            let back = self.name("}")?.parse().unwrap_or(usize::MAX);
            return Ok(Some((self.tree.groups.len() + 1).saturating_sub(back).to_string()));
        }
        for (opening, end) in [("k<", ">"), ("k{", "}"), ("k'", "'"), ("g{", "}")] {
            if self.eat(opening) {
                return Ok(Some(self.name(end)?.into()));
            }
        }
        match self.rest().as_bytes() {
            [b'g', b'<', ..] => {
                self.position += 2;
                return Err(self
                    .error("a call of a group has no meaning here")
                    .with_help("a back-reference is \\k<name>"));
            }
            [b'g', b'1'..=b'9', ..] => self.position += 1,
            // Three octal digits are a character.
            [b'1'..=b'7', b'0'..=b'7', b'0'..=b'7', ..] => return Ok(None),
            [b'1'..=b'9', ..] => {}
            _ => return Ok(None),
        }
        Ok(Some(self.skip_while(|c| c.is_ascii_digit()).into()))
    }
}
