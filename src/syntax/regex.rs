//! Reads the `regex` crate's notation.
//!
//! The shape comes from the syntax tree, because `regex-syntax` factors and merges alternatives when it
//! translates them, which would change weights and derived terms. Only the leaves are translated.

use std::ops::Range;
use std::sync::Arc;

use ahash::AHashMap;
use regex_syntax::ast::{self, AssertionKind, Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, HirKind};

use super::{Expr, ExprBuilder, Node, NodeId, Syntax, class};
use crate::base::bounds::{self, NESTING};
use crate::base::error::{Error, ErrorKind, Result};

/// The syntax tree takes some hundred bytes a character, so patterns get a tighter limit on text.
const PATTERN_BYTES: usize = 2 << 20;

pub(super) fn parse(text: &Arc<str>) -> Result<Expr> {
    if text.len() > PATTERN_BYTES {
        return Err(bounds::exceeded("the pattern", PATTERN_BYTES >> 20, "MiB of text"));
    }
    check_nesting(text)?;
    let tree = ast::parse::ParserBuilder::new().nest_limit(4 * NESTING as u32).build().parse(text);
    let tree = tree.map_err(|error| {
        let (kind, message) = match error.kind() {
            kind if *kind == ast::ErrorKind::UnsupportedBackreference
                || text[error.span().start.offset..].starts_with("\\k<") =>
            {
                (ErrorKind::Syntax, "a back-reference has no meaning in a regular series".into())
            }
            ast::ErrorKind::UnsupportedLookAround => (ErrorKind::Syntax, "look-around has no meaning here".into()),
            ast::ErrorKind::DecimalInvalid => {
                return bounds::exceeded("the repeat count", bounds::REPEAT, "repeats").at(text, range(error.span()));
            }
            other @ ast::ErrorKind::NestLimitExceeded(_) => (ErrorKind::TooLarge, other.to_string()),
            other => (ErrorKind::Syntax, other.to_string()),
        };
        Error::new(kind, message).at(text, range(error.span()))
    })?;
    let reader = Reader {
        text,
        builder: ExprBuilder::new(text, Syntax::Regex),
        parts: Vec::new(),
        flags: Flags::default(),
        outer_flags: Vec::new(),
        leaves: AHashMap::new(),
        harmless: harmless_anchors(&tree),
    };
    ast::visit(&tree, reader)
}

/// `regex-syntax` checks its own limit only after it has built the whole tree.
fn check_nesting(text: &Arc<str>) -> Result<()> {
    let (mut groups, mut classes, mut escaped) = (0usize, 0usize, false);
    for (place, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => {}
            b'[' => classes += 1,
            b']' => classes = classes.saturating_sub(1),
            b'(' if classes == 0 => groups += 1,
            b')' if classes == 0 => groups = groups.saturating_sub(1),
            _ => {}
        }
        escaped = !escaped && byte == b'\\';
        if groups + classes > NESTING {
            return Err(bounds::exceeded("the nesting", NESTING, "levels").at(text, place..place + 1));
        }
    }
    Ok(())
}

fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// Where `^` and `$` stand at the very ends of the pattern. Words match whole, so those always hold.
fn harmless_anchors(tree: &Ast) -> Vec<usize> {
    let mut found = Vec::new();
    let mut pending = vec![(tree, true), (tree, false)];
    while let Some((ast, at_start)) = pending.pop() {
        match ast {
            Ast::Assertion(assertion) => match (&assertion.kind, at_start) {
                (AssertionKind::StartLine | AssertionKind::StartText, true)
                | (AssertionKind::EndLine | AssertionKind::EndText, false) => found.push(assertion.span.start.offset),
                _ => {}
            },
            Ast::Group(group) => pending.push((&group.ast, at_start)),
            Ast::Alternation(choice) => pending.extend(choice.asts.iter().map(|ast| (ast, at_start))),
            Ast::Concat(chain) => {
                let mut parts = chain.asts.iter().filter(|ast| !matches!(ast, Ast::Flags(_)));
                pending.extend(if at_start { parts.next() } else { parts.next_back() }.map(|ast| (ast, at_start)));
            }
            _ => {}
        }
    }
    found.sort_unstable();
    found
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Flags {
    ignore_case: bool,
    dot_takes_newline: bool,
    crlf: bool,
    ascii: bool,
}

impl Flags {
    fn set(&mut self, flags: &ast::Flags) {
        self.ignore_case = flags.flag_state(Flag::CaseInsensitive).unwrap_or(self.ignore_case);
        self.dot_takes_newline = flags.flag_state(Flag::DotMatchesNewLine).unwrap_or(self.dot_takes_newline);
        self.crlf = flags.flag_state(Flag::CRLF).unwrap_or(self.crlf);
        self.ascii = !flags.flag_state(Flag::Unicode).unwrap_or(!self.ascii);
    }
}

struct Reader<'a> {
    text: &'a Arc<str>,
    builder: ExprBuilder,
    /// The finished parts that await their parent. A change of flags is `None`.
    parts: Vec<Option<NodeId>>,
    flags: Flags,
    outer_flags: Vec<Flags>,
    leaves: AHashMap<(&'a str, Flags), NodeId>,
    harmless: Vec<usize>,
}

impl Reader<'_> {
    fn leaf(&mut self, ast: &Ast) -> Result<NodeId> {
        let span = range(ast.span());
        let key = (&self.text[span.clone()], self.flags);
        // Under `(?x)` the same text with blanks in it may be another class.
        if let Some(&id) = self.leaves.get(&key).filter(|_| !key.0.contains(char::is_whitespace)) {
            return Ok(id);
        }
        let Flags { ignore_case, dot_takes_newline, crlf, ascii } = self.flags;
        let mut translator = TranslatorBuilder::new()
            .case_insensitive(ignore_case)
            .dot_matches_new_line(dot_takes_newline)
            .crlf(crlf)
            .unicode(!ascii)
            .build();
        let hir = translator.translate(if ascii { self.text } else { "" }, ast).map_err(|error| {
            Error::new(ErrorKind::Syntax, error.kind().to_string()).at(self.text, range(error.span()))
        })?;
        let node = match hir.kind() {
            HirKind::Literal(literal) => Node::Letter(String::from_utf8_lossy(&literal.0).into()),
            HirKind::Class(Class::Unicode(class)) => Node::Class(class::ranges_of(class)),
            HirKind::Class(Class::Bytes(class)) if !class.ranges().is_empty() => {
                Node::Class(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
            }
            _ => Node::Zero,
        };
        let id = self.builder.add(node, span)?;
        self.leaves.insert(key, id);
        Ok(id)
    }

    /// Takes the last `count` parts. A change of flags that stands alone is the empty word.
    fn take(&mut self, count: usize, span: &Range<usize>) -> Result<Vec<NodeId>> {
        let parts = self.parts.split_off(self.parts.len() - count);
        parts.into_iter().map(|part| part.map_or_else(|| self.builder.add(Node::One, span.clone()), Ok)).collect()
    }
}

impl ast::Visitor for Reader<'_> {
    type Output = Expr;
    type Err = Error;

    fn visit_pre(&mut self, ast: &Ast) -> Result<()> {
        match ast {
            Ast::Flags(set) => self.flags.set(&set.flags),
            Ast::Group(group) => {
                self.outer_flags.push(self.flags);
                group.flags().into_iter().for_each(|flags| self.flags.set(flags));
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<()> {
        let span = range(ast.span());
        let part = match ast {
            Ast::Empty(_) | Ast::Flags(_) => None,
            Ast::Assertion(_) if self.harmless.binary_search(&span.start).is_ok() => None,
            Ast::Assertion(_) => {
                let written = &self.text[span.clone()];
                let what = if written.starts_with(r"\b") || [r"\B", r"\<", r"\>"].contains(&written) {
                    "word boundary"
                } else {
                    "inner anchor"
                };
                return Err(Error::new(
                    ErrorKind::Syntax,
                    format!("the {what} `{written}` is look-around, which has no meaning here"),
                )
                .at(self.text, span)
                .with_help("remove it: a pattern always matches whole words"));
            }
            Ast::Literal(_) | Ast::Dot(_) | Ast::ClassUnicode(_) | Ast::ClassPerl(_) | Ast::ClassBracketed(_) => {
                Some(self.leaf(ast)?)
            }
            Ast::Group(_) => {
                self.flags = self.outer_flags.pop().unwrap_or_default();
                return Ok(());
            }
            Ast::Repetition(repetition) => {
                let inner = self.take(1, &span)?[0];
                let repeat = |min, max| Node::Repeat { inner, min, max };
                let node = match repetition.op.kind {
                    RepetitionKind::ZeroOrMore => Node::Star(inner),
                    RepetitionKind::ZeroOrOne => repeat(0, Some(1)),
                    RepetitionKind::OneOrMore => repeat(1, None),
                    RepetitionKind::Range(RepetitionRange::Exactly(count)) => repeat(count, Some(count)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(min)) => repeat(min, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => repeat(min, Some(max)),
                };
                Some(self.builder.add(node, span)?)
            }
            Ast::Alternation(choice) => {
                let summands = self.take(choice.asts.len(), &span)?;
                Some(self.builder.join(&summands, span, Node::Sum)?)
            }
            Ast::Concat(chain) => {
                let factors: Vec<NodeId> = self.parts.drain(self.parts.len() - chain.asts.len()..).flatten().collect();
                (!factors.is_empty()).then(|| self.builder.join(&factors, span, Node::Product)).transpose()?
            }
        };
        self.parts.push(part);
        Ok(())
    }

    fn finish(mut self) -> Result<Expr> {
        self.take(1, &(0..self.text.len()))?;
        Ok(self.builder.finish())
    }
}
