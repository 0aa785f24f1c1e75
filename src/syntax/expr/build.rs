//! Constructors and operators. None applies an identity, and each refuses what could not be printed and read back.

use std::fmt::Display;
use std::ops::{Add, BitAnd, Mul, Not};

use super::{Children, Link, Origin};
use crate::base::bounds::{self, REPEAT};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, composed};
use crate::syntax::{Expr, Node, Parts};

fn node(head: Node, operands: impl IntoIterator<Item = Expr>) -> Expr {
    Link::new(head, operands.into_iter().collect(), Origin::Names).into()
}

fn list(head: Node, parts: impl IntoIterator<Item = Expr>, unit: fn() -> Expr) -> Expr {
    let mut parts: Children = parts.into_iter().collect();
    if parts.len() > 1 { node(head, parts) } else { parts.pop().unwrap_or_else(unit) }
}

fn refusal(what: &str, text: &str, help: &str) -> Error {
    Error::new(ErrorKind::Syntax, format!("`{}` is not {what}", clip(text, 40).escape_debug())).with_help(help)
}

/// The construct that the reader makes of `text`, if that has at most one other part.
fn read_head(text: &str) -> Option<Node> {
    text.parse::<Expr>().ok().filter(|expr| expr.root() <= 1).map(|expr| expr.node(expr.root()).over(&[]))
}

fn weight_text(weight: impl Display) -> Result<Box<str>> {
    let text = weight.to_string();
    match read_head(&format!("[{text}]*>1")) {
        Some(Node::LeftWeight(weight, _)) if !weight.is_empty() => Ok(weight),
        _ => Err(refusal("a weight", &text, "weights are written like 2, -1/3 or inf, and pair their square brackets")),
    }
}

fn group_name(name: &str) -> Result<Box<str>> {
    let name = composed(name);
    if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
        return Err(refusal("a group's name", &name, "use letters, digits and `_`"));
    }
    Ok(name.into())
}

impl Expr {
    /// `0`, the empty series.
    pub fn zero() -> Expr {
        node(Node::Zero, [])
    }

    /// `1`, the empty word.
    pub fn one() -> Expr {
        node(Node::One, [])
    }

    /// The letter with this name, which is not empty. `Expr::from('a')` cannot fail.
    pub fn letter(name: &str) -> Result<Expr> {
        if name.is_empty() {
            return Err(Error::new(ErrorKind::Syntax, "a letter's name is empty").with_help("the empty word is `one`"));
        }
        Ok(node(Node::Letter(name.into()), []))
    }

    /// Any one character of these ranges, ends included, as in a regex. Words are then plain text.
    pub fn class(ranges: impl IntoIterator<Item = (char, char)>) -> Result<Expr> {
        use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
        let ranges = ranges.into_iter().map(|(first, last)| match first <= last {
            true => Ok(ClassUnicodeRange::new(first, last)),
            false => Err(refusal("a range", &format!("{first}-{last}"), "put the lesser character first")),
        });
        let ranges = crate::syntax::class::ranges_of(&ClassUnicode::new(ranges.collect::<Result<Vec<_>>>()?));
        let head = match *ranges {
            [] => Node::Zero,
            [(first, last)] if first == last => Node::Letter(first.to_string().into()),
            _ => Node::Class(ranges),
        };
        Ok(Link::new(head, Children::new(), Origin::Pattern(None)).into())
    }

    /// `E+F+…`. The sum of nothing is `0`, and one summand stands for itself.
    pub fn sum(summands: impl IntoIterator<Item = Expr>) -> Expr {
        list(Node::Sum(Parts::new()), summands, Expr::zero)
    }

    /// `E.F.…`. The product of nothing is `1`, and one factor stands for itself.
    pub fn product(factors: impl IntoIterator<Item = Expr>) -> Expr {
        list(Node::Product(Parts::new()), factors, Expr::one)
    }

    /// `E*`
    pub fn star(&self) -> Expr {
        node(Node::Star(0), [self.clone()])
    }

    /// `E{min,max}`, or `E{min,}` with no `max`.
    pub fn repeat(&self, min: u32, max: impl Into<Option<u32>>) -> Result<Expr> {
        let max = max.into();
        if max.is_some_and(|max| max < min) {
            let error = Error::new(ErrorKind::Syntax, "the repeat's upper count is below its lower one");
            return Err(error.with_help("swap them"));
        }
        if max.unwrap_or(min) > REPEAT {
            return Err(bounds::exceeded("the repeat count", REPEAT, "repeats"));
        }
        Ok(node(Node::Repeat { inner: 0, min, max }, [self.clone()]))
    }

