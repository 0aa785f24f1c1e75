//! The commands of a script: what it declares, defines and asserts.

use ahash::AHashMap;

use super::items::{ItemId, Items};
use crate::base::error::Result;

pub(super) enum Meaning<'a> {
    /// A constant of this sort that nothing defines.
    Declared(ItemId),
    Defined {
        parameters: Vec<(&'a str, ItemId)>,
        sort: ItemId,
        body: ItemId,
    },
}

#[derive(Default)]
pub(super) struct Script<'a> {
    pub(super) names: AHashMap<&'a str, Meaning<'a>>,
    pub(super) assertions: Vec<ItemId>,
}

impl<'a> Script<'a> {
    pub(super) fn read(items: &Items<'a>) -> Result<Self> {
        let mut script = Script::default();
        let mut is_checked = false;
        for &command in &items.commands {
            let Some((name, rest)) = items.call(command) else {
                let error = items.fault(command, format!("expected a command, and found {}", items.quoted(command)));
                return Err(error.with_help("a script is a list of commands such as (assert (str.in_re x re.all))"));
            };
            let is_empty = |list| items.list(list).is_some_and(<[_]>::is_empty);
            match (name, rest) {
                ("assert", _) if is_checked => {
                    let error = items.fault(command, "an `assert` after `check-sat` asks a second question");
                    return Err(error.with_help("give each question a script of its own"));
                }
                ("assert", &[formula]) => script.assertions.push(formula),
                ("declare-const", &[name, sort]) => script.name(items, name, Meaning::Declared(sort))?,
                ("declare-fun", &[name, parameters, sort]) if is_empty(parameters) => {
                    script.name(items, name, Meaning::Declared(sort))?;
                }
                ("declare-fun", &[name, _, _]) => {
                    let message =
                        format!("`declare-fun` is read only for constants, and {} is none", items.quoted(name));
                    return Err(items.fault(name, message));
                }
                ("define-const", &[name, sort, body]) => {
                    script.name(items, name, Meaning::Defined { parameters: Vec::new(), sort, body })?;
                }
                ("define-fun", &[name, parameters, sort, body]) => {
                    script.name(items, name, Meaning::Defined { parameters: items.pairs(parameters)?, sort, body })?;
                }
                ("assert" | "declare-const" | "declare-fun" | "define-const" | "define-fun", _) => {
                    return Err(items.fault(command, format!("this `{name}` has the wrong number of parts")));
                }
                ("check-sat", _) => is_checked = true,
                ("exit", _) => break,
                ("set-logic" | "set-info" | "set-option" | "echo", _) => {}
                _ if name.starts_with("get-") => {}
                _ => {
                    let head = items.list(command).map_or(command, |members| members[0]);
                    let error = items.fault(head, format!("the command {} is not read", items.quoted(head)));
                    return Err(error.with_help("a script may declare constants, define functions, and assert"));
                }
            }
        }
        script.define_by_equations(items);
        Ok(script)
    }

    fn name(&mut self, items: &Items<'a>, name: ItemId, meaning: Meaning<'a>) -> Result<()> {
        let symbol = items.symbol(name).ok_or_else(|| items.fault(name, "expected a name"))?;
        match self.names.insert(symbol, meaning) {
            Some(_) => Err(items.fault(name, format!("{} is declared twice", items.quoted(name)))),
            None => Ok(()),
        }
    }

    /// Takes the first asserted `(= R term)` as the definition of the `RegLan` constant R. The assertion stays,
    /// and holds trivially.
    fn define_by_equations(&mut self, items: &Items<'a>) {
        let mut equations = Vec::new();
        let mut pending: Vec<ItemId> = self.assertions.iter().rev().copied().collect();
        while let Some(formula) = pending.pop() {
            match items.call(formula) {
                Some(("and", parts)) => pending.extend(parts.iter().rev()),
                Some(("!", &[inner, ..])) => pending.push(inner),
                Some(("=", &[left, right])) => equations.extend([(left, right), (right, left)]),
                _ => {}
            }
        }
        let undefined = |script: &Self, item| {
            let name = items.symbol(item)?;
            let &Meaning::Declared(sort) = script.names.get(name)? else { return None };
            (items.symbol(sort) == Some("RegLan")).then_some((name, sort))
        };
        // An equation between two such constants waits until one of them is defined.
        let mut waiting: AHashMap<&str, Vec<(ItemId, ItemId)>> = AHashMap::new();
        equations.reverse();
        while let Some((constant, body)) = equations.pop() {
            match (undefined(self, constant), undefined(self, body)) {
                (None, _) => {}
                (Some(_), Some((other, _))) => waiting.entry(other).or_default().push((constant, body)),
                (Some((name, sort)), None) => {
                    self.names.insert(name, Meaning::Defined { parameters: Vec::new(), sort, body });
                    equations.extend(waiting.remove(name).into_iter().flatten());
                }
            }
        }
    }
}
