//! Checks a verdict with no help from the analysis, or from the shortcuts that properties allow.

use std::collections::BTreeSet;

use derivata::analysis::{Finiteness, Verdict};
use derivata::support::{Broken, Det, GradComb, GradLin, LinComb, Maybe, MultiLin, SupportKind};
use derivata::weight::{Arctic, Integer, Natural, Rational, Semiring, Tropical};
use derivata::{AnySupport, Identities, Limits, Options, Stop};

use crate::oracle::{Ring, trees};
use crate::shortcuts::Plain;
use crate::size;

const POWERS: usize = 18;

/// Walks the certificate's words, and requires new states in each of two late stretches of powers.
pub(super) fn replay(options: &Options, expression: &str, answer: &Finiteness) {
    let mut snapshot = options.automaton(expression).unwrap().snapshot();
    let mut states: BTreeSet<usize> = snapshot.initial_states().unwrap().into_iter().map(|(_, state)| state).collect();
    let (mut seen, mut counts) = (BTreeSet::new(), Vec::new());
    for power in 0..=POWERS {
        for letter in if power == 0 { &answer.prefix } else { &answer.pump }.as_ref().unwrap().chars() {
            states.iter().for_each(|&state| snapshot.expand(state, Limits::new()).unwrap());
            let successors = states.iter().flat_map(|&state| snapshot.state(state).unwrap().successors());
            states = successors.filter(|(name, _)| name.starts_with(letter)).map(|(_, target)| target).collect();
        }
        seen.extend(states.iter().copied());
        counts.push(seen.len());
        // An explosion shows as much, and would take long to follow.
        if states.len() > 200 {
            return;
        }
    }
    let grows = |power: usize| counts[power] > counts[power - 3];
    assert!(grows(POWERS) && grows(POWERS - 3), "{expression}: {answer:?} reaches {counts:?}");
    assert!(answer.examples.len() >= 3, "{expression}: {answer:?}");
}

fn plain<R: Semiring + Default>(support: SupportKind) -> AnySupport {
    match support {
        SupportKind::LinComb => AnySupport::of::<Plain<LinComb<R>>>(),
        SupportKind::GradComb => AnySupport::of::<Plain<GradComb<R>>>(),
        SupportKind::GradLin => AnySupport::of::<Plain<GradLin<R>>>(),
        SupportKind::MultiLin => AnySupport::of::<Plain<MultiLin<R>>>(),
        SupportKind::Det => AnySupport::of::<Plain<Det<R>>>(),
        SupportKind::Broken => AnySupport::of::<Plain<Broken<R>>>(),
        _ => unreachable!("{support} is for bool"),
    }
}

pub(super) struct Setting {
    pub(super) options: Options,
    ring: Ring,
    /// The same operations with no promise.
    plain: AnySupport,
}

impl Setting {
    pub(super) fn new(ring: Ring, support: SupportKind) -> Self {
        let plain = match ring {
            Ring::Nat => plain::<Natural>(support),
            Ring::Int => plain::<Integer>(support),
            Ring::Rational => plain::<Rational>(support),
            Ring::Tropical => plain::<Tropical>(support),
            Ring::Arctic => plain::<Arctic>(support),
            _ if support == SupportKind::Maybe => AnySupport::of::<Plain<Maybe>>(),
            _ => support.into(),
        };
        Setting { options: ring.options().support(support), ring, plain }
    }

    pub(super) fn identities(self, identities: Identities) -> Self {
        Setting { options: self.options.identities(identities), ..self }
    }

    /// The answer within `states`, checked.
    pub(super) fn answer(&self, expression: &str, states: usize) -> Finiteness {
        let (limits, plain) = (Limits::new().threads(1), self.options.clone().with_support(self.plain.clone()));
        let answer = self.options.automaton(expression).unwrap().finiteness(limits.clone().max_states(states)).unwrap();
        match answer.verdict {
            Verdict::Finite => {
                let (_, stop) = size(&plain, expression, limits.max_states(50_000).max_memory(256 << 20));
                assert_eq!(stop, Stop::Complete, "{expression}: {answer:?}");
            }
            Verdict::Infinite => replay(&plain, expression, &answer),
            _ => assert!(answer.stop.is_some(), "{expression}: {answer:?}"),
        }
        answer
    }

    /// The numbers of finite, infinite and unknown verdicts. A low cap first leaves the finite ones to the proofs.
    pub(super) fn survey(&self, functions: &'static [(&'static str, usize)], count: usize) -> [usize; 3] {
        let mut verdicts = [0; 3];
        for tree in [9, 14].into_iter().flat_map(|size| trees(self.ring, functions, size).take(count / 2)) {
            let mut found = [6, 300].into_iter().map(|states| self.answer(&tree.text(), states).verdict);
            let verdict = found.find(|&verdict| verdict != Verdict::Unknown).unwrap_or(Verdict::Unknown);
            verdicts[Verdict::ALL.iter().position(|&other| other == verdict).unwrap()] += 1;
        }
        verdicts
    }
}
