//! Parentheses, their flags and names, and references to them.

use std::mem::replace;

use ahash::AHashMap;

use super::{Level, Reader};
use crate::base::error::Result;
use crate::base::text::clip;
use crate::syntax::letters::is_name_part;
use crate::syntax::regex::tree::{Group, Piece};

/// What may follow `(` elsewhere and has no meaning here, with its name and what to do instead.
const REFUSED: [(&[&str], &str, &str); 5] = [
    (
        &["?=", "?!", "?<=", "?<!"],
        "look-around",
        "with --syntax extended, write (?=A)B as A.*&B and (?!A)B as ~(A.*)&B",
    ),
    (&["?>"], "an atomic group", "no match has priority here, so write (?:…)"),
    (&["?("], "a conditional", "write out the two alternatives"),
    (&["?|"], "a branch reset", "write (?:…), and give the groups the same name"),
    (&["?P>", "?&", "?0", "?1", "?2", "?3", "?+"], "a call of a group", "write the group out again"),
];

impl<'a> Reader<'a, '_> {
    pub(super) fn open(&mut self) -> Result<()> {
        self.check_nesting(self.outer.len())?;
        self.skip_space();
        let outer_flags = self.flags;
        let mut name = None;
        let is_capturing = if self.rest().starts_with('?') {
            if let Some((_, what, fix)) =
                REFUSED.iter().find(|(openings, ..)| openings.iter().any(|text| self.eat(text)))
            {
                return Err(self.error(format!("{what} has no meaning here")).with_help(*fix));
            }
            if self.rest().starts_with("?R)") && self.start > 0 {
                let fix = "no pattern may call itself; to set the flag, put it first";
                self.warnings.add(self.start..self.position + 3, "is read as the flag for CRLF line ends", fix);
            }
            if self.eat("?#") {
                self.skip_while(|c| c != ')');
                return self
                    .bump()
                    .map(drop)
                    .ok_or_else(|| self.error("this comment is not closed").with_help("add `)`"));
            } else if self.eat("?P=") {
                let name = self.name(")")?;
                return self.reference(name.into());
            } else if self.eat("?P<") || self.eat("?<") {
                name = Some(self.group_name(">")?);
            } else if self.eat("?'") {
                name = Some(self.group_name("'")?);
            } else if self.read_flags()? == ')' {
                self.level.last_start = None;
                return Ok(());
            }
            name.is_some()
        } else {
            true
        };
        let group = is_capturing.then(|| {
            self.tree.groups.push(Group { name, is_referenced: false });
            self.tree.groups.len() - 1
        });
        let level =
            Level { start: self.start, part_starts: [self.position; 3], group, outer_flags, ..Level::default() };
        self.outer.push(replace(&mut self.level, level));
        Ok(())
    }

    pub(super) fn close(&mut self) -> Result<()> {
        let Some(outer) = self.outer.pop() else {
            return Err(self.error("this `)` closes nothing").with_help("add its `(`, or write \\) for the character"));
        };
        let inner = self.end_level()?;
        let Level { start, group, outer_flags, .. } = replace(&mut self.level, outer);
        self.flags = outer_flags;
        let id = group.map_or(inner, |number| self.tree.add(Piece::Group(number, inner), start..self.position));
        self.push(id, start);
        Ok(())
    }

    /// Reads `?im-s` and the `:` or `)` that ends it.
    fn read_flags(&mut self) -> Result<char> {
        self.position += 1;
        let (mut is_on, first) = (true, self.position);
        loop {
            let flag = match self.bump() {
                Some('i') => &mut self.flags.ignores_case,
                Some('m') => &mut self.flags.is_multiline,
                Some('s') => &mut self.flags.dot_takes_newline,
                Some('R') => &mut self.flags.is_crlf,
                Some('x') => &mut self.flags.is_verbose,
                Some('a') => &mut self.flags.has_ascii_classes,
                Some('u') => {
                    (self.flags.is_ascii, self.flags.has_ascii_classes) = (!is_on, false);
                    continue;
                }
                // Laziness and repeated names change no whole match.
                Some('U' | 'J') => continue,
                Some('-') if is_on && !self.rest().starts_with([':', ')']) => {
                    is_on = false;
                    continue;
                }
                Some(_) if self.text[first..self.position] == *")" => break,
                Some(':' | ')') if self.flags.has_ascii_classes && self.flags.ignores_case => {
                    return Err(self.error("the flags `a` and `i` are not read together").with_help("write (?i-u)"));
                }
                Some(end @ (':' | ')')) => return Ok(end),
                _ => break,
            };
            *flag = is_on;
        }
        Err(self
            .error("these flags are unknown")
            .with_help("the flags are i, m, s, x, u, a, R and U, as in (?i) or (?i:…)"))
    }

    /// Reads a name or a number, and the sign that ends it.
    pub(super) fn name(&mut self, end: &str) -> Result<&'a str> {
        let name = self.skip_while(is_name_part);
        if name.is_empty() || !self.eat(end) {
            let help = format!("write letters, digits or `_`, and then `{end}`");
            return Err(self.error("this is not the name of a group").with_help(help));
        }
        Ok(name)
    }

    fn group_name(&mut self, end: &str) -> Result<&'a str> {
        let name = self.name(end)?;
        if name.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(self.error("this group's name starts with a digit").with_help("start it with a letter"));
        }
        Ok(name)
    }

    pub(super) fn reference(&mut self, name: String) -> Result<()> {
        if self.flags.ignores_case {
            return Err(self
                .error("a back-reference cannot ignore case")
                .with_help("write (?-i:\\1) to ask for the very same characters"));
        }
        self.references.push((self.tree.len(), name));
        self.push_piece(Piece::Reference(0));
        Ok(())
    }

    pub(super) fn link_references(&mut self) -> Result<()> {
        if self.references.is_empty() {
            return Ok(());
        }
        let groups = self.tree.groups.iter().enumerate();
        let named: AHashMap<&str, usize> = groups.filter_map(|(number, group)| Some((group.name?, number))).collect();
        for (id, name) in &self.references {
            let number = name.parse::<usize>().map_or_else(|_| named.get(&**name).copied(), |n| n.checked_sub(1));
            let Some(number) = number.filter(|&number| number < self.tree.groups.len()) else {
                let message =
                    format!("this back-reference names the group {}, which the pattern lacks", clip(name, 40));
                return Err(self
                    .tree
                    .error(self.tree.span(*id), message)
                    .with_help("groups count from 1, by their `(`"));
            };
            self.tree.groups[number].is_referenced = true;
            self.tree[*id] = Piece::Reference(number);
        }
        Ok(())
    }
}
