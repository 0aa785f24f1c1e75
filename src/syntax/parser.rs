//! Parses the monadic syntax by operator precedence, on explicit stacks.

mod chains;
mod missing;
mod slips;

use std::ops::Range;
use std::sync::Arc;

use super::lexer::{Common, Lexer, Meet, Token, Transcript};
use super::{Alphabet, Expr, ExprBuilder, Node, NodeId, Syntax};
use crate::base::bounds::{self, NESTING, SYMBOLS};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Watch;
use slips::Slips;

/// The operators that take a list of operands, tightest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Chain {
    Product,
    Meet,
    Sum,
    Implies,
}

enum Opener<'a> {
    Start,
    Parenthesis,
    Set,
    Capture(&'a str),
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
    /// The operator of the current chain at the level of `&`.
    meet: Option<Meet>,
}

impl<'a> Group<'a> {
    fn new(opener: Opener<'a>, span: Range<usize>, first_argument: usize, first_prefix: usize) -> Self {
        Group { opener, span, first_argument, chain_starts: [first_argument; 4], first_prefix, meet: None }
    }
}

enum Prefix {
    Not,
    /// `~` or `!`, which other tools bind in different ways.
    Tilde,
    Weight(String),
}

struct Parser<'a> {
    text: &'a Arc<str>,
    lexer: Lexer<'a>,
    builder: ExprBuilder,
    operands: Vec<NodeId>,
    /// Where each operand starts.
    starts: Vec<usize>,
    /// Whether the last token completed an operand, and where that token is.
    has_operand: bool,
    previous: Range<usize>,
    /// Where the last operand ends.
    end: usize,
    prefixes: Vec<(Prefix, Range<usize>)>,
    /// How many of the last prefixes are `<k>` right after an operand. They are its own, if no other follows.
    trailing_weights: usize,
    /// Whether the last token completed the operand of a [`Prefix::Tilde`].
    follows_tilde: bool,
    group: Group<'a>,
    outer: Vec<Group<'a>>,
    class_letters: u64,
}

pub(super) fn parse(text: &Arc<str>, alphabet: Option<&Alphabet>, functions: &[&str], watch: &Watch) -> Result<Expr> {
    let transcript = Transcript::of(text, alphabet);
    let mut parser = Parser {
        text,
        lexer: Lexer::new(text, &transcript, alphabet, functions),
        builder: ExprBuilder::new(text, Syntax::Monadic),
        operands: Vec::with_capacity(32),
        starts: Vec::with_capacity(32),
        has_operand: false,
        previous: 0..0,
        end: 0,
        prefixes: Vec::new(),
        trailing_weights: 0,
        follows_tilde: false,
        group: Group::new(Opener::Start, 0..0, 0, 0),
        outer: Vec::with_capacity(if text.len() > 64 { 16 } else { 0 }),
        class_letters: 0,
    };
    parser.run(watch)?.report(&mut parser.lexer, alphabet.is_some());
    parser.lexer.warnings.messages.into_iter().for_each(|message| parser.builder.warn(message));
    Ok(parser.builder.finish())
}

impl<'a> Parser<'a> {
    fn run(&mut self, watch: &Watch) -> Result<Slips> {
        let (mut slips, mut tokens) = (Slips::default(), 0u8);
        loop {
            let common = self.lexer.common_token(self.has_operand || self.trailing_weights > 0);
            if !common.map_or(Ok(false), |token| self.take_plainly(token, &mut slips))?
                && self.take(common, &mut slips)?
            {
                return self.finish().map(|()| slips);
            }
            (self.previous, tokens) = (self.lexer.span(), tokens.wrapping_add(1));
            if tokens == 0 {
                watch.check(0)?;
            }
        }
    }

    /// Takes a common token at once, if it stands where it belongs and no prefix waits. Says whether it did.
    #[inline(always)]
    fn take_plainly(&mut self, token: Common, slips: &mut Slips) -> Result<bool> {
        if self.prefixes.len() > self.group.first_prefix || self.follows_tilde {
            return Ok(false);
        }
        self.has_operand = match (token, self.has_operand) {
            (Common::Letter, follows_operand) => {
                slips.see_letter(follows_operand);
                let letter = self.builder.letter(self.lexer.taken(), self.lexer.span())?;
                self.push(letter);
                true
            }
            (Common::Open, false) => {
                slips.see(&Token::Open, &self.lexer, false);
                self.open(Opener::Parenthesis)?
            }
            (Common::Dot, true) => {
                slips.see(&Token::Dot, &self.lexer, true);
                false
            }
            (Common::Plus, true) if self.group.meet.is_none() => {
                slips.see(&Token::Plus, &self.lexer, true);
                self.reduce(Chain::Meet).map(|()| false)?
            }
            (Common::Close, true) => {
                slips.see(&Token::Close, &self.lexer, true);
                self.close(false)?
            }
            (Common::Star, true) => self.postfix(Node::Star)?,
            _ => return Ok(false),
        };
        Ok(true)
    }

