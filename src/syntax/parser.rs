//! Parses the monadic syntax by operator precedence, on explicit stacks.

use std::ops::Range;
use std::sync::Arc;

use super::lexer::{Lexer, TRY_REGEX, Token};
use super::{Alphabet, Expr, ExprBuilder, Node, NodeId, Syntax};
use crate::base::bounds::{self, NESTING, SYMBOLS};
use crate::base::error::{Error, ErrorKind, Result};

/// The operators that take a list of operands, tightest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Chain {
    Product,
    And,
    Sum,
    Implies,
}

const CHAINS: [Chain; 4] = [Chain::Product, Chain::And, Chain::Sum, Chain::Implies];

enum Opener<'a> {
    Start,
    Parenthesis,
    Call(&'a str),
    /// `E And (`: the infix operator, unless a comma shows it to be a call.
    InfixAnd,
}

/// An open parenthesis. Its operands lie on the parser's stack, the tighter chains on top.
struct Group<'a> {
    opener: Opener<'a>,
    span: Range<usize>,
    first_argument: usize,
    chain_starts: [usize; 4],
    first_prefix: usize,
}

enum Prefix {
    Not,
    Weight(String),
}

struct Parser<'a> {
    text: &'a Arc<str>,
    lexer: Lexer<'a>,
    builder: ExprBuilder,
    operands: Vec<NodeId>,
    /// Where each operand starts.
    starts: Vec<usize>,
    /// Where the last operand ends.
    end: usize,
    prefixes: Vec<(Prefix, usize)>,
    group: Group<'a>,
    outer: Vec<Group<'a>>,
    class_letters: u64,
}

pub(super) fn parse(text: &Arc<str>, alphabet: Option<&Alphabet>) -> Result<Expr> {
    let group = Group { opener: Opener::Start, span: 0..0, first_argument: 0, chain_starts: [0; 4], first_prefix: 0 };
    let mut parser = Parser {
        text,
        lexer: Lexer::new(text, alphabet),
        builder: ExprBuilder::new(text, Syntax::Monadic),
        operands: Vec::with_capacity(32),
        starts: Vec::with_capacity(32),
        end: 0,
        prefixes: Vec::new(),
        group,
        outer: Vec::new(),
        class_letters: 0,
    };
    parser.run()?;
    Ok(parser.builder.finish())
}

impl<'a> Parser<'a> {
    fn run(&mut self) -> Result<()> {
        let mut has_operand = false;
        let mut previous = 0..0;
        loop {
            let token = self.lexer.next()?;
            has_operand = match token {
                Token::End if has_operand => return self.finish(),
                _ if has_operand => self.after_operand(token)?,
                _ => self.operand(token, previous)?,
            };
            previous = self.lexer.span();
        }
    }

    /// Takes a token where an operand must start. Says whether one is now complete.
    fn operand(&mut self, token: Token<'a>, previous: Range<usize>) -> Result<bool> {
        let span = self.lexer.span();
        let id = match token {
            Token::Zero => self.builder.add(Node::Zero, span.clone())?,
            Token::One => self.builder.add(Node::One, span.clone())?,
            Token::Letter(name) => self.builder.letter(&name, span.clone())?,
            Token::Letters(ranges) => self.letters(ranges.into_iter().flatten().collect())?,
            Token::Not => return self.prefix(Prefix::Not),
            Token::LeftWeight(weight) => return self.prefix(Prefix::Weight(weight)),
            Token::Open => return self.open(Opener::Parenthesis),
            Token::Call(name) => return self.open(Opener::Call(name)),
            _ => return Err(self.missing_operand(&token, previous)),
        };
        self.operands.push(id);
        self.starts.push(span.start);
        self.end = span.end;
        self.apply_prefixes(false)?;
        Ok(true)
    }

    fn after_operand(&mut self, token: Token<'a>) -> Result<bool> {
        match token {
            Token::Star => return self.postfix(Node::Star),
            Token::Repeat(min, max) => return self.postfix(|inner| Node::Repeat { inner, min, max }),
            _ => self.apply_prefixes(true)?,
        }
        match token {
            Token::RightWeight(weight) => return self.postfix(|inner| Node::RightWeight(inner, weight.into())),
            Token::Close => return self.close(),
            Token::Dot => {}
            Token::And => self.reduce(Chain::Product)?,
            Token::Plus => self.reduce(Chain::And)?,
            Token::Implies => self.reduce(Chain::Sum)?,
            Token::Comma if matches!(self.group.opener, Opener::Call(_) | Opener::InfixAnd) => {
                self.reduce(Chain::Implies)?
            }
            Token::Comma => {
                return Err(self
                    .lexer
                    .error("this comma is outside a function's arguments")
                    .with_help("a function's name starts with a capital, as in Max(E,F); a sum is E+F"));
            }
            Token::Call(name) if name.eq_ignore_ascii_case("And") => return self.open(Opener::InfixAnd),
            _ => return self.operand(token, 0..0),
        }
        Ok(false)
    }

    fn letters(&mut self, mut letters: Vec<char>) -> Result<NodeId> {
        letters.sort_unstable();
        letters.dedup();
        self.class_letters += letters.len() as u64;
        // Each letter of a range is looked up, so ranges get a share of the limit that is quick to reach.
        if self.class_letters > SYMBOLS / 10 {
            return Err(
                bounds::exceeded("the total of all ranges", SYMBOLS / 10, "letters").at(self.text, self.lexer.span())
            );
        }
        let ids = letters.iter().map(|c| self.builder.letter(c.encode_utf8(&mut [0; 4]), self.lexer.span()));
        let ids = ids.collect::<Result<Vec<_>>>()?;
        self.builder.join(&ids, self.lexer.span(), Node::Sum)
    }

