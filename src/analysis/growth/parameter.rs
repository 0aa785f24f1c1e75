//! The parameter of a family, and the counts that depend on it.

use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::base::bounds::{self, REPEAT};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::text::{clip, is_blank, plain};
use crate::syntax::Syntax;

const MOST_MEMBERS: usize = 10_000;

/// A name with its values, written `n=1..20`. Both ends are included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub(crate) name: String,
    values: RangeInclusive<usize>,
}

impl Parameter {
    /// The name is made of ASCII letters. There are at most 10,000 values.
    pub fn new(name: &str, values: RangeInclusive<usize>) -> Result<Self> {
        if name.is_empty() || !name.chars().all(|c| c.is_ascii_alphabetic()) {
            return Err(misread(format!("`{}` is not a name for a parameter", clip(name, 40))));
        }
        let (first, last) = (*values.start(), *values.end());
        if first > last {
            return Err(misread(format!("the range {first}..{last} is empty")));
        }
        if last - first >= MOST_MEMBERS {
            return Err(bounds::exceeded("the family", MOST_MEMBERS, "members"));
        }
        if last > REPEAT as usize {
            return Err(bounds::exceeded("the parameter", REPEAT, "repeats"));
        }
        Ok(Parameter { name: name.into(), values })
    }

    /// The values.
    pub fn values(&self) -> RangeInclusive<usize> {
        self.values.clone()
    }

    /// The text with each count that names the parameter worked out for one value.
    pub fn member(&self, text: &str, syntax: Syntax, value: usize) -> Result<String> {
        let (mut member, mut rest, mut is_used) = (String::new(), text, false);
        while !rest.is_empty() {
            let count = self.count_at(rest, syntax);
            let length = count.map_or_else(|| opaque_length(rest, syntax), |(_, length)| length);
            match count {
                Some((count, _)) => member += &self.worked_out(count, value)?,
                None => member += &rest[..length],
            }
            (rest, is_used) = (&rest[length..], is_used || count.is_some());
        }
        if is_used {
            return Ok(member);
        }
        let name = &self.name;
        Err(Error::new(ErrorKind::Option, format!("no count in the expression depends on {name}"))
            .with_help(format!("write one like (a+b){{{name}}} or a{{2{name}+1}}")))
    }

    /// The count with the parameter that starts the text, as `{n}`, `^{n}` or `^n`, and the bytes that it takes.
    fn count_at<'a>(&self, text: &'a str, syntax: Syntax) -> Option<(&'a str, usize)> {
        let raised = text.strip_prefix('^').filter(|_| syntax == Syntax::Monadic);
        let skipped = usize::from(raised.is_some());
        let (count, length) = match text[skipped..].strip_prefix('{') {
            Some(inside) => inside
                .find(['{', '}'])
                .filter(|&end| inside[end..].starts_with('}'))
                .map(|end| (&inside[..end], end + 2))?,
            None => (raised?.get(..self.name.len())?, self.name.len()),
        };
        count.split(|c: char| !c.is_alphabetic()).any(|word| word == self.name).then_some((count, skipped + length))
    }

    fn worked_out(&self, count: &str, value: usize) -> Result<String> {
        let (name, shown) = (&self.name, clip(count, 40));
        let bound = |bound: &str| {
            let formula: String = bound.chars().filter(|&c| !is_blank(c)).map(plain).collect();
            match self.evaluate(&formula, value as i128) {
                _ if formula.is_empty() => Ok(formula),
                Some(number) if number > REPEAT.into() => {
                    Err(bounds::exceeded(&format!("for {name} = {value}, the count {{{shown}}}"), REPEAT, "repeats"))
                }
                Some(number @ 0..) => Ok(number.to_string()),
                Some(_) => Err(Error::new(
                    ErrorKind::Option,
                    format!("for {name} = {value}, the count {{{shown}}} is negative"),
                )
                .with_help("change the range of the family")),
                None => Err(Error::new(ErrorKind::Syntax, format!("{{{shown}}} is not a count in {name}")).with_help(
                    format!("write a sum of products and powers, like {{2{name}+1}}, {{{name}^2-1}} or {{1,{name}}}"),
                )),
            }
        };
        Ok(format!("{{{}}}", count.split(',').map(bound).collect::<Result<Vec<_>>>()?.join(",")))
    }

    /// A sum of products of powers. Only `2n` and its like may leave the `*` out. Huge values saturate.
    fn evaluate(&self, formula: &str, value: i128) -> Option<i128> {
        let number = |text: &str| text.parse::<u64>().ok().map(i128::from);
        let atom = |text: &str| if text == self.name { Some(value) } else { number(text) };
        let factor = |text: &str| {
            let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
            let multiple = base.strip_suffix(&self.name).and_then(number);
            let base = if multiple.is_some() { value } else { atom(base)? };
            Some(base.saturating_pow(atom(exponent)?.try_into().ok()?).saturating_mul(multiple.unwrap_or(1)))
        };
        let product = |text: &str| text.split('*').try_fold(1i128, |all, text| Some(all.saturating_mul(factor(text)?)));
        formula.split('+').try_fold(0i128, |sum, difference| {
            let mut parts = difference.split('-');
            let first = product(parts.next()?)?;
            parts.try_fold(sum.saturating_add(first), |sum, part| Some(sum.saturating_sub(product(part)?)))
        })
    }
}

/// The bytes at the start that hold no count: a quoted letter, a class, an escape, or else one character.
fn opaque_length(text: &str, syntax: Syntax) -> usize {
    let (mut chars, is_regex) = (text.char_indices(), syntax != Syntax::Monadic);
    let closer = match chars.next().map(|(_, c)| c) {
        Some(quote @ ('\'' | '"')) if !is_regex => Some(quote),
        Some('‘') if !is_regex => Some('’'),
        Some('[') if is_regex => Some(']'),
        Some('\\') if is_regex => {
            let takes_braces = chars.next().is_some_and(|(_, c)| "pPxuUN".contains(c));
            (takes_braces && chars.as_str().starts_with('{')).then_some('}')
        }
        _ => None,
    };
    while closer.is_some()
        && let Some((_, c)) = chars.next().filter(|&(_, c)| Some(c) != closer)
    {
        if c == '\\' {
            chars.next();
        }
    }
    chars.offset()
}

fn misread(message: String) -> Error {
    Error::new(ErrorKind::Option, message).with_help("write a family like n=1..20")
}

impl FromStr for Parameter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let read = || {
            let (name, range) = text.split_once('=')?;
            let (first, last) = range.split_once("..=").or(range.split_once("..")).unwrap_or((range, range));
            Some((name.trim(), first.trim().parse().ok()?..=last.trim().parse().ok()?))
        };
        let (name, values) =
            read().ok_or_else(|| misread(format!("`{}` is not a name with a range", clip(text, 40))))?;
        Parameter::new(name, values)
    }
}
