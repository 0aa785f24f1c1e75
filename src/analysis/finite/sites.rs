//! The frozen operands of one state, and those that its later factors may yet freeze.

use ahash::AHashSet;

use super::budget::Budget;
use super::model::{Model, Shape, Signs};
use crate::analysis::trail::Trail;
use crate::base::stop::Stop;
use crate::store::{FunctionId, Kind, Term};
use crate::support::Sums;
use crate::term::Identities;

/// What freezes a sum.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    /// The sum is the state.
    State,
    /// A factor follows it.
    Head,
    /// It is this argument of this call.
    Argument(usize, Term),
    /// An operator or a weight.
    Frame,
}

pub(super) struct Site {
    pub(super) term: Term,
    pub(super) holder: Holder,
    /// No letter changes it, and two atoms are equal only if they have equal sums at each address.
    pub(super) address: usize,
    pub(super) context: Context,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Context {
    /// Whether the next letter acts here. Otherwise it may start after any later one.
    pub(super) is_live: bool,
    /// Whether an operator around it may let it skip letters.
    pub(super) is_shuffled: bool,
    /// The innermost live site around it.
    pub(super) owner: Option<usize>,
    /// The arguments beside it or around it that take it along if they vanish.
    pub(super) companions: Vec<Term>,
    /// The address of the innermost call around it.
    call: Option<usize>,
    /// The factor after the innermost head around it.
    follower: Option<Term>,
    keeps_calls: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Step {
    State,
    /// By the factor that follows.
    Head(Term),
    Argument(FunctionId, usize),
    Frame,
}

struct Walk<'a> {
    model: Model<'a>,
    sites: Vec<Site>,
    addresses: Trail<(Option<usize>, Step)>,
    pending: Vec<(Term, Context)>,
}

/// Each site comes after those around it. Those that are not live matter only where weights cancel.
pub(super) fn sites(state: Term, budget: &mut Budget<'_, '_>) -> Result<Vec<Site>, Stop> {
    let model = budget.model;
    let mut walk = Walk { model, sites: Vec::new(), addresses: Trail::new(), pending: Vec::new() };
    let context = Context { is_live: true, keeps_calls: model.keeps_calls(), ..Context::default() };
    if model.is_factored() || model.properties.sums == Sums::Spelled {
        walk.freeze(state, Holder::State, Step::State, context, budget);
    } else {
        walk.pending.push((state, context));
    }
    let mut seen = AHashSet::new();
    while let Some((term, context)) = walk.pending.pop() {
        if context.is_live || (model.signs == Signs::Mixed && seen.insert((term, context.clone()))) {
            budget.spend(1)?;
            walk.visit(term, context, budget)?;
        }
    }
    Ok(walk.sites)
}

impl Context {
    fn later(&self) -> Self {
        let &Context { is_shuffled, owner, call, follower, .. } = self;
        Context { is_shuffled, owner, call, follower, ..Context::default() }
    }

    fn keeping_calls(&self) -> Self {
        Context { keeps_calls: true, ..self.clone() }
    }
}

impl Walk<'_> {
    fn visit(&mut self, term: Term, context: Context, budget: &mut Budget<'_, '_>) -> Result<(), Stop> {
        let (model, store) = (self.model, self.model.store);
        let node = store.node(term);
        match model.shape(node) {
            Shape::Plain if node.kind() == Kind::Star && model.freezes_heads() => {
                self.note_last_factor(term, &context);
                self.freeze(node.first(), Holder::Head, Step::Head(term), context.later(), budget);
            }
            Shape::Plain if model.signs == Signs::Mixed => {
                let children = budget.sorted(node.children().map(|child| ((), child)).collect());
                self.pending.extend(children.into_iter().map(|(_, child)| (child, context.later())));
            }
            Shape::Plain => {}
            Shape::Weighted => self.pending.push((node.first(), context)),
            Shape::Product => {
                self.pending.extend([(node.second(), context.later()), (node.first(), context.keeping_calls())]);
            }
            Shape::Head => {
                let rest = store.node(node.second());
                let next = if rest.kind() == Kind::Product { rest.first() } else { node.second() };
                if rest.kind() != Kind::Product {
                    self.note_last_factor(next, &context);
                }
                self.pending.push((node.second(), context.later()));
                self.freeze(node.first(), Holder::Head, Step::Head(next), context, budget);
            }
            shape @ (Shape::Operator | Shape::Frame) => {
                let is_shuffled = context.is_shuffled || node.kind() == Kind::Operation;
                let context = Context { is_shuffled, ..context.keeping_calls() };
                for operand in node.children() {
                    if shape == Shape::Operator {
                        self.pending.push((operand, context.clone()));
                    } else {
                        self.note_last_factor(operand, &context);
                        self.freeze(operand, Holder::Frame, Step::Frame, context.clone(), budget);
                    }
                }
            }
            Shape::Call | Shape::Multilinear => self.visit_call(term, &context, budget)?,
        }
        Ok(())
    }

    fn visit_call(&mut self, call: Term, context: &Context, budget: &mut Budget<'_, '_>) -> Result<(), Stop> {
        let (model, node) = (self.model, self.model.store.node(call));
        for (index, argument) in node.operands().enumerate() {
            let mut inner = if context.keeps_calls { context.clone() } else { context.later() };
            if inner.is_live && model.is_absorbing(node) {
                let others = node.operands().enumerate().filter(|&(other, _)| other != index);
                inner.companions.extend(others.map(|(_, other)| other));
            }
            budget.spend(1 + inner.companions.len())?;
            let step = || Step::Argument(node.function(), index);
            if model.shape(node) == Shape::Multilinear {
                inner.call = Some(self.address(&inner, step()));
                self.pending.push((argument, inner));
            } else {
                self.freeze(argument, Holder::Argument(index, call), step(), inner, budget);
            }
        }
        Ok(())
    }

    /// Notes a site, and goes on inside it.
    fn freeze(&mut self, term: Term, holder: Holder, step: Step, context: Context, budget: &mut Budget<'_, '_>) {
        let mut inner = context.keeping_calls();
        inner.follower = match step {
            Step::Head(next) => Some(next),
            Step::Argument(..) if !self.model.calls_collapse => None,
            _ => context.follower,
        };
        let address = self.address(&context, step);
        if let Holder::Argument(..) = holder {
            inner.call = Some(address);
        }
        if context.is_live {
            inner.owner = Some(self.sites.len());
            let atoms = budget.sorted(self.model.atoms(term));
            self.pending.extend(atoms.into_iter().map(|(_, atom)| (atom, inner.clone())));
        } else {
            self.pending.push((term, inner));
        }
        self.sites.push(Site { term, holder, address, context });
    }

    /// A product that is all of a head merges with what follows, and its last factor is then a head of its own.
    fn note_last_factor(&mut self, term: Term, context: &Context) {
        if let Some(next) = context.follower.filter(|_| self.model.signs == Signs::Mixed) {
            let address = self.address(context, Step::Head(next));
            self.sites.push(Site { term, holder: Holder::Head, address, context: context.later() });
        }
    }

    /// The strong identities move arguments about, so under them all sites have one address.
    fn address(&mut self, context: &Context, step: Step) -> usize {
        let is_fixed = self.model.store.identities != Identities::Strong;
        if is_fixed { self.addresses.reach((context.call, step), None, None) } else { 0 }
    }
}
