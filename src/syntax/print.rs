//! The one printer, for written expressions and derived terms alike. It adds the fewest parentheses.

use std::fmt::Write;
use std::rc::Rc;

use unicode_normalization::char::is_combining_mark;

use super::letters::is_bare_letter;
use crate::base::text::{composed, is_blank};

/// How tightly a construct binds.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Level {
    Implies,
    Sum,
    And,
    Product,
    RightWeight,
    LeftWeight,
    Postfix,
}

/// The outermost construct of something printable.
#[derive(Clone)]
pub(crate) enum Shape<Id> {
    Printed(Rc<str>, Level),
    Zero {
        digit_letters: bool,
    },
    One {
        digit_letters: bool,
    },
    Letter(Rc<str>),
    Reference(String),
    Sum(Vec<Id>),
    Product(Vec<Id>),
    Star(Id),
    Repeat {
        inner: Id,
        min: u32,
        max: Option<u32>,
    },
    LeftWeight(String, Id),
    RightWeight(Id, String),
    Call(String, Vec<Id>),
    Group(String, Id),
    /// A part that keeps its parentheses if it is a sum.
    Summand(Id),
}

pub(crate) trait Shapes {
    type Id: Copy;

    fn shape(&mut self, id: Self::Id) -> Shape<Self::Id>;

    /// The letter from `a` to `z` that this is, where that is quick to tell. Long words then print with no shapes.
    fn plain_letter(&self, _id: Self::Id) -> Option<char> {
        None
    }
}

impl<Id> Shape<Id> {
    pub(crate) fn atom(text: &str) -> Self {
        Shape::Printed(text.into(), Level::Postfix)
    }

    pub(crate) fn zero(digit_letters: bool) -> Self {
        Shape::Zero { digit_letters }
    }

    pub(crate) fn one(digit_letters: bool) -> Self {
        Shape::One { digit_letters }
    }

    pub(crate) fn letter(name: &str) -> Self {
        Shape::Letter(name.into())
    }

    /// The same construct over other parts.
    pub(crate) fn map<Other>(self, mut other: impl FnMut(Id) -> Other) -> Shape<Other> {
        match self {
            Shape::Printed(text, level) => Shape::Printed(text, level),
            Shape::Zero { digit_letters } => Shape::Zero { digit_letters },
            Shape::One { digit_letters } => Shape::One { digit_letters },
            Shape::Letter(name) => Shape::Letter(name),
            Shape::Reference(name) => Shape::Reference(name),
            Shape::Sum(summands) => Shape::Sum(summands.into_iter().map(other).collect()),
            Shape::Product(factors) => Shape::Product(factors.into_iter().map(other).collect()),
            Shape::Star(inner) => Shape::Star(other(inner)),
            Shape::Repeat { inner, min, max } => Shape::Repeat { inner: other(inner), min, max },
            Shape::LeftWeight(weight, inner) => Shape::LeftWeight(weight, other(inner)),
            Shape::RightWeight(inner, weight) => Shape::RightWeight(other(inner), weight),
            Shape::Call(name, arguments) => Shape::Call(name, arguments.into_iter().map(other).collect()),
            Shape::Group(name, inner) => Shape::Group(name, other(inner)),
            Shape::Summand(inner) => Shape::Summand(other(inner)),
        }
    }

    pub(super) fn level(&self) -> Level {
        match self {
            Shape::Printed(_, level) => *level,
            Shape::Sum(_) => Level::Sum,
            Shape::Product(_) => Level::Product,
            Shape::LeftWeight(..) => Level::LeftWeight,
            Shape::RightWeight(..) => Level::RightWeight,
            Shape::Call(name, arguments) if name == "Impl" && arguments.len() == 2 => Level::Implies,
            Shape::Call(name, arguments) if name == "And" && arguments.len() > 1 => Level::And,
            _ => Level::Postfix,
        }
    }
}

fn is_bare(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(is_bare_letter)
        && (name.len() == 1 || (chars.all(is_combining_mark) && composed(name) == name))
}

/// A letter's name in quotes, with escapes for what would not survive being read again.
pub(crate) fn quoted(name: &str) -> String {
    let is_stable = composed(name) == name;
    let mut text = String::from("'");
    for c in name.chars() {
        match c {
            '\\' | '\'' => text.extend(['\\', c]),
            ' '..='~' => text.push(c),
            _ if c.is_control() || is_blank(c) || !is_stable => text.extend(c.escape_unicode()),
            _ => text.push(c),
        }
    }
    text + "'"
}

/// A letter as a short label, quoted where it could not be told from what is around it.
pub(crate) fn letter_label(name: &str) -> String {
    let is_class = name.starts_with('[') && name.ends_with(']');
    let is_unclear = |c: char| c.is_control() || (!is_class && (is_blank(c) || matches!(c, ',' | '<' | '\'')));
    crate::base::text::clip(&if name.contains(is_unclear) { quoted(name) } else { name.to_owned() }, 24)
}