    /// Takes this token, or else the lexer's next. Says whether it ends the expression.
    #[inline(never)]
    fn take(&mut self, common: Option<Common>, slips: &mut Slips) -> Result<bool> {
        let token = match common {
            Some(Common::Letter) => Token::Letter(self.lexer.taken().into()),
            Some(Common::Plus) => Token::Plus,
            Some(Common::Dot) => Token::Dot,
            Some(Common::Star) => Token::Star,
            Some(Common::Open) => Token::Open,
            Some(Common::Close) => Token::Close,
            None => self.lexer.any_token()?,
        };
        if self.trailing_weights > 0 && !matches!(token, Token::AngledWeight(_)) {
            self.has_operand = self.settle_trailing_weights(&token)?;
        }
        slips.see(&token, &self.lexer, self.has_operand);
        self.has_operand = match token {
            Token::End if self.has_operand => return Ok(true),
            _ if self.has_operand => self.after_operand(token)?,
            _ => self.operand(token, self.previous.clone())?,
        };
        Ok(false)
    }

    /// Gives the weights of `E<k>` to `E`, unless `next` starts an operand. Says whether it did.
    fn settle_trailing_weights(&mut self, next: &Token<'_>) -> Result<bool> {
        let first = self.prefixes.len() - std::mem::take(&mut self.trailing_weights);
        if next.starts_operand() || matches!(next, Token::LeftWeight(_) | Token::Call(_)) {
            return Ok(false);
        }
        for (prefix, span) in self.prefixes.split_off(first) {
            if let Prefix::Weight(weight) = prefix {
                self.end = span.end;
                self.wrap(|inner| Node::RightWeight(inner, weight.into()))?;
            }
        }
        Ok(true)
    }

    /// Takes a token where an operand must start. Says whether one is now complete.
    fn operand(&mut self, token: Token<'a>, previous: Range<usize>) -> Result<bool> {
        let span = self.lexer.span();
        let id = match token {
            Token::Zero => self.builder.add(Node::Zero, span.clone())?,
            Token::One => self.builder.add(Node::One, span.clone())?,
            Token::Letter(name) => self.builder.letter(&name, span.clone())?,
            Token::Letters(ranges) => {
                let mut letters: Vec<char> = ranges.into_iter().flatten().collect();
                letters.sort_unstable();
                letters.dedup();
                self.any_of(&letters.into_iter().map(String::from).collect::<Vec<_>>())?
            }
            Token::Names(names) => self.any_of(&names)?,
            Token::AnyWord(shortest) => self.any_word(shortest)?,
            Token::Reference(name) => self.builder.add(Node::Reference(name.into()), span.clone())?,
            Token::Not if matches!(self.lexer.taken(), "~" | "!") => return self.prefix(Prefix::Tilde),
            Token::Not => return self.prefix(Prefix::Not),
            Token::LeftWeight(weight) => return self.prefix(Prefix::Weight(weight)),
            Token::AngledWeight(weight) => {
                self.trailing_weights += usize::from(self.trailing_weights > 0);
                return self.prefix(Prefix::Weight(weight));
            }
            Token::Open => return self.open(Opener::Parenthesis),
            Token::OpenSet => return self.open(Opener::Set),
            Token::Group(name) => return self.open(Opener::Capture(name)),
            Token::Call(name) => return self.open(Opener::Call(name)),
            _ => return Err(self.missing_operand(&token, previous)),
        };
        self.push(id);
        self.apply_prefixes(false).map(|()| true)
    }

    /// Stacks the last token as an operand.
    #[inline(always)]
    fn push(&mut self, id: NodeId) {
        let span = self.lexer.span();
        self.operands.push(id);
        self.starts.push(span.start);
        self.end = span.end;
    }

    fn after_operand(&mut self, token: Token<'a>) -> Result<bool> {
        if std::mem::take(&mut self.follows_tilde) && matches!(token, Token::Star | Token::Repeat(..)) {
            self.lexer.warn("repeats the complement", "write Not(E*) or Not(E)* to say which is meant");
        }
        match token {
            Token::Star => return self.postfix(Node::Star),
            Token::Repeat(min, max) => return self.postfix(|inner| Node::Repeat { inner, min, max }),
            Token::Postfix(name) => return self.postfix(|inner| Node::Call(name.into(), [inner].into())),
            _ => self.apply_prefixes(true)?,
        }
        self.follows_tilde = false;
        match token {
            Token::RightWeight(weight) => return self.postfix(|inner| Node::RightWeight(inner, weight.into())),
            Token::Close | Token::CloseSet => return self.close(matches!(token, Token::CloseSet)),
            Token::Dot => {}
            Token::Meet(meet) => self.meet(meet)?,
            Token::Plus if self.group.meet == Some(Meet::Difference) => return Err(self.unclear_order()),
            Token::Plus => self.reduce(Chain::Meet)?,
            Token::Implies => self.reduce(Chain::Sum)?,
            Token::Comma if matches!(self.group.opener, Opener::Call(_) | Opener::InfixAnd | Opener::Set) => {
                self.reduce(Chain::Implies)?
            }
            Token::Comma => {
                return Err(self
                    .lexer
                    .error("this comma is outside a function's arguments")
                    .with_help("a function's name starts with a capital, as in Max(E,F); a sum is E+F or {E,F}"));
            }
            Token::Call(name) if name.eq_ignore_ascii_case("And") => return self.open(Opener::InfixAnd),
            _ => {
                if self.lexer.starts_line && self.outer.is_empty() {
                    let fix = "`study` takes one expression a line; for a product, end the line before with a dot";
                    self.lexer.warn("starts a line, which is read as a product with the line before", fix);
                }
                let is_angled = matches!(token, Token::AngledWeight(_));
                let has_operand = self.operand(token, 0..0)?;
                self.trailing_weights = usize::from(is_angled);
                return Ok(has_operand);
            }
        }
        Ok(false)
    }

