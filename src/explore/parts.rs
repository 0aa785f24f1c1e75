//! States and derivatives, taken apart.

use std::borrow::Borrow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{AnyAutomaton, Derivative, Engine, Snapshot, State};
use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::store::{Kind, Node, Term, Value};
use crate::syntax::{Alphabet, Expr};
use crate::term::{Order, Transcriber};
use crate::weight::Weight;

/// One summand of a derivative: a coefficient, and what it multiplies.
#[derive(Clone)]
pub struct Summand<'a> {
    /// The coefficient.
    pub weight: Weight,
    /// What the coefficient multiplies.
    pub target: Successor<'a>,
    engine: &'a Engine,
    term: Term,
}

impl Summand<'_> {
    /// The target as [`State::elided`] shows a state, with a regex's classes as they were written.
    pub fn elided(&self, most: usize) -> String {
        self.engine.printer().elided(Value::pure(self.term), most)
    }
}

impl fmt::Debug for Summand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Summand").field("weight", &self.weight).field("target", &self.target).finish()
    }
}

/// Where a [`Summand`] leads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Successor<'a> {
    /// A state, in the transitions of a state.
    State(State<'a>),
    /// A term, in a [`Derivative`], which has no state numbers.
    Term(Expr),
    /// In the graded supports, a function applied to derivatives.
    Application(Application<'a>),
}

/// A function applied to derivatives, or a derivative times a weight from the right.
///
/// Applications nest and are shared. Equal ones of one automaton are `==`, so a walk can remember them.
#[derive(Clone, Copy)]
pub struct Application<'a> {
    engine: &'a Engine,
    snapshot: Option<&'a Snapshot>,
    term: Term,
}

impl<'a> Application<'a> {
    fn node(self) -> Node<'a> {
        self.engine.store.node(self.term)
    }

    /// The function's name. There is none where the one argument has a [`right_weight`](Self::right_weight).
    pub fn function(self) -> Option<&'a str> {
        let weights = &self.engine.store.weights;
        (self.node().kind() != Kind::Scaled).then(|| &*weights.signature(self.node().function()).name)
    }

    /// The weight that multiplies the one argument from the right. Only weights that do not commute need it.
    pub fn right_weight(self) -> Result<Option<Weight>> {
        self.node().coefficients().next().map(|weight| self.engine.store.weights.export(weight)).transpose()
    }

    /// The summands of each argument. An argument with none is zero.
    pub fn arguments(self) -> Result<Vec<Vec<Summand<'a>>>> {
        let mut opener = Opener::new(self.engine, self.snapshot);
        self.node().arguments().map(|argument| opener.summands(argument)).collect()
    }

    /// The application as an expression.
    pub fn expr(self) -> Expr {
        self.engine.transcriber().expr(self.term)
    }
}

impl PartialEq for Application<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.engine, other.engine) && self.term == other.term
    }
}

impl Eq for Application<'_> {}

impl Hash for Application<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.term.hash(state);
    }
}

impl fmt::Debug for Application<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Application({})", self.engine.printer().elided(Value::pure(self.term), 80))
    }
}

impl Engine {
    fn transcriber(&self) -> Transcriber<'_> {
        Transcriber::new(&self.store)
    }
}

/// Lists summands in the order of the JSON format.
struct Opener<'a> {
    engine: &'a Engine,
    snapshot: Option<&'a Snapshot>,
    order: Order,
    transcriber: Transcriber<'a>,
}

impl<'a> Opener<'a> {
    fn new(engine: &'a Engine, snapshot: Option<&'a Snapshot>) -> Self {
        Opener { engine, snapshot, order: Order::default(), transcriber: engine.transcriber() }
    }

