//! Proves that the powers of a word take a state through infinitely many others.
//!
//! They do if some frozen sum in it has an infinite orbit and lasts: it stays frozen, no absorbing call around it
//! vanishes, and nothing cancels the atoms that hold it.

use ahash::{AHashMap, AHashSet};

use super::budget::Budget;
use super::model::{Model, Signs};
use super::orbit::{Orbit, Orbits, collected, cost, leaves_zero};
use super::sites::{Holder, Site, sites};
use crate::base::error::Result;
use crate::store::{Coefficient, Kind, Term};
use crate::syntax::Letter;
use crate::term::Identities;

/// One pump on trial.
pub(super) struct Trial<'t, 'a, 'b> {
    pub(super) pump: &'t [Letter],
    pub(super) orbits: &'t mut Orbits,
    pub(super) budget: &'t mut Budget<'a, 'b>,
}

impl Trial<'_, '_, '_> {
    /// What holds a lasting sum with an infinite orbit, among the sites of one state.
    pub(super) fn prove(&mut self, sites: &[Site]) -> Result<Option<Holder>> {
        let model = self.budget.model;
        // A sum around an infinite orbit has infinitely many atoms, and no minimal polynomial.
        let mut holds_growth = vec![false; sites.len()];
        for (index, site) in sites.iter().enumerate().rev().filter(|(_, site)| site.context.is_live) {
            self.budget.spend(1)?;
            let up_to_factor = site.holder == Holder::State && model.is_factored();
            if !holds_growth[index] {
                if self.orbits.of(site.term, self.pump, up_to_factor, self.budget)? != Orbit::Infinite {
                    continue;
                }
                if self.stays_frozen(site)?
                    && all(&site.context.companions, |&companion| self.lives(companion))?
                    && (model.signs != Signs::Mixed || self.has_no_rival(index, sites)?)
                {
                    return Ok(Some(site.holder));
                }
            }
            site.context.owner.into_iter().for_each(|owner| holds_growth[owner] = true);
        }
        Ok(None)
    }

    fn orbit(&mut self, term: Term) -> Result<Orbit> {
        self.orbits.of(term, self.pump, false, self.budget)
    }

    /// Whether no power takes the term to zero.
    fn lives(&mut self, term: Term) -> Result<bool> {
        let lives = |orbit| matches!(orbit, Orbit::Repeats | Orbit::Infinite);
        let orbit = self.orbit(term)?;
        if orbit != Orbit::Undecided || self.budget.model.signs == Signs::Mixed {
            return Ok(lives(orbit));
        }
        // Where nothing cancels, a term lives as long as a sum in it does.
        for (_, atom) in self.budget.sorted(self.budget.model.atoms(term)) {
            for site in sites(atom, self.budget)? {
                if site.context.is_live && site.context.companions.is_empty() && lives(self.orbit(site.term)?) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether the identities never take the sum or its holder apart.
    fn stays_frozen(&mut self, site: &Site) -> Result<bool> {
        let (model, store) = (self.budget.model, self.budget.model.store);
        match site.holder {
            Holder::Head if !model.is_trivial() => {
                self.is_never(site.term, |atom| store.node(atom).kind() == Kind::Product)
            }
            Holder::Argument(index, call) if model.collapses(store.node(call)) => {
                let call = store.node(call);
                let is_alike =
                    |atom| store.node(atom).kind() == Kind::Call && store.node(atom).function() == call.function();
                let others: Vec<Term> =
                    call.operands().enumerate().filter(|&(at, _)| at != index).map(|(_, term)| term).collect();
                Ok(self.is_never(site.term, is_alike)?
                    && !all(&others, |&other| Ok(!self.stay_apart(site.term, other)?))?)
            }
            _ => Ok(true),
        }
    }

    /// Whether no letter of any power turns the sum into one such atom with the weight one.
    fn is_never(&mut self, mut sum: Term, is_fatal: impl Fn(Term) -> bool) -> Result<bool> {
        let model = self.budget.model;
        if model.signs == Signs::Costs {
            return self.is_never_with_costs(sum, is_fatal);
        }
        let mut turned = self.pump.to_vec();
        for &letter in self.pump {
            sum = self.budget.step(sum, &[letter])?;
            turned.rotate_left(1);
            let Some(spanning) = self.orbits.spanning(sum, &turned, self.budget)? else { return Ok(false) };
            let atoms = spanning.into_iter().flat_map(|term| model.atoms(term));
            let fatal: AHashSet<_> = atoms.filter(|&(_, atom)| is_fatal(atom)).map(|(_, atom)| ((), atom)).collect();
            let fatal = self.budget.sorted(fatal.into_iter().collect());
            if !all(&fatal, |&(_, atom)| self.orbits.misses(sum, atom, &turned, self.budget))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The sets of atoms come round in a period. Where one is a single atom, each period adds the same cost to it.
    fn is_never_with_costs(&mut self, mut sum: Term, is_fatal: impl Fn(Term) -> bool) -> Result<bool> {
        let (model, end, mut visits) = (self.budget.model, self.orbits.end_of_share(self.budget), AHashMap::new());
        for (phase, &letter) in self.pump.iter().enumerate().cycle() {
            sum = self.budget.step(sum, &[letter])?;
            let atoms = model.atoms(sum);
            self.budget.spend(atoms.len())?;
            let earlier: &mut Vec<Coefficient> = visits.entry((phase, support(model, sum))).or_default();
            if earlier.len() == 2 {
                return Ok(true);
            }
            let may_be_fatal = match (&atoms[..], &earlier[..]) {
                (&[(weight, atom)], []) if is_fatal(atom) => weight == Coefficient::ONE,
                (&[(weight, atom)], &[first]) if is_fatal(atom) => {
                    !leaves_zero(cost(first, self.budget)?, cost(weight, self.budget)?)
                }
                _ => false,
            };
            if may_be_fatal || self.budget.left() < end {
                break;
            }
            earlier.push(atoms[0].0);
        }
        Ok(false)
    }

    /// Whether no power makes `other` equal to `sum`, whose orbit is infinite. Once equal, they would stay so.
    fn stay_apart(&mut self, sum: Term, other: Term) -> Result<bool> {
        let model = self.budget.model;
        if matches!(self.orbit(other)?, Orbit::Vanishes | Orbit::Repeats) {
            return Ok(true);
        }
        if model.signs != Signs::Costs {
            return self.numbers_differ(sum, other);
        }
        let (mut terms, mut seen, end) = ([sum, other], AHashSet::new(), self.orbits.end_of_share(self.budget));
        while self.budget.left() >= end {
            let supports = terms.map(|term| support(model, term));
            self.budget.spend(supports[0].len() + supports[1].len())?;
            if let Some([left, right]) = seen.replace(supports) {
                return Ok(left != right);
            }
            terms = [self.budget.step(terms[0], self.pump)?, self.budget.step(terms[1], self.pump)?];
        }
        Ok(false)
    }

    /// Whether no power makes two sums of numbers equal.
    fn numbers_differ(&mut self, left: Term, right: Term) -> Result<bool> {
        let Some([left, right]) = self.orbits.settled([left, right], self.pump, self.budget)? else { return Ok(false) };
        Ok(collected(left, self.budget)? != collected(right, self.budget)?)
    }

    /// Whether two live sums are arguments of calls that another argument keeps apart.
    fn calls_differ(&mut self, site: &Site, rival: &Site) -> Result<bool> {
        let store = self.budget.model.store;
        let (Holder::Argument(_, own), Holder::Argument(_, other)) = (site.holder, rival.holder) else {
            return Ok(false);
        };
        let pairs = store.node(own).operands().zip(store.node(other).operands());
        Ok(store.identities != Identities::Strong && !all(pairs, |(own, other)| Ok(!self.numbers_differ(own, other)?))?)
    }

    /// Whether no other sum at its address, live or yet to start, ever equals it. Then nothing cancels its atoms.
    fn has_no_rival(&mut self, index: usize, sites: &[Site]) -> Result<bool> {
        let site = &sites[index];
        let around = |site: &Site| std::iter::successors(site.context.owner, |&owner| sites[owner].context.owner);
        let outer: AHashSet<usize> = around(site).collect();
        if site.context.is_shuffled {
            return Ok(false);
        }
        for (at, rival) in sites.iter().enumerate().filter(|&(at, rival)| at != index && rival.address == site.address)
        {
            self.budget.spend(1)?;
            let is_harmless = match rival.context {
                _ if outer.contains(&at) || around(rival).any(|owner| owner == index) => true,
                ref context if context.is_shuffled => false,
                ref context if context.is_live => {
                    self.merges(site, rival, 0)?
                        || self.stay_apart(site.term, rival.term)?
                        || self.calls_differ(site, rival)?
                }
                _ => all(0..self.pump.len(), |phase| {
                    Ok(self.merges(site, rival, phase)? || self.lags(site, rival, phase)?)
                })?,
            };
            if !is_harmless {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the rival of a head soon is a product, as that head never is.
    fn merges(&mut self, site: &Site, rival: &Site, phase: usize) -> Result<bool> {
        let (model, mut term) = (self.budget.model, rival.term);
        for &letter in
            self.pump[phase..].iter().chain(self.pump).filter(|_| site.holder == Holder::Head && !model.is_trivial())
        {
            term = self.budget.step(term, &[letter])?;
            if model.store.node(term).kind() == Kind::Product {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a rival that starts at this place in any round of the pump never catches up.
    fn lags(&mut self, site: &Site, rival: &Site, phase: usize) -> Result<bool> {
        let after_round = [self.budget.step(site.term, self.pump)?, self.budget.step(rival.term, &self.pump[phase..])?];
        let Some([sum, other]) = self.orbits.settled(after_round, self.pump, self.budget)? else { return Ok(false) };
        self.orbits.misses(sum, other, self.pump, self.budget)
    }
}

/// The atoms, in an order that is only compared.
fn support(model: Model<'_>, term: Term) -> Vec<u32> {
    let mut atoms: Vec<u32> = model.atoms(term).into_iter().map(|(_, atom)| atom.address()).collect();
    atoms.sort_unstable();
    atoms
}

fn all<T>(items: impl IntoIterator<Item = T>, mut holds: impl FnMut(T) -> Result<bool>) -> Result<bool> {
    items.into_iter().try_fold(true, |so_far, item| Ok(so_far && holds(item)?))
}
