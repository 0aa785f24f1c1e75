//! The functions of the theories that a script may call.

use std::rc::Rc;

use super::sets::{ALL, ANY, NONE, Set, SetId, Sets};
use crate::base::bounds::{self, REPEAT, TEXT_BYTES};
use crate::base::error::{Error, ErrorKind, Result};

#[derive(Clone)]
pub(super) enum Value {
    /// The values of the variable that make it true.
    Formula(SetId),
    Regex(SetId),
    Word(Rc<[u32]>),
    Variable,
    Number(i64),
    /// That of the variable.
    Length,
}

impl Value {
    pub(super) fn sort(&self) -> &'static str {
        match self {
            Value::Formula(_) => "Bool",
            Value::Regex(_) => "RegLan",
            Value::Word(_) | Value::Variable => "String",
            Value::Number(_) | Value::Length => "Int",
        }
    }

    fn description(&self) -> &'static str {
        match self {
            Value::Formula(_) => "a formula",
            Value::Regex(_) => "a regular expression",
            Value::Word(_) => "a constant string",
            Value::Variable => "the variable",
            Value::Number(_) => "a number",
            Value::Length => "the variable's length",
        }
    }

    pub(super) fn constant(name: &str) -> Option<Value> {
        Some(match name {
            "true" => Value::Formula(ALL),
            "false" => Value::Formula(NONE),
            "re.all" => Value::Regex(ALL),
            "re.allchar" => Value::Regex(ANY),
            "re.none" | "re.nostr" => Value::Regex(NONE),
            _ => return None,
        })
    }
}

/// What a function takes, if it is read at all. The names of SMT-LIB 2.5 are too.
pub(super) fn signature(name: &str) -> Option<&'static str> {
    Some(match name {
        "not" => "one formula",
        "and" | "or" | "xor" | "=>" => "formulas",
        "ite" => "a formula and two more, or a condition without the variable and two terms of one sort",
        "=" | "distinct" => "two or more terms of one sort",
        "<" | "<=" | ">" | ">=" => "numbers and the variable's length",
        "+" | "-" | "*" => "constant numbers",
        "str.len" => "one string",
        "str.++" => "constant strings",
        "str.in_re" | "str.in.re" => "a string and a regular expression",
        "str.to_re" | "str.to.re" => "one constant string",
        "re.range" => "two constant strings",
        "re.++" | "re.union" | "re.inter" | "re.diff" => "regular expressions",
        "re.*" | "re.+" | "re.opt" | "re.comp" => "one regular expression",
        "re.^" => "a count, as in ((_ re.^ 3) R)",
        "re.loop" => "two counts, as in ((_ re.loop 1 3) R)",
        _ => return None,
    })
}

fn truth(is_true: bool) -> SetId {
    if is_true { ALL } else { NONE }
}

pub(super) fn too_large() -> Error {
    bounds::exceeded("this number", 63, "bits")
}

impl Sets {
    /// Calls a function that has a [`signature`]. Its indices come after its arguments.
    pub(super) fn apply(&mut self, name: &str, arguments: &[Value]) -> Result<Value> {
        let formulas = every(arguments, |value| if let &Value::Formula(set) = value { Some(set) } else { None });
        let regexes = every(arguments, |value| if let &Value::Regex(set) = value { Some(set) } else { None });
        let value = match (formulas, regexes) {
            _ if matches!(name, "=" | "distinct" | "<" | "<=" | ">" | ">=") => {
                self.chain(name, arguments)?.map(Value::Formula)
            }
            (Some(formulas), _) => self.logic(name, formulas).map(Value::Formula),
            (_, Some(regexes)) if name.starts_with("re.") => self.regex(name, regexes).map(Value::Regex),
            _ => self.mixed(name, arguments)?,
        };
        value.ok_or_else(|| {
            let given: Vec<_> = arguments.iter().take(4).map(Value::description).collect();
            let given = if given.is_empty() { "nothing".to_owned() } else { given.join(", ") };
            let wanted = signature(name).unwrap_or_default();
            Error::new(ErrorKind::Syntax, format!("`{name}` is read only on {wanted}, and is given {given}"))
        })
    }

    fn logic(&mut self, name: &str, mut parts: Vec<SetId>) -> Option<SetId> {
        Some(match (name, &mut *parts) {
            ("not", &mut [only]) => self.negate(only),
            ("and" | "or", _) => self.connect(name == "and", parts),
            ("xor", _) => self.xor(parts),
            ("=>", [premises @ .., _]) => {
                premises.iter_mut().for_each(|premise| *premise = self.negate(*premise));
                self.connect(false, parts)
            }
            ("ite", &mut [condition, then, otherwise]) => {
                let opposite = self.negate(condition);
                let cases =
                    vec![self.connect(true, vec![condition, then]), self.connect(true, vec![opposite, otherwise])];
                self.connect(false, cases)
            }
            _ => return None,
        })
    }

    fn regex(&mut self, name: &str, mut parts: Vec<SetId>) -> Option<SetId> {
        let set = match (name, &mut *parts) {
            ("re.*", &mut [inner]) => Set::Loop(inner, 0, None),
            ("re.+", &mut [inner]) => Set::Loop(inner, 1, None),
            ("re.opt", &mut [inner]) => Set::Loop(inner, 0, Some(1)),
            ("re.comp", &mut [inner]) => Set::Comp(inner),
            ("re.++", _) => Set::Concat(parts),
            ("re.union", _) => Set::Union(parts),
            ("re.inter", _) => Set::Inter(parts),
            ("re.diff", [_, others @ ..]) => {
                others.iter_mut().for_each(|other| *other = self.add(Set::Comp(*other)));
                Set::Inter(parts)
            }
            _ => return None,
        };
        Some(self.add(set))
    }