enum Task<Id> {
    /// Print this, in parentheses if it binds less tightly than the level.
    Part(Id, Level),
    Sign(&'static str),
    Text(String),
}

/// Appends the print of `root` to `out`, and returns its level. Gives up once `out` is past `most` bytes.
pub(crate) fn print<S: Shapes>(shapes: &mut S, root: S::Id, most: usize, out: &mut String) -> Option<Level> {
    let mut tasks = Vec::new();
    let root = shapes.shape(root);
    let level = root.level();
    unfold(shapes, root, &mut tasks, out);
    while out.len() <= most {
        match tasks.pop() {
            None => return Some(level),
            Some(Task::Sign(sign)) => out.push_str(sign),
            Some(Task::Text(text)) => out.push_str(&text),
            Some(Task::Part(id, floor)) => {
                let shape = shapes.shape(id);
                if shape.level() < floor {
                    out.push('(');
                    tasks.push(Task::Sign(")"));
                }
                unfold(shapes, shape, &mut tasks, out);
            }
        }
    }
    None
}

/// The print of `root`, cut to `most` characters and an ellipsis.
pub(crate) fn elided<S: Shapes>(shapes: &mut S, root: S::Id, most: usize) -> String {
    let mut text = String::new();
    print(shapes, root, most.saturating_mul(4), &mut text);
    if text.len() > most { crate::base::text::clip(&text, most) } else { text }
}

/// Writes what comes before the shape's first part, and stacks the rest.
fn unfold<S: Shapes>(shapes: &S, shape: Shape<S::Id>, tasks: &mut Vec<Task<S::Id>>, out: &mut String) {
    let mut chain = |mut parts: &[S::Id], sign: &'static str, mut first: Level, others: Level| {
        while let [part, rest @ ..] = parts
            && let Some(letter) = shapes.plain_letter(*part).filter(|_| !rest.is_empty())
        {
            out.push(letter);
            sign.chars().for_each(|c| out.push(c));
            (parts, first) = (rest, others);
        }
        for &part in parts[1..].iter().rev() {
            tasks.extend([Task::Part(part, others), Task::Sign(sign)]);
        }
        tasks.push(Task::Part(parts[0], first));
    };
    let level = shape.level();
    match shape {
        Shape::Printed(text, _) => out.push_str(&text),
        Shape::Zero { digit_letters } => out.push(if digit_letters { '∅' } else { '0' }),
        Shape::One { digit_letters } => out.push(if digit_letters { 'ε' } else { '1' }),
        Shape::Letter(name) if is_bare(&name) => out.push_str(&name),
        Shape::Letter(name) => out.push_str(&quoted(&name)),
        Shape::Reference(name) => out.extend(["\\k<", &name, ">"]),
        Shape::Sum(summands) => chain(&summands, "+", Level::Sum, Level::And),
        Shape::Product(factors) => chain(&factors, ".", Level::Product, Level::RightWeight),
        Shape::Call(_, arguments) if level == Level::Implies => chain(&arguments, "->", Level::Sum, Level::Implies),
        Shape::Call(_, arguments) if level == Level::And => chain(&arguments, "&", Level::Product, Level::Product),
        Shape::Call(mark, arguments) if arguments.is_empty() => out.push_str(&mark),
        Shape::Call(name, arguments) => {
            let _ = write!(out, "{name}(");
            tasks.push(Task::Sign(")"));
            for (index, &argument) in arguments.iter().enumerate().rev() {
                tasks.extend([Task::Part(argument, Level::Implies), Task::Sign(if index == 0 { "" } else { "," })]);
            }
        }
        Shape::Group(name, inner) => {
            let _ = write!(out, "(?<{name}>");
            tasks.extend([Task::Sign(")"), Task::Part(inner, Level::Implies)]);
        }
        Shape::Summand(inner) => tasks.push(Task::Part(inner, Level::And)),
        Shape::Star(inner) => tasks.extend([Task::Sign("*"), Task::Part(inner, Level::Postfix)]),
        Shape::Repeat { inner, min, max } => {
            let count = match max {
                Some(1) if min == 0 => "?".to_owned(),
                Some(max) if max == min => format!("{{{min}}}"),
                Some(max) => format!("{{{min},{max}}}"),
                None => format!("{{{min},}}"),
            };
            tasks.extend([Task::Text(count), Task::Part(inner, Level::Postfix)]);
        }
        Shape::LeftWeight(weight, inner) => {
            let _ = write!(out, "[{weight}]*>");
            tasks.push(Task::Part(inner, Level::LeftWeight));
        }
        Shape::RightWeight(inner, weight) => {
            tasks.extend([Task::Text(format!("<*[{weight}]")), Task::Part(inner, Level::RightWeight)])
        }
    }
}