    /// `[weight]*>E`, for a weight of any semiring as it prints. A whole number can also be written `2 * e`.
    pub fn left_weight(&self, weight: impl Display) -> Result<Expr> {
        Ok(node(Node::LeftWeight(weight_text(weight)?, 0), [self.clone()]))
    }

    /// `E<*[weight]`, for a weight of any semiring as it prints. A whole number can also be written `e * 2`.
    pub fn right_weight(&self, weight: impl Display) -> Result<Expr> {
        Ok(node(Node::RightWeight(0, weight_text(weight)?), [self.clone()]))
    }

    /// `Name(E,…)`, for a function or an operator such as `Max` or `Shuffle`. An automaton looks the name up.
    pub fn call(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Result<Expr> {
        let (name, arguments) = (composed(name), arguments.into_iter().collect::<Children>());
        if !name.starts_with(char::is_uppercase) || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
            return Err(refusal("a function's name", &name, "start with a capital, then use letters, digits and `_`"));
        }
        if arguments.is_empty() {
            return Err(Error::new(ErrorKind::Syntax, format!("the function `{}` has no arguments", clip(&name, 40))));
        }
        Ok(called(&name, arguments))
    }

    /// `(?<name>E)`
    pub fn group(&self, name: &str) -> Result<Expr> {
        Ok(node(Node::Group(group_name(name)?, 0), [self.clone()]))
    }

    /// `\k<name>`
    pub fn reference(name: &str) -> Result<Expr> {
        Ok(node(Node::Reference(group_name(name)?), []))
    }

    /// The same construct over as many other [`children`](Self::children). With [`fold`](Self::fold) it rewrites.
    ///
    /// ```
    /// use derivata::{Expr, View};
    ///
    /// let expr: Expr = "Max(a**,b)".parse()?;
    /// let simpler = expr.try_fold(|part, children: &[Expr]| match (part.view(), children) {
    ///     (View::Star(_), [inner]) if matches!(inner.view(), View::Star(_)) => Ok(inner.clone()),
    ///     _ => part.with_children(children.iter().cloned()),
    /// })?;
    /// assert_eq!(simpler.to_string(), "Max(a*,b)");
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn with_children(&self, children: impl IntoIterator<Item = Expr>) -> Result<Expr> {
        let (link, children) = (self.link(), children.into_iter().collect::<Children>());
        let (wanted, given) = (link.children().len(), children.len());
        if wanted != given {
            let message = format!("`{}` takes as many children as it has: {wanted}, not {given}", self.elided(40));
            return Err(Error::new(ErrorKind::Syntax, message));
        }
        if children.iter().map(Expr::address).eq(link.children().iter().map(Expr::address)) {
            return Ok(self.clone());
        }
        Ok(Link::new(link.head.clone(), children, link.origin.clone()).into())
    }
}

fn called(name: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    node(Node::Call(name.into(), [].into()), arguments)
}

impl From<char> for Expr {
    /// The letter that the character names.
    fn from(letter: char) -> Expr {
        node(Node::Letter(letter.to_string().into()), [])
    }
}

/// Each operator takes its operands by value or by reference.
macro_rules! operators {
    ($($operand:ty),*) => {$(
        operators!(@pair $operand, Expr);
        operators!(@pair $operand, &Expr);

        impl Not for $operand {
            type Output = Expr;

            fn not(self) -> Expr {
                called("Not", [Expr::clone(&self)])
            }
        }

        impl Mul<i64> for $operand {
            type Output = Expr;

            fn mul(self, weight: i64) -> Expr {
                node(Node::RightWeight(0, weight.to_string().into()), [Expr::clone(&self)])
            }
        }

        impl Mul<$operand> for i64 {
            type Output = Expr;

            fn mul(self, inner: $operand) -> Expr {
                node(Node::LeftWeight(self.to_string().into(), 0), [Expr::clone(&inner)])
            }
        }
    )*};
    (@pair $left:ty, $right:ty) => {
        operators!(@binary $left, $right, Add, add, Expr::sum);
        operators!(@binary $left, $right, Mul, mul, Expr::product);
        operators!(@binary $left, $right, BitAnd, bitand, |pair| called("And", pair));
    };
    (@binary $left:ty, $right:ty, $operator:ident, $method:ident, $make:expr) => {
        impl $operator<$right> for $left {
            type Output = Expr;

            fn $method(self, right: $right) -> Expr {
                $make([Expr::clone(&self), Expr::clone(&right)])
            }
        }
    };
}

operators!(Expr, &Expr);