    fn any_of(&mut self, names: &[impl AsRef<str>]) -> Result<NodeId> {
        let span = self.lexer.span();
        self.class_letters += names.len() as u64;
        // Each letter of a range is looked up, so ranges get a share of the limit that is quick to reach.
        if self.class_letters > SYMBOLS / 10 {
            return Err(bounds::exceeded("the total of all ranges", SYMBOLS / 10, "letters").at(self.text, span));
        }
        let ids =
            names.iter().map(|name| self.builder.letter(name.as_ref(), span.clone())).collect::<Result<Vec<_>>>()?;
        if ids.is_empty() { self.builder.add(Node::Zero, span) } else { self.builder.join(&ids, span, Node::Sum) }
    }

    /// Every word is `Not(0)` over any alphabet. Without the empty word it is `Not(1)`.
    fn any_word(&mut self, shortest: u32) -> Result<NodeId> {
        let missing = self.builder.add(if shortest == 0 { Node::Zero } else { Node::One }, self.lexer.span())?;
        self.builder.add(Node::Call("Not".into(), [missing].into()), self.lexer.span())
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
        self.prefixes.push((prefix, self.lexer.span()));
        Ok(false)
    }

    /// Wraps the last operand in the prefixes before it. A weight waits for the operand's postfixes.
    #[inline(always)]
    fn apply_prefixes(&mut self, weights_too: bool) -> Result<()> {
        if self.prefixes.is_empty() { Ok(()) } else { self.wrap_in_prefixes(weights_too) }
    }

    fn wrap_in_prefixes(&mut self, weights_too: bool) -> Result<()> {
        while self.prefixes.len() > self.group.first_prefix
            && let Some((prefix, span)) =
                self.prefixes.pop_if(|(prefix, _)| weights_too || !matches!(prefix, Prefix::Weight(_)))
        {
            self.starts[self.operands.len() - 1] = span.start;
            self.follows_tilde = matches!(prefix, Prefix::Tilde);
            self.wrap(|inner| match prefix {
                Prefix::Not | Prefix::Tilde => Node::Call("Not".into(), [inner].into()),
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
        self.operands[first] = self.builder.add_inline(make(&self.operands[first..]), self.starts[first]..self.end)?;
        self.operands.truncate(first + 1);
        self.starts.truncate(first + 1);
        Ok(())
    }

    #[inline(always)]
    fn open(&mut self, opener: Opener<'a>) -> Result<bool> {
        self.check_nesting(self.outer.len())?;
        let group = Group::new(opener, self.lexer.span(), self.operands.len(), self.prefixes.len());
        self.outer.push(std::mem::replace(&mut self.group, group));
        Ok(false)
    }

    fn close(&mut self, is_brace: bool) -> Result<bool> {
        self.reduce(Chain::Implies)?;
        let outer =
            self.outer.pop().filter(|_| is_brace == matches!(self.group.opener, Opener::Set)).ok_or_else(|| {
                let [opening, closing] = if is_brace { ['{', '}'] } else { ['(', ')'] };
                self.lexer
                    .error(format!("this `{closing}` closes nothing"))
                    .with_help(format!("remove it, or add its `{opening}`"))
            })?;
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
                self.meet(Meet::And)?;
                self.operands.extend(right);
                self.starts.extend(start);
            }
            Opener::Capture(name) => self.wrap(|inner| Node::Group(name.into(), inner))?,
            Opener::Set if self.operands.len() > first_argument + 1 => {
                self.fold(first_argument, |members| Node::Sum(members.into()))?
            }
            Opener::Start | Opener::Parenthesis | Opener::Set => {}
        }
        self.apply_prefixes(false)?;
        Ok(true)
    }

    fn finish(&mut self) -> Result<()> {
        if !self.outer.is_empty() {
            let [opening, closing] = if matches!(self.group.opener, Opener::Set) { ['{', '}'] } else { ['(', ')'] };
            return Err(Error::new(ErrorKind::Syntax, format!("this `{opening}` is not closed"))
                .at(self.text, self.group.span.clone())
                .with_help(format!("add `{closing}`")));
        }
        self.apply_prefixes(true)?;
        self.reduce(Chain::Implies)
    }
}