    fn summands(&mut self, value: Value) -> Result<Vec<Summand<'a>>> {
        let (engine, snapshot, store) = (self.engine, self.snapshot, &self.engine.store);
        let mut summands: Vec<_> = store.summands(value).collect();
        let number = |term| snapshot.filter(|_| store.node(term).is_term()).map(|snapshot| snapshot.number(term));
        summands.retain(|&(_, term)| number(term) != Some(None));
        summands.sort_by_key(|&(_, term)| number(term));
        let unnumbered = summands.partition_point(|&(_, term)| number(term).is_none());
        self.order.sort(store, &mut summands[..unnumbered], |&(_, term)| term);
        let open = |(weight, term)| {
            let target = match number(term).flatten().and_then(|id| snapshot?.state(id)) {
                Some(state) => Successor::State(state),
                None if store.node(term).is_term() => Successor::Term(self.transcriber.expr(term)),
                None => Successor::Application(Application { engine, snapshot, term }),
            };
            Ok(Summand { weight: store.weights.export(weight)?, target, engine, term })
        };
        summands.into_iter().map(open).collect()
    }
}

impl AnyAutomaton {
    /// A new automaton of `expr`, with the support, weights, functions, identities, direction and alphabet of this
    /// one. Started at the term of a state, its states are those that the state leads to.
    ///
    /// ```
    /// use derivata::{Limits, Options};
    ///
    /// let automaton = Options::new().automaton("[2]*>a.b*.b*")?;
    /// automaton.explore(Limits::new())?;
    /// let term = automaton.snapshot().state(1).unwrap().expr();
    /// assert_eq!(automaton.starting_at(&term, Limits::new())?.weight("bb")?.to_string(), "3");
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn starting_at(&self, expr: &Expr, limits: impl Borrow<Limits>) -> Result<AnyAutomaton> {
        let (engine, mut alphabet) = (&self.engine, Arc::clone(&self.engine.alphabet));
        if !alphabet.is_closed() && !expr.is_over(&alphabet) {
            let all: Vec<Expr> = engine.exprs.iter().chain([expr]).cloned().collect();
            alphabet = Arc::new(Alphabet::of(&all, None)?);
        }
        engine.remade(expr, Some(alphabet), None, limits.borrow()).map(AnyAutomaton::new)
    }

    /// The expression that the automaton was made from.
    pub fn expr(&self) -> &Expr {
        &self.engine.exprs[0]
    }
}

impl Snapshot {
    /// The term of every state, in order. They share their parts, so this is quicker than [`State::expr`] on each.
    pub fn exprs(&self) -> impl ExactSizeIterator<Item = Expr> {
        let mut transcriber = self.engine.transcriber();
        self.terms.iter().map(move |&term| transcriber.expr(term))
    }
}

impl<'a> State<'a> {
    /// The term as a value. It remembers its alphabet, so it can start a new automaton.
    pub fn expr(self) -> Expr {
        self.snapshot.engine.transcriber().expr(self.value().node())
    }

    /// The term as [`Expr::to_latex`] sets it, but with a regex's classes as they were written.
    pub fn to_latex(self, most: usize) -> String {
        self.snapshot.engine.printer().latex(self.value(), most)
    }

    /// Each letter with each summand of the derivative by it. An open state has none.
    ///
    /// ```
    /// use derivata::{Limits, Options, Successor};
    ///
    /// let automaton = Options::new().automaton("[2]*>a.b")?;
    /// automaton.explore(Limits::new())?;
    /// let snapshot = automaton.snapshot();
    /// let (letter, summand) = &snapshot.state(0).unwrap().transitions()?[0];
    /// assert_eq!((*letter, summand.weight.to_string()), ("a", "2".into()));
    /// assert!(matches!(summand.target, Successor::State(next) if next.expr() == 'b'.into()));
    /// # Ok::<(), derivata::Error>(())
    /// ```
    pub fn transitions(self) -> Result<Vec<(&'a str, Summand<'a>)>> {
        let (mut opener, mut found) = (Opener::new(&self.snapshot.engine, Some(self.snapshot)), Vec::new());
        for (letter, value) in self.derivatives() {
            let letter = self.snapshot.alphabet().name(letter);
            found.extend(opener.summands(value)?.into_iter().map(|summand| (letter, summand)));
        }
        Ok(found)
    }
}

impl Derivative {
    /// The whole value as one expression.
    pub fn expr(&self) -> Expr {
        self.engine.transcriber().expr(self.value.node())
    }

    /// The terms and applications, with their coefficients. Zero has none.
    pub fn summands(&self) -> Result<Vec<Summand<'_>>> {
        Opener::new(&self.engine, None).summands(self.value)
    }
}