    /// The functions whose arguments are strings or numbers, or of several sorts.
    fn mixed(&mut self, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
        use Value::{Formula, Length, Number, Regex, Variable, Word};
        Ok(Some(match (name, arguments) {
            ("ite", [Formula(condition @ (ALL | NONE)), then, otherwise]) if then.sort() == otherwise.sort() => {
                if *condition == ALL { then } else { otherwise }.clone()
            }
            ("str.in_re" | "str.in.re", &[Variable, Regex(set)]) => Formula(set),
            ("str.in_re" | "str.in.re", [Word(word), Regex(set)]) => Formula(truth(self.contains(*set, word)?)),
            ("str.to_re" | "str.to.re", [Word(word)]) => Regex(self.add(Set::Word(Rc::clone(word)))),
            ("str.len", [Variable]) => Length,
            ("str.len", [Word(word)]) => Number(word.len() as i64),
            ("str.++", _) => {
                let words = every(arguments, |value| if let Word(word) = value { Some(&**word) } else { None });
                let Some(words) = words else { return Ok(None) };
                let length: usize = words.iter().map(|word| word.len()).sum();
                if length > TEXT_BYTES {
                    return Err(bounds::exceeded("this string", TEXT_BYTES, "characters"));
                }
                // Long strings may all stay bound to names.
                self.store.held += if length > 1 << 16 { 4 * length } else { 0 };
                self.store.spend(length)?;
                Word(words.concat().into())
            }
            ("re.range", [Word(first), Word(last)]) => match (&**first, &**last) {
                (&[first], &[last]) if first <= last => Regex(self.add(Set::Range(first, last))),
                _ => Regex(NONE),
            },
            ("re.^", &[Regex(set), Number(count @ 0..)]) => Regex(self.repeat(set, count, Some(count))?),
            ("re.loop", &[Regex(set), Number(min @ 0..)]) => Regex(self.repeat(set, min, None)?),
            ("re.loop", &[Regex(set), Number(min @ 0..), Number(max)]) => Regex(self.repeat(set, min, Some(max))?),
            ("-", &[Number(only)]) => Number(only.checked_neg().ok_or_else(too_large)?),
            ("+" | "-" | "*", _) => {
                let numbers = every(arguments, |value| if let &Number(number) = value { Some(number) } else { None });
                let Some(numbers) = numbers else { return Ok(None) };
                let operation = match name {
                    "+" => i64::checked_add,
                    "-" => i64::checked_sub,
                    _ => i64::checked_mul,
                };
                let result = numbers[1..].iter().try_fold(numbers[0], |result, &number| operation(result, number));
                Number(result.ok_or_else(too_large)?)
            }
            _ => return Ok(None),
        }))
    }

    fn repeat(&mut self, set: SetId, min: i64, max: Option<i64>) -> Result<SetId> {
        let min = min.max(0);
        match max.unwrap_or(min) {
            most if most < min => Ok(NONE),
            most if most > REPEAT.into() => Err(bounds::exceeded("the repeat count", REPEAT, "repeats")),
            _ => Ok(self.add(Set::Loop(set, min as u32, max.map(|max| max as u32)))),
        }
    }

    /// A relation between neighbours, or for `distinct` between all pairs.
    fn chain(&mut self, name: &str, arguments: &[Value]) -> Result<Option<SetId>> {
        let mut links = Vec::new();
        for (index, left) in arguments.iter().enumerate() {
            for right in arguments[index + 1..].iter().take(if name == "distinct" { usize::MAX } else { 1 }) {
                self.store.poll()?;
                let relation = if name == "distinct" { "=" } else { name };
                let Some(link) = self.relate(relation, left, right)? else { return Ok(None) };
                links.push(if name == "distinct" { self.negate(link) } else { link });
            }
        }
        Ok((!links.is_empty()).then(|| self.connect(true, links)))
    }

    fn relate(&mut self, name: &str, left: &Value, right: &Value) -> Result<Option<SetId>> {
        use Value::{Formula, Length, Number, Regex, Variable, Word};
        let (admits_less, admits_equal, admits_more) = (name.contains('<'), name.contains('='), name.contains('>'));
        Ok(Some(match (left, right) {
            (Number(left), Number(right)) => {
                truth((admits_less && left < right) || (admits_equal && left == right) || (admits_more && left > right))
            }
            (Length, Length) => truth(admits_equal),
            (Length, &Number(bound)) | (&Number(bound), Length) => {
                let margin = i64::from(!admits_equal);
                match (name, admits_less == matches!(left, Length)) {
                    ("=", _) => self.repeat(ANY, bound, Some(bound))?,
                    (_, true) => self.repeat(ANY, 0, Some(bound.saturating_sub(margin)))?,
                    (_, false) => self.repeat(ANY, bound.saturating_add(margin), None)?,
                }
            }
            _ if name != "=" => return Ok(None),
            (&Formula(left), &Formula(right)) => self.xor(vec![left, right, ALL]),
            (&Regex(left), &Regex(right)) => truth(left == right || self.are_equal(left, right)?),
            (Word(left), Word(right)) => truth(left == right),
            (Variable, Variable) => ALL,
            (Variable, Word(word)) | (Word(word), Variable) => self.add(Set::Word(Rc::clone(word))),
            _ => return Ok(None),
        }))
    }
}

/// What `pick` finds in each of one or more arguments.
fn every<'a, T>(arguments: &'a [Value], pick: impl Fn(&'a Value) -> Option<T>) -> Option<Vec<T>> {
    arguments.first()?;
    arguments.iter().map(pick).collect()
}
