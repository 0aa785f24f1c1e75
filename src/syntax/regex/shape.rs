//! Reads the shape of a pattern, on an explicit stack. From the loosest: `|`, `&`, a chain, repeats, `~`.

mod atoms;
mod groups;

use std::mem::take;
use std::ops::Range;
use std::sync::Arc;

use ahash::AHashMap;

use super::sets::Flags;
use super::slips;
use super::tree::{Id, Piece, Tree};
use crate::base::bounds::{self, NESTING};
use crate::base::error::{Error, Result};
use crate::base::limits::Watch;
use crate::syntax::warnings::Warnings;

/// What has been read inside one pair of parentheses.
#[derive(Default)]
struct Level {
    start: usize,
    /// Where the current chain, the current alternative and the first one start.
    part_starts: [usize; 3],
    group: Option<usize>,
    outer_flags: Flags,
    alternatives: Vec<Id>,
    conjuncts: Vec<Id>,
    chain: Vec<Id>,
    /// Where the last piece of the chain starts, if a repeat may follow it.
    last_start: Option<usize>,
    /// The places of the `~` that await their operand.
    complements: Vec<usize>,
}

struct Reader<'a, 'b> {
    text: &'a str,
    tree: Tree<'a>,
    warnings: &'b mut Warnings<'a>,
    watch: &'b Watch,
    is_extended: bool,
    /// Whether the text has the signs of a URL's query or an HTML entity, where `&` is a character.
    is_query: bool,
    /// Whether a class has shown that `[` is a member of classes here, as in PCRE.
    has_flat_classes: bool,
    /// The current token lies from `start` to `position`.
    start: usize,
    position: usize,
    flags: Flags,
    level: Level,
    outer: Vec<Level>,
    sets: AHashMap<(&'a str, Flags), Id>,
    /// The ranges of all those sets.
    ranges: usize,
    /// Each reference with the name or number that it gives. The group may come later.
    references: Vec<(Id, String)>,
}

pub(super) fn read<'a>(
    text: &'a Arc<str>,
    is_extended: bool,
    warnings: &mut Warnings<'a>,
    watch: &Watch,
) -> Result<(Tree<'a>, Id)> {
    let mut reader = Reader {
        text,
        tree: Tree::new(text),
        warnings,
        watch,
        is_extended,
        is_query: text.contains(['=', ';']),
        has_flat_classes: false,
        start: 0,
        position: 0,
        flags: Flags::default(),
        level: Level::default(),
        outer: Vec::new(),
        sets: AHashMap::new(),
        ranges: 0,
        references: Vec::new(),
    };
    let root = reader.run()?;
    reader.link_references()?;
    Ok((reader.tree, root))
}

