//! One expression with a parameter, measured for each of its values.

use std::borrow::Borrow;

use super::Options;
use crate::analysis::{Family, Member, Parameter, in_turn};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::base::text::{clip, visible};
use crate::explore::AnyAutomaton;

impl Options {
    /// These options under each [support that fits](Self::fitting_supports) an expression, or the first member of
    /// its family. If none does, they stay as they are, so that their use tells why.
    pub fn under_all_supports(&self, expression: &str, family: Option<&Parameter>) -> Result<Vec<Options>> {
        let member =
            family.map(|family| family.member(expression, self.syntax, *family.values().start())).transpose()?;
        let kinds = self.fitting_supports(&self.parse(&[member.as_deref().unwrap_or(expression)])?[0]);
        let each = kinds.iter().map(|&kind| self.clone().support(kind));
        Ok(each.chain(kinds.is_empty().then(|| self.clone())).collect())
    }

    /// Explores the automaton of `expression` for each value of the parameter, which its counts may name, as in `{n}`
    /// or `{2n+1}`. The cap on time holds for all members together, and the others for each.
    ///
    /// ```
    /// use derivata::{Limits, Options, support::SupportKind};
    ///
    /// let options = Options::new().support(SupportKind::Maybe);
    /// let family = options.family("(a+b)*.a.(a+b){n}", &"n=1..8".parse()?, Limits::new())?;
    /// assert_eq!(family.members[7].states, 512);
    /// assert_eq!(family.recurrence.unwrap().closed_form.unwrap(), "2*2^n");
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn family(&self, expression: &str, parameter: &Parameter, limits: impl Borrow<Limits>) -> Result<Family> {
        let (limits, name) = (limits.borrow(), &parameter.name);
        let watch = limits.watch();
        let limits = &limits.clone().timeout(watch.remaining()).started();
        let text = |n| parameter.member(expression, self.syntax, n);
        let read = |n| -> Result<AnyAutomaton> { self.automaton_within(&text(n)?, limits) };

        // Most mistakes show at one end, before any time is spent.
        self.parse(&[&text(*parameter.values().end())?])?;
        let first = read(*parameter.values().start())?;
        let (support, weights) = (first.support().to_owned(), first.weights().to_owned());
        let (mut setting, warnings) = (first.engine.setting(), first.warnings().to_vec());
        setting[0].1 = visible(&clip(expression.trim(), 400)).into();

        let mut first = Some(first);
        let mut explore = |n| -> Result<Member> {
            let automaton = match first.take() {
                Some(first) => first,
                None => watch.check(0).map_err(Into::into).and_then(|()| read(n))?,
            };
            let (status, counts) = (automaton.explore(limits)?, automaton.snapshot().counts());
            Ok(Member { n, states: counts.states, transitions: counts.transitions, status })
        };
        let member = |n| {
            explore(n).or_else(|error| {
                error.stop().map(|status| Member { n, states: 0, transitions: 0, status }).ok_or(error)
            })
        };
        let members = parameter.values().map(member).collect::<Result<Vec<_>>>()?;

        let (law, recurrence) = Member::law_of(&members, |member| member.states as u64, "states", name);
        let (transition_law, transition_recurrence) =
            Member::law_of(&members, |member| member.transitions, "transitions", name);
        Ok(Family {
            expression: expression.trim().into(),
            parameter: name.clone(),
            support,
            weights,
            law,
            recurrence,
            transition_law,
            transition_recurrence,
            members,
            warnings,
            setting,
        })
    }
}

impl Family {
    /// The [family](Options::family) under each of several options, which share the cap on time.
    pub fn compare(
        choices: &[Options],
        expression: &str,
        parameter: &Parameter,
        limits: impl Borrow<Limits>,
    ) -> Result<Vec<Family>> {
        // A support that does not fit is refused before the others have run.
        for options in choices.iter().skip(1) {
            let first = parameter.member(expression, options.syntax, *parameter.values().start())?;
            options.automaton_within(&first, limits.borrow())?;
        }
        in_turn(choices, limits.borrow(), |options, limits| options.family(expression, parameter, limits))
    }
}