    fn check_nesting(&self, depth: usize) -> Result<()> {
        if depth < NESTING {
            Ok(())
        } else {
            Err(bounds::exceeded("the nesting", NESTING, "levels").at(self.text, self.lexer.span()))
        }
    }

    fn prefix(&mut self, prefix: Prefix) -> Result<bool> {
        self.check_nesting(self.prefixes.len())?;
        self.prefixes.push((prefix, self.lexer.span().start));
        Ok(false)
    }

    /// Wraps the last operand in the prefixes before it. A weight waits for the operand's postfixes.
    fn apply_prefixes(&mut self, weights_too: bool) -> Result<()> {
        while self.prefixes.len() > self.group.first_prefix
            && let Some((prefix, start)) =
                self.prefixes.pop_if(|(prefix, _)| weights_too || matches!(prefix, Prefix::Not))
        {
            self.starts[self.operands.len() - 1] = start;
            self.wrap(|inner| match prefix {
                Prefix::Not => Node::Call("Not".into(), [inner].into()),
                Prefix::Weight(weight) => Node::LeftWeight(weight.into(), inner),
            })?;
        }
        Ok(())
    }

    fn postfix(&mut self, make: impl FnOnce(NodeId) -> Node) -> Result<bool> {
        self.end = self.lexer.span().end;
        self.wrap(make).map(|()| true)
    }

    fn wrap(&mut self, make: impl FnOnce(NodeId) -> Node) -> Result<()> {
        self.fold(self.operands.len() - 1, |operands| make(operands[0]))
    }

    /// Replaces the operands from `first` on by one node.
    fn fold(&mut self, first: usize, make: impl FnOnce(&[NodeId]) -> Node) -> Result<()> {
        self.operands[first] = self.builder.add(make(&self.operands[first..]), self.starts[first]..self.end)?;
        self.operands.truncate(first + 1);
        self.starts.truncate(first + 1);
        Ok(())
    }

    /// Ends the current chains up to `loosest`.
    fn reduce(&mut self, loosest: Chain) -> Result<()> {
        for chain in CHAINS.into_iter().take_while(|&chain| chain <= loosest) {
            let first = self.group.chain_starts[chain as usize];
            while self.operands.len() > first + 1 {
                match chain {
                    Chain::Product => self.fold(first, |factors| Node::Product(factors.into())),
                    Chain::And => self.fold(first, |parts| Node::Call("And".into(), parts.into())),
                    Chain::Sum => self.fold(first, |summands| Node::Sum(summands.into())),
                    Chain::Implies => self.fold(self.operands.len() - 2, |pair| Node::Call("Impl".into(), pair.into())),
                }?;
            }
        }
        self.group.chain_starts[..=loosest as usize].fill(self.operands.len());
        Ok(())
    }

    fn open(&mut self, opener: Opener<'a>) -> Result<bool> {
        self.check_nesting(self.outer.len())?;
        let first = self.operands.len();
        let group = Group {
            opener,
            span: self.lexer.span(),
            first_argument: first,
            chain_starts: [first; 4],
            first_prefix: self.prefixes.len(),
        };
        self.outer.push(std::mem::replace(&mut self.group, group));
        Ok(false)
    }

    fn close(&mut self) -> Result<bool> {
        self.reduce(Chain::Implies)?;
        let outer = self
            .outer
            .pop()
            .ok_or_else(|| self.lexer.error("this `)` closes nothing").with_help("remove it, or add its `(`"))?;
        let Group { opener, span, first_argument, .. } = std::mem::replace(&mut self.group, outer);
        self.starts[first_argument] = span.start;
        self.end = self.lexer.span().end;
        match opener {
            Opener::Call(name) => self.fold(first_argument, |arguments| Node::Call(name.into(), arguments.into()))?,
            Opener::InfixAnd if self.operands.len() > first_argument + 1 => {
                self.fold(first_argument, |arguments| Node::Call("And".into(), arguments.into()))?
            }
            Opener::InfixAnd => {
                let (right, start) = (self.operands.pop(), self.starts.pop());
                self.reduce(Chain::Product)?;
                self.operands.extend(right);
                self.starts.extend(start);
            }
            Opener::Start | Opener::Parenthesis => {}
        }
        self.apply_prefixes(false)?;
        Ok(true)
    }

    fn finish(&mut self) -> Result<()> {
        if !self.outer.is_empty() {
            return Err(Error::new(ErrorKind::Syntax, "this `(` is not closed")
                .at(self.text, self.group.span.clone())
                .with_help("add `)`"));
        }
        self.apply_prefixes(true)?;
        self.reduce(Chain::Implies)
    }

    fn missing_operand(&self, token: &Token<'_>, previous: Range<usize>) -> Error {
        let (before, found) = (&self.text[previous.clone()], &self.text[self.lexer.span()]);
        let at_previous = |message: String| Error::new(ErrorKind::Syntax, message).at(self.text, previous);
        match (before, token) {
            ("", Token::End) => Error::new(ErrorKind::Syntax, "the expression is empty")
                .with_help("the empty word is written 1, and the empty series 0"),
            ("+", _) => at_previous("`+` is the sum, and needs an expression on its right".into())
                .with_help(format!("one or more is E{{1,}}; {TRY_REGEX}")),
            (_, Token::End) => at_previous(format!("an expression is missing after `{before}`"))
                .with_help("add one; the empty word is written 1"),
            _ => self.lexer.error(format!("an expression is missing before `{found}`")).with_help(match token {
                Token::Close | Token::Comma => "add one; the empty word is written 1".into(),
                _ => format!("add one; {TRY_REGEX}"),
            }),
        }
    }
}
