//! Functions of any number of weights, which expressions apply word by word.

use std::fmt;
use std::sync::Arc;

type Failure = Box<dyn std::error::Error + Send + Sync>;
type Body<V> = Arc<dyn Fn(&[V]) -> Result<V, Failure> + Send + Sync>;
/// A function on small whole numbers, or on truth values as 0 and 1, from its least and its greatest argument.
pub(crate) type OfExtremes = fn(u64, u64) -> u64;

/// What the strong identities may do with a function's arguments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Symmetry {
    #[default]
    None,
    /// Their order does not count.
    Commutative,
    /// Nor do repeats or nesting, and one argument is its own result.
    Lattice,
}

/// How many arguments a function takes. A call always has at least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arity {
    /// This many.
    Exactly(usize),
    /// This many or more.
    AtLeast(usize),
}

impl Arity {
    /// The number of arguments where none is asked for.
    pub(crate) fn usual(self) -> usize {
        match self {
            Arity::Exactly(arity) => arity,
            Arity::AtLeast(arity) => arity.max(2),
        }
    }

    pub(crate) fn admits(self, count: usize) -> bool {
        match self {
            Arity::Exactly(arity) => count == arity,
            Arity::AtLeast(arity) => count >= arity,
        }
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Arity::Exactly(1) => write!(f, "1 argument"),
            Arity::Exactly(arity) => write!(f, "{arity} arguments"),
            Arity::AtLeast(arity) => write!(f, "{arity} or more arguments"),
        }
    }
}

/// A named function on weights of type `V`. It must give equal results for equal arguments.
///
/// ```
/// use derivata::weight::{Natural, UBig};
/// use derivata::{Arity, Builder, Function, support::LinComb};
///
/// let parity = Function::new("Parity", Arity::Exactly(1), |x: &[UBig]| &x[0] % UBig::from(2u8));
/// let automaton = Builder::<LinComb<Natural>>::new(Natural).function(parity).build(&"Parity(a*.a*)".parse()?)?;
/// assert_eq!(automaton.weight("aa")?, 1u8.into());
/// # Ok::<(), derivata::Error>(())
/// ```
#[derive(Clone)]
pub struct Function<V> {
    name: String,
    arity: Arity,
    absorbing: bool,
    pub(crate) is_multilinear: bool,
    pub(crate) symmetry: Symmetry,
    pub(crate) of_extremes: Option<OfExtremes>,
    pub(crate) definition: Option<String>,
    body: Body<V>,
}

impl<V> fmt::Debug for Function<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {}", self.name, self.arity)
    }
}

impl<V: 'static> Function<V> {
    /// A function that always has a result. Expressions can call it if `name` starts with a capital.
    pub fn new(name: &str, arity: Arity, body: impl Fn(&[V]) -> V + Send + Sync + 'static) -> Self {
        Self::fallible(name, arity, move |arguments| Ok(body(arguments)))
    }

    /// A function that may fail. Its error becomes the `source` of an [`Error`](crate::Error) that
    /// names the call, once a result depends on that call.
    pub fn fallible(
        name: &str,
        arity: Arity,
        body: impl Fn(&[V]) -> Result<V, Box<dyn std::error::Error + Send + Sync>> + Send + Sync + 'static,
    ) -> Self {
        Function {
            name: name.to_owned(),
            arity,
            absorbing: false,
            is_multilinear: false,
            symmetry: Symmetry::None,
            of_extremes: None,
            definition: None,
            body: Arc::new(body),
        }
    }

    /// The name that expressions call it by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Makes a call with an argument `0` equal to `0`.
    pub(crate) fn absorbing(mut self) -> Self {
        self.absorbing = true;
        self
    }

    pub(crate) fn multilinear(self) -> Self {
        Function { is_multilinear: true, ..self }
    }

    pub(crate) fn commutative(self) -> Self {
        Function { symmetry: Symmetry::Commutative, ..self }
    }

    pub(crate) fn lattice(self) -> Self {
        Function { symmetry: Symmetry::Lattice, ..self }
    }

    /// Adds a shortcut, which must agree with the body.
    pub(crate) fn on_counts(self, of_extremes: OfExtremes) -> Self {
        Function { of_extremes: Some(of_extremes), ..self }
    }

    /// The definition without its blanks, or the name of a closure.
    pub(crate) fn source(&self) -> &str {
        self.definition.as_ref().unwrap_or(&self.name)
    }

    pub(crate) fn is_absorbing(&self) -> bool {
        self.absorbing
    }

    pub(crate) fn arity(&self) -> Arity {
        self.arity
    }

    pub(crate) fn call(&self, arguments: &[V]) -> Result<V, Failure> {
        (self.body)(arguments)
    }
}
