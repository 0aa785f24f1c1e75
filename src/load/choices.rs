//! The options that a stored automaton was made with.

use super::outline::Outline;
use crate::base::error::{ErrorKind, Result};
use crate::function::Function;
use crate::options::Options;
use crate::store::same_name;
use crate::syntax::{Alphabet, Syntax};
use crate::weight::WeightKind;

/// The file's choices, with what only `lent` can give: closures, operators, and a user's support or semiring.
pub(super) fn options(outline: &Outline<'_>, lent: &Options) -> Result<Options> {
    let mut options = lent
        .clone()
        .syntax(outline.choice_or_default("syntax")?)
        .identities(outline.choice_or_default("identities")?)
        .direction(outline.choice_or_default("direction")?);
    if outline.required::<String>("support")? != lent.chosen_support().name() {
        options = options.support(outline.choice("support")?);
    }
    if lent.own_weights.as_ref().map(ToString::to_string) != Some(outline.required("weights")?) {
        options = options.weights(outline.choice::<WeightKind>("weights")?);
    }
    options.reading.warnings = outline.field("warnings")?.unwrap_or_default();

    let stored = outline.field::<Vec<String>>("define")?.unwrap_or_default();
    let stored = stored.iter().map(|text| Function::define(text).map_err(|error| outline.within("define", &error)));
    options.functions = stored.collect::<Result<_>>()?;
    let stored = options.functions.len();
    for function in &lent.functions {
        match options.functions[..stored].iter().rfind(|other| same_name(other.name(), function.name())) {
            None => options.functions.push(function.clone()),
            Some(_) if options.functions[..stored].iter().any(|other| other.source() == function.source()) => {}
            Some(other) => {
                let message = format!("it defines {} otherwise, as {}", function.name(), other.source());
                return Err(outline.blame("define", ErrorKind::Option, &message).with_help("leave out that --define"));
            }
        }
    }
    Ok(options)
}

/// The alphabets that the automaton may have had, the likeliest first. The file has the letters, but not whether they were inferred.
pub(super) fn alphabets(outline: &Outline<'_>, options: &Options, letters: &[String]) -> Result<Vec<Option<Alphabet>>> {
    if let Some(given) = &options.reading.alphabet {
        if !given.letters().eq(letters) {
            return Err(outline
                .blame("alphabet", ErrorKind::Option, "it has another alphabet")
                .with_help("leave out --alphabet"));
        }
        return Ok(vec![Some(given.clone())]);
    }
    let named = Alphabet::new(letters).map_err(|error| outline.within("alphabet", &error))?;
    // Digits are letters in the paper's syntax only if they are named or quoted.
    Ok(if named.has_digit_letters() && options.syntax == Syntax::Monadic {
        vec![Some(named), None]
    } else {
        vec![None, Some(named)]
    })
}
