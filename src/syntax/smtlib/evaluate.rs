//! The values of a script's terms: names, `let` and defined functions, on an explicit stack.

use ahash::{AHashMap, AHashSet};
use indexmap::IndexSet;

use super::items::{CHARACTERS, Item, ItemId, Items, code_point, unescaped};
use super::script::{Meaning, Script};
use super::sets::{SURROGATES, Sets};
use super::theory::{Value, signature, too_large};
use crate::base::bounds::{self, SYMBOLS};
use crate::base::error::{Error, Result};

/// A place in `scopes`, or the outermost.
type Scope = Option<usize>;

enum Task<'a> {
    Evaluate(ItemId, Scope),
    /// Calls the function that `head` names on the last `count` values.
    Apply {
        call: ItemId,
        head: ItemId,
        name: &'a str,
        count: usize,
    },
    /// Gives these names to the last values, and evaluates the body.
    Bind(Vec<&'a str>, ItemId, Scope),
    /// The last value is that of a definition, which must have this sort.
    Leave {
        name: &'a str,
        sort: ItemId,
        is_constant: bool,
    },
}

pub(super) struct Evaluator<'a> {
    items: &'a Items<'a>,
    script: &'a Script<'a>,
    pub(super) sets: Sets,
    pub(super) warnings: IndexSet<&'static str>,
    tasks: Vec<Task<'a>>,
    values: Vec<Value>,
    scopes: Vec<(Scope, AHashMap<&'a str, Value>)>,
    constants: AHashMap<&'a str, Value>,
    /// The definitions that are being evaluated.
    active: AHashSet<&'a str>,
    variable: Option<&'a str>,
    steps: u64,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(items: &'a Items<'a>, script: &'a Script<'a>, sets: Sets) -> Self {
        let (warnings, tasks, values, scopes, constants, active, variable, steps) = Default::default();
        Evaluator { items, script, sets, warnings, tasks, values, scopes, constants, active, variable, steps }
    }

    pub(super) fn value(&mut self, term: ItemId) -> Result<Value> {
        self.tasks.push(Task::Evaluate(term, None));
        while let Some(task) = self.tasks.pop() {
            self.sets.store.poll()?;
            self.steps += 1;
            if self.steps > SYMBOLS {
                let error = bounds::exceeded("this term, with its definitions written out,", SYMBOLS, "symbols");
                return Err(self.items.blame(term, error));
            }
            match task {
                Task::Evaluate(term, scope) => self.evaluate(term, scope)?,
                Task::Apply { call, head, name, count } => self.apply(call, head, name, count)?,
                Task::Bind(names, body, scope) => {
                    let values = self.values.split_off(self.values.len() - names.len());
                    self.sets.store.held += 128 + 96 * names.len();
                    self.scopes.push((scope, names.into_iter().zip(values).collect()));
                    self.tasks.push(Task::Evaluate(body, Some(self.scopes.len() - 1)));
                }
                Task::Leave { name, sort, is_constant } => {
                    let value = &self.values[self.values.len() - 1];
                    self.expect_sort(value, sort)?;
                    self.active.remove(name);
                    self.constants.extend(is_constant.then(|| (name, value.clone())));
                }
            }
        }
        Ok(self.values.pop().expect("a term leaves one value"))
    }

    fn expect_sort(&self, value: &Value, sort: ItemId) -> Result<()> {
        if self.items.symbol(sort) == Some(value.sort()) {
            return Ok(());
        }
        Err(self
            .items
            .fault(sort, format!("the sort is {} here, and the term's is {}", self.items.quoted(sort), value.sort())))
    }

    fn evaluate(&mut self, term: ItemId, scope: Scope) -> Result<()> {
        let items = self.items;
        let value = match *items.get(term) {
            Item::Text(text) => self.word(term, text)?,
            Item::Number(digits) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                Value::Number(digits.parse().map_err(|_| items.blame(term, too_large()))?)
            }
            Item::Symbol(name) => {
                let mut scopes = std::iter::successors(scope, |&scope| self.scopes[scope].0);
                let bound = scopes.find_map(|scope| self.scopes[scope].1.get(name)).or(self.constants.get(name));
                let Some(value) = bound.cloned().or(Value::constant(name)) else {
                    return self.call(term, term, &[], scope);
                };
                value
            }
            Item::List(ref members) if !members.is_empty() => return self.evaluate_list(term, members, scope),
            Item::Number(_) | Item::List(_) => return Err(self.unread(term)),
        };
        self.values.push(value);
        Ok(())
    }

    fn evaluate_list(&mut self, term: ItemId, members: &[ItemId], scope: Scope) -> Result<()> {
        let items = self.items;
        match (items.symbol(members[0]), &members[1..]) {
            (Some("!"), &[inner, ..]) | (Some("as"), &[inner, _]) => self.tasks.push(Task::Evaluate(inner, scope)),
            (Some("let"), &[bindings, body]) => {
                let (names, terms): (Vec<_>, Vec<_>) = items.pairs(bindings)?.into_iter().unzip();
                if names.iter().collect::<AHashSet<_>>().len() < names.len() {
                    return Err(items.fault(bindings, "this `let` binds a name twice"));
                }
                self.tasks.push(Task::Bind(names, body, scope));
                self.tasks.extend(terms.into_iter().rev().map(|term| Task::Evaluate(term, scope)));
            }
            (Some("let"), _) => return Err(items.fault(term, "a `let` has a list of bindings and one term")),
            (Some("_"), &[name, index]) if items.symbol(name) == Some("char") => {
                let code = items.text[items.span(index)].strip_prefix("#x").and_then(code_point);
                let code = code.ok_or_else(|| items.fault(index, "a character is one of #x0 to #x2FFFF"))?;
                self.note_surrogates(&[code]);
                self.values.push(Value::Word([code].into()));
            }
            (Some("_"), _) => return Err(self.unread(term)),
            (_, arguments) => match items.call(members[0]) {
                Some(("_", [name, indices @ ..])) if matches!(items.symbol(*name), Some("re.^" | "re.loop")) => {
                    return self.call(term, *name, &[arguments, indices].concat(), scope);
                }
                _ => return self.call(term, members[0], arguments, scope),
            },
        }
        Ok(())
    }

    fn call(&mut self, call: ItemId, head: ItemId, arguments: &[ItemId], scope: Scope) -> Result<()> {
        let is_known = |name: &&str| self.script.names.contains_key(name) || signature(name).is_some();
        let name = self.items.symbol(head).filter(is_known).ok_or_else(|| self.unread(head))?;
        self.tasks.push(Task::Apply { call, head, name, count: arguments.len() });
        self.tasks.extend(arguments.iter().rev().map(|&argument| Task::Evaluate(argument, scope)));
        Ok(())
    }

    fn apply(&mut self, call: ItemId, head: ItemId, name: &'a str, count: usize) -> Result<()> {
        let (items, first) = (self.items, self.values.len() - count);
        let fault = |message: &str| items.fault(head, format!("{} {message}", items.quoted(head)));
        match self.script.names.get(name) {
            None => {
                self.sets.span = items.span(call);
                let value = self.sets.apply(name, &self.values[first..]);
                self.values.truncate(first);
                self.values.push(value.map_err(|error| items.blame(head, error))?);
            }
            Some(Meaning::Defined { parameters, .. }) if parameters.len() != count => {
                return Err(fault(&format!("takes {} arguments, not {count}", parameters.len())));
            }
            Some(&Meaning::Defined { ref parameters, sort, body }) => {
                if !self.active.insert(name) {
                    return Err(fault("is defined by itself"));
                }
                for (value, &(_, sort)) in self.values[first..].iter().zip(parameters) {
                    self.expect_sort(value, sort)?;
                }
                self.tasks.push(Task::Leave { name, sort, is_constant: count == 0 });
                self.tasks.push(Task::Bind(parameters.iter().map(|&(name, _)| name).collect(), body, None));
            }
            Some(Meaning::Declared(_)) if count > 0 => return Err(fault("is a constant, and takes no arguments")),
            Some(&Meaning::Declared(sort)) => match items.symbol(sort) {
                Some("String") if *self.variable.get_or_insert(name) == name => self.values.push(Value::Variable),
                Some("String") => {
                    return Err(fault("is a second string variable").with_help("a script may speak of only one"));
                }
                Some("RegLan") => {
                    return Err(fault("has no definition").with_help("assert that it equals a regular expression"));
                }
                _ => {
                    let error = fault(&format!("is a variable of the sort {}", items.quoted(sort)));
                    return Err(error.with_help("the one variable of a script must be a String"));
                }
            },
        }
        Ok(())
    }

    fn word(&mut self, term: ItemId, text: &str) -> Result<Value> {
        if text.chars().any(|c| u32::from(c) >= CHARACTERS) {
            return Err(self.items.fault(term, "this string has a character past U+2FFFF, the last of the theory"));
        }
        if !text.is_ascii() {
            self.warnings.insert(
                "a string has a character outside ASCII, which is read as one code point, though solvers may read \
                 its bytes; write it as \\u{…}",
            );
        }
        if text.contains("\\x") {
            self.warnings.insert(
                "`\\x` in a string is a backslash and an x since SMT-LIB 2.6; write a character's code as \\u{…}, and \
                 a backslash as \\u{5c}",
            );
        }
        self.sets.store.spend(text.len())?;
        let codes = unescaped(text);
        self.note_surrogates(&codes);
        Ok(Value::Word(codes.into()))
    }

    fn note_surrogates(&mut self, codes: &[u32]) {
        if codes.iter().any(|code| SURROGATES.contains(code)) {
            self.warnings.insert(
                "the script names a surrogate, which text cannot hold; in words, read and write U+10D800 to U+10DFFF \
                 for U+D800 to U+DFFF",
            );
        }
    }

    fn unread(&self, item: ItemId) -> Error {
        let message =
            format!("{} is neither declared nor in the part of SMT-LIB that is read", self.items.quoted(item));
        self.items.fault(item, message).with_help(
            "that part has the `re.` operators, str.in_re, the Boolean connectives, let, define-fun, equalities, \
             and comparisons of str.len with a constant",
        )
    }
}
