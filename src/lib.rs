//! Explores the derivative automata of weighted, extended regular expressions: lazily, in parallel, and under
//! caps, because many are infinite.
//!
//! It implements *Monadic Expressions and their Derivatives* (Attou, Mignot, Miklarz and Nicart, NCMA 2022).
//! An expression gives each word a weight in a [semiring](weight), and may apply any [`Function`] word by
//! word. Its derivatives live in a monad, the [support], and their terms are the automaton's states.
//!
//! ```
//! use derivata::support::{GradComb, LinComb};
//! use derivata::{Automaton, Expr, Limits, Stop, weight::Natural};
//!
//! let expr: Expr = "ExtDist(a*.b*+b*.a*, b*.a*.b*, a*.b*.a*)".parse()?;
//!
//! let automaton = Automaton::<LinComb<Natural>>::new(&expr)?; // nothing is derived yet
//! assert_eq!(automaton.weight("aaa")?, 3u32.into()); // derives only what the word needs
//! assert_eq!(automaton.explore(Limits::new().max_depth(10))?, Stop::MaxDepth);
//! assert_eq!(automaton.snapshot().counts().states, 25);
//! automaton.explore(Limits::new().max_states(10_000))?; // goes on from where it stopped
//!
//! let graded = Automaton::<GradComb<Natural>>::new(&expr)?;
//! assert_eq!(graded.explore(Limits::new())?, Stop::Complete);
//! assert_eq!(graded.snapshot().counts().states, 7);
//! # Ok::<(), derivata::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | choose the support and the weights as types | [`Automaton`], [`Builder`] |
//! | choose them at run time, as the command line does | [`Options`], [`AnyAutomaton`] |
//! | cap, watch or cancel a run | [`Limits`], [`Progress`], [`Cancel`] |
//! | look at the states | [`Snapshot`], [`graph`] |
//! | build terms and take them apart | [`Expr`], [`View`], [`Summand`] |
//! | match with capture groups | [`AnyAutomaton::matches`] |
//! | go on from a file | [`Options::load`] |
//! | ask about growth, finiteness, emptiness and equivalence | [`analysis`] |
//! | write JSON, pictures and other tools' formats | [`Export`] |
//! | run many expressions | [`random`], [`study`] |
//! | add a semiring, a function or an operator | [`weight::Semiring`], [`Function`], [`operator::Operator`] |
//! | add a support, and test it | [`support::Support`], [`support::Monad`], [`AnySupport`], [`Checker`] |
//!
//! State numbers and counts follow from the expression and the options alone, never from the threads.
//!
//! Weights are `dashu` 0.6 numbers and graphs are `petgraph` 0.8's; [`weight`] and [`graph`] export them again.
//!
//! The default features `cli` and `server` build the program. A library needs neither:
//! set `default-features = false`.

pub mod analysis;
mod base;
mod checker;
mod define;
mod derive;
mod explore;
mod export;
// The program's, and no part of the stable interface.
#[doc(hidden)]
pub mod file;
mod function;
mod language;
mod load;
pub mod operator;
mod options;
pub mod random;
mod store;
pub mod study;
pub mod support;
mod syntax;
mod term;
pub mod weight;

pub use base::error::{Error, ErrorKind, Result};
pub use base::limits::{Cancel, Limits, Progress};
pub use base::stop::Stop;
pub use checker::{Checker, Counterexample};
pub use explore::{
    AnyAutomaton, Application, Automaton, Builder, Counts, Derivative, Snapshot, State, Successor, Summand, graph,
};
pub use export::*;
pub use function::{Arity, Function};
pub use load::Loaded;
pub use options::{AnySupport, Options};
pub use syntax::{Alphabet, Expr, Syntax, View};
pub use term::{Direction, Identities};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