impl<'a> Reader<'a, '_> {
    fn run(&mut self) -> Result<Id> {
        loop {
            self.skip_space();
            self.start = self.position;
            let Some(c) = self.bump() else { break };
            match c {
                '(' => self.open()?,
                ')' => self.close()?,
                '|' => self.end_alternative()?,
                '&' if self.is_extended => self.end_conjunct()?,
                '~' if self.is_extended => {
                    self.check_nesting(self.level.complements.len())?;
                    self.level.complements.push(self.start);
                    self.level.last_start = None;
                }
                '*' => self.repeat(Piece::Star)?,
                '+' => self.repeat(|inner| Piece::Repeat { inner, min: 1, max: None })?,
                '?' => self.repeat(|inner| Piece::Repeat { inner, min: 0, max: Some(1) })?,
                '{' => self.brace()?,
                '&' | '~' => {
                    slips::in_sign(self.text, self.start, self.is_query, self.warnings);
                    self.character(c)?;
                }
                _ => self.atom(c)?,
            }
        }
        if !self.outer.is_empty() {
            return Err(self
                .tree
                .error(self.level.start..self.level.start + 1, "this `(` is not closed")
                .with_help("add `)`, or write \\( for the character"));
        }
        self.end_level()
    }

    fn span(&self) -> Range<usize> {
        self.start..self.position
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn error(&self, message: impl Into<String>) -> Error {
        self.tree.error(self.span(), message)
    }

    fn bump(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.position += c.len_utf8())
    }

    fn eat(&mut self, signs: &str) -> bool {
        let found = self.rest().starts_with(signs);
        self.position += if found { signs.len() } else { 0 };
        found
    }

    fn skip_while(&mut self, test: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !test(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// Skips the blanks and comments of `(?x)`.
    fn skip_space(&mut self) {
        while self.flags.is_verbose {
            self.skip_while(char::is_whitespace);
            if !self.eat("#") {
                break;
            }
            self.skip_while(|c| c != '\n');
        }
    }

    fn check_nesting(&self, depth: usize) -> Result<()> {
        if depth < NESTING {
            return Ok(());
        }
        Err(bounds::exceeded("the nesting", NESTING, "levels").at(self.tree.text, self.start..self.start + 1))
    }

    /// Appends what was written from `start` to here.
    fn push(&mut self, mut id: Id, mut start: usize) {
        while let Some(sign) = self.level.complements.pop() {
            (id, start) = (self.tree.add(Piece::Not(id), sign..self.position), sign);
        }
        self.level.chain.push(id);
        self.level.last_start = Some(start);
    }

    fn push_piece(&mut self, piece: Piece) {
        let id = self.tree.add(piece, self.span());
        self.push(id, self.start);
    }

    fn repeat(&mut self, make: impl FnOnce(Id) -> Piece) -> Result<()> {
        let (Some(start), Some(inner)) = (self.level.last_start, self.level.chain.pop()) else {
            let sign = &self.text[self.start..=self.start];
            return Err(self.error(format!("`{sign}` has nothing to repeat")).with_help(match sign {
                "*" => "any text is written .*, and the character \\*".into(),
                _ => format!("write \\{sign} for the character"),
            }));
        };
        if matches!(self.tree[inner], Piece::Not(_)) && self.tree.span(inner).start == start {
            self.warnings.add(self.span(), "repeats the complement", "write ~(E*) or (~E)* to say which is meant");
        }
        if matches!(self.tree[inner], Piece::Anchor(_)) && self.text[start..].starts_with(['^', '$']) {
            self.warnings.add(start..self.position, "repeats an anchor", slips::NO_ANCHOR);
        }
        // A lazy repeat matches the same whole words.
        if !self.eat("?") && self.rest().starts_with('+') {
            let fix = "no match has priority here, so leave out the `+` of a possessive repeat, or write (?:E*)+";
            self.warnings.add(self.start..self.position + 1, "is read as a repeat of a repeat", fix);
        }
        let id = self.tree.add(make(inner), start..self.position);
        self.level.chain.push(id);
        Ok(())
    }

    /// A `{` that starts no count is a character.
    fn brace(&mut self) -> Result<()> {
        let min = self.count();
        let max = if self.eat(",") { Some(self.count()) } else { min.map(Some) };
        let Some(max) = max.filter(|_| self.eat("}")) else {
            self.position = self.start + 1;
            if self.level.last_start.is_some() && (min.is_some() || self.rest().starts_with("n}")) {
                let fix = "a repeat is written E{3}, E{2,5} or E{2,}, and the character \\{";
                self.warnings.add(self.span(), "starts no repeat count, and is read as a character", fix);
            }
            return self.character('{');
        };
        let min = min.unwrap_or(0);
        if max.is_some_and(|max| max < min) {
            return Err(self.error("the repeat's upper count is below its lower one").with_help("swap them"));
        }
        self.skip_space();
        self.repeat(|inner| Piece::Repeat { inner, min, max })
    }

    fn count(&mut self) -> Option<u32> {
        let mut count = None;
        self.skip_while(char::is_whitespace);
        self.skip_space();
        while let Some(digit) = self.rest().chars().next().and_then(|c| c.to_digit(10)) {
            count = Some(count.unwrap_or(0u32).saturating_mul(10).saturating_add(digit));
            self.position += 1;
            self.skip_space();
        }
        self.skip_while(char::is_whitespace);
        count
    }

    /// Ends a part before the current token. `rank` is its index in [`Level::part_starts`].
    fn join(&mut self, parts: Vec<Id>, rank: usize, make: fn(Vec<Id>) -> Piece) -> Id {
        self.tree.join(parts, self.level.part_starts[rank]..self.start, make)
    }

    fn end_chain(&mut self) -> Result<Id> {
        if let Some(&sign) = self.level.complements.last() {
            let error = self.tree.error(sign..sign + 1, "an expression is missing after `~`");
            return Err(error.with_help("add one, or write \\~ for the character"));
        }
        self.level.last_start = None;
        let chain = take(&mut self.level.chain);
        slips::in_chain(&self.tree, &chain, self.warnings);
        let chain = self.join(chain, 0, Piece::Chain);
        self.level.part_starts[0] = self.position;
        Ok(chain)
    }

    fn end_conjunct(&mut self) -> Result<()> {
        if self.level.chain.is_empty() && self.level.complements.is_empty() {
            let error = self.error("`&` needs an expression on each side");
            return Err(error.with_help("the empty word is written (), and the character \\&"));
        }
        self.end_chain().map(|chain| self.level.conjuncts.push(chain))
    }

    fn end_alternative(&mut self) -> Result<()> {
        let alternative = if self.level.conjuncts.is_empty() {
            self.end_chain()?
        } else {
            self.end_conjunct()?;
            let conjuncts = take(&mut self.level.conjuncts);
            self.join(conjuncts, 1, Piece::All)
        };
        self.level.alternatives.push(alternative);
        self.level.part_starts[1] = self.position;
        Ok(())
    }

    fn end_level(&mut self) -> Result<Id> {
        self.end_alternative()?;
        let alternatives = take(&mut self.level.alternatives);
        Ok(self.join(alternatives, 2, Piece::Choice))
    }
}
