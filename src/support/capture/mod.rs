//! Capture groups: a state monad over sets.
//!
//! A derivative is a set of paths, each with the actions that come before its letter and the term that follows.
//! It does not depend on the bindings, so it is computed once for each term, and then run on those of each state.

mod bindings;
mod words;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

pub use bindings::Bindings;
use bindings::{Action, is_inert};
use dashmap::DashMap;
use indexmap::IndexSet;
use smallvec::SmallVec;
use words::{Word, Words};

use super::{Algebra, Coefficient, FunctionId, Monad, Reached, Term, TermView};
use crate::syntax::Alphabet;

/// The letters of a bound word that a state shows.
const SHOWN_LETTERS: usize = 64;

/// The support of expressions with groups `(?<x>E)` and references `\k<x>`. A state is a term with its [`Bindings`].
///
/// [`AnyAutomaton::matches`](crate::AnyAutomaton::matches) gives the final bindings of a word as text.
#[derive(Default)]
pub struct Capture {
    words: Words,
    /// The names that states are shown with.
    groups: DashMap<FunctionId, String, ahash::RandomState>,
    alphabet: OnceLock<Arc<Alphabet>>,
}

/// One way to read a letter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    actions: SmallVec<[Action; 2]>,
    /// The group whose word must have the letter next. The follower then starts with that reference.
    quotes: Option<FunctionId>,
    follower: Term,
}

fn before(action: Action, mut paths: Vec<Path>) -> Vec<Path> {
    paths.iter_mut().for_each(|path| path.actions.insert(0, action));
    paths
}

/// Ends the groups and the reference that the term starts with, as far as they have no more to read.
fn settled(algebra: &Algebra<'_>, mut term: Term, mut bindings: Bindings) -> Reached<Bindings> {
    loop {
        let (first, rest) = match algebra.view(term) {
            TermView::Product(first, rest) => (first, rest),
            _ => (term, Term::ONE),
        };
        match algebra.view(first) {
            TermView::GroupEnd(_) => bindings.close(),
            TermView::Reference(group) if bindings.end_quote(group) => {}
            _ => return (Coefficient::ONE, term, bindings),
        }
        term = rest;
    }
}

impl Capture {
    fn shown(&self, group: FunctionId, word: Word) -> Option<String> {
        let (name, alphabet) = (self.groups.get(&group)?, self.alphabet.get()?);
        let letters = (0..SHOWN_LETTERS).map_while(|place| self.words.letter(word, place));
        let spelled = |letter| match alphabet.name(letter) {
            name if name.chars().nth(1).is_some()
                && let Some(class) = alphabet.label([name]) =>
            {
                class
            }
            name => name.escape_debug().to_string(),
        };
        let text: String = letters.map(spelled).collect();
        let more = word.len().saturating_sub(SHOWN_LETTERS);
        Some(if more == 0 { format!("{}=\"{text}\"", *name) } else { format!("{}=\"{text}\" and {more} more", *name) })
    }
}

impl Monad for Capture {
    type Value = Vec<Path>;
    type Data = Bindings;
    /// Each way to match, as the letters that each group has bound.
    type Outcome = BTreeSet<BTreeMap<String, Vec<u32>>>;

    const NAME: &'static str = "capture";
    const READS_GROUPS: bool = true;

    fn zero(&self) -> Vec<Path> {
        Vec::new()
    }

    fn pure(&self, _: &mut Algebra<'_>, follower: Term) -> Vec<Path> {
        vec![Path { actions: SmallVec::new(), quotes: None, follower }]
    }

    fn plus(&self, _: &mut Algebra<'_>, mut left: Vec<Path>, right: Vec<Path>) -> Vec<Path> {
        left.extend(right);
        left
    }

    fn times(&self, algebra: &mut Algebra<'_>, paths: Vec<Path>, factor: Term) -> Vec<Path> {
        let longer = paths.into_iter().map(|path| Path { follower: algebra.product(path.follower, factor), ..path });
        longer.collect::<IndexSet<_, ahash::RandomState>>().into_iter().collect()
    }

