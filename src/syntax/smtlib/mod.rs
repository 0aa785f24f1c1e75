//! Reads a script in the SMT-LIB theory of strings as one expression: the values of its variable that satisfy it.
//!
//! `items` reads the parentheses and `script` the commands. `evaluate` resolves names, `theory` applies the
//! built-in functions, and `sets` holds what they build.

mod evaluate;
mod items;
mod script;
mod sets;
mod theory;

use std::sync::Arc;

use evaluate::Evaluator;
use items::Items;
use script::Script;
use sets::Sets;
use theory::Value;

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::Watch;
use crate::syntax::{Expr, ExprBuilder, Syntax};

pub(super) fn parse_within(text: &Arc<str>, watch: &Watch) -> Result<Expr> {
    let items = Items::read(text, watch)?;
    if items.commands.is_empty() {
        return Err(Error::new(ErrorKind::Syntax, "the script has no command"));
    }
    let script = Script::read(&items)?;
    let mut evaluator = Evaluator::new(&items, &script, Sets::new(watch));
    evaluator.sets.store.held = items.bytes();
    let mut formulas = Vec::new();
    for &assertion in &script.assertions {
        match evaluator.value(assertion)? {
            Value::Formula(formula) => formulas.push(formula),
            other => return Err(items.fault(assertion, format!("an assertion is a Bool, not a {}", other.sort()))),
        }
    }
    let Evaluator { mut sets, warnings, .. } = evaluator;
    sets.span = 0..text.len();
    let root = sets.connect(true, formulas);
    let mut builder = ExprBuilder::new(text, Syntax::Smtlib);
    sets.write(root, &mut builder)?;
    warnings.into_iter().for_each(|warning| builder.warn(warning.to_owned()));
    Ok(builder.finish())
}