    /// `bool` has no weight but zero and one.
    fn weigh_left(&self, _: &mut Algebra<'_>, _: Coefficient, paths: Vec<Path>) -> Vec<Path> {
        paths
    }

    fn after_empty(&self, algebra: &mut Algebra<'_>, skipped: Term, paths: Vec<Path>) -> Vec<Path> {
        if is_inert(algebra, skipped) { paths } else { before(Action::Skip(skipped), paths) }
    }

    fn group(&self, algebra: &mut Algebra<'_>, group: FunctionId, inner: Vec<Path>) -> Vec<Path> {
        self.groups.entry(group).or_insert_with(|| algebra.name(group).to_owned());
        self.alphabet.get_or_init(|| Arc::clone(algebra.alphabet()));
        let end = algebra.group_end(group);
        before(Action::Open(group), self.times(algebra, inner, end))
    }

    fn reference(&self, algebra: &mut Algebra<'_>, group: FunctionId) -> Vec<Path> {
        vec![Path { actions: SmallVec::new(), quotes: Some(group), follower: algebra.reference(group) }]
    }

    fn states(
        &self,
        algebra: &mut Algebra<'_>,
        paths: &Vec<Path>,
        data: &Bindings,
        letter: Option<u32>,
    ) -> Vec<Reached<Bindings>> {
        let mut states = Vec::new();
        for path in paths {
            let first = states.len();
            data.after(algebra, &path.actions, |mut bindings| {
                if let Some(group) = path.quotes {
                    let next = bindings.word(group).and_then(|word| self.words.letter(word, bindings.quoted));
                    if next.is_none() || next != letter {
                        return ControlFlow::Continue(());
                    }
                    bindings.quoted += 1;
                }
                letter.into_iter().for_each(|letter| bindings.read(&self.words, letter));
                states.push((Coefficient::ONE, path.follower, bindings));
                ControlFlow::Continue(())
            });
            for state in &mut states[first..] {
                *state = settled(algebra, state.1, std::mem::take(&mut state.2));
            }
        }
        states
    }

    fn null(&self, algebra: &mut Algebra<'_>, term: Term, data: &Bindings) -> Coefficient {
        let mut null = Coefficient::ZERO;
        data.after(algebra, &[Action::Skip(term)], |_| {
            null = Coefficient::ONE;
            ControlFlow::Break(())
        });
        null
    }

    fn outcome(&self, algebra: &mut Algebra<'_>, reached: Vec<Reached<Bindings>>) -> Self::Outcome {
        let (mut finals, mut matches, mut held) = (BTreeSet::new(), BTreeSet::new(), 0);
        for (_, term, bindings) in reached {
            bindings.after(algebra, &[Action::Skip(term)], |last| {
                held += last.bytes() * usize::from(!finals.contains(&last.bound));
                finals.insert(last.bound);
                ControlFlow::Continue(())
            });
            if algebra.is_capped(16, held) {
                return matches;
            }
        }
        for bound in finals {
            let letters: usize = bound.iter().map(|(_, word)| 24 + word.len()).sum();
            held += 8 * letters;
            if algebra.is_capped(letters, held) {
                break;
            }
            let spelled = bound.iter().map(|&(group, word)| (algebra.name(group).to_owned(), self.words.letters(word)));
            matches.insert(spelled.collect());
        }
        matches
    }

    /// As `x="ab", open y="a", at 1`, where one letter of a reference has been read.
    fn show(&self, data: &Bindings) -> String {
        let bound = data.bound.iter().filter_map(|&(group, word)| self.shown(group, word));
        let open = data.open.iter().filter_map(|&(group, word)| Some(format!("open {}", self.shown(group, word)?)));
        bound.chain(open).chain((data.quoted > 0).then(|| format!("at {}", data.quoted))).collect::<Vec<_>>().join(", ")
    }

    fn value_bytes(&self, paths: &Vec<Path>) -> usize {
        paths.iter().map(|path| size_of::<Path>() + size_of::<Action>() * path.actions.len()).sum()
    }

    fn held_bytes(&self) -> usize {
        self.words.bytes()
    }
}
