//! What a support declares about its operations. Shortcuts and theorems follow from that alone.

/// What `±` and `▷` give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sums {
    /// Nothing is promised.
    Unknown,
    /// The linear combination of the parts, as [`Algebra::combine`](super::Algebra::combine) makes it.
    Combined,
    /// The one term that the parts spell, as [`Algebra::sum_to_term`](super::Algebra::sum_to_term) makes it.
    Spelled,
}

/// What `⋉` gives, and how a derivative enters the hole of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Products {
    /// Nothing is promised.
    Unknown,
    /// One term for each summand, with its coefficient.
    Distributed,
    /// One term, from the term that the whole value spells.
    Spelled,
}

/// What `⋇` and `◁` give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Calls {
    /// Nothing is promised.
    Unknown,
    /// The call on the terms that its arguments spell. A right weight goes to each term.
    Spelled,
    /// The same, but `And` and `Prod` give one call for each choice of a summand from each argument.
    Distributed,
    /// The application itself. A right weight scales the whole value.
    Applied,
}

/// What becomes of the start and of each derivative of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Settling {
    /// Nothing is promised.
    Unknown,
    /// They stay as they are.
    Nothing,
    /// One term with one weight: the term that the value spells, with its common factor taken out.
    Factored,
    /// Each term is broken at its leading sums.
    Broken,
}

/// The promises of a support. Each must hold exactly, or its automata are wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Properties {
    pub(crate) sums: Sums,
    pub(crate) products: Products,
    pub(crate) calls: Calls,
    pub(crate) settling: Settling,
}

impl Properties {
    /// No promise: the plain equations run, and no theorem applies.
    pub const NONE: Self = Properties {
        sums: Sums::Unknown,
        products: Products::Unknown,
        calls: Calls::Unknown,
        settling: Settling::Unknown,
    };

    /// What holds of a [`Support`](super::Support) that keeps every default.
    pub const LINEAR: Self = Properties {
        sums: Sums::Combined,
        products: Products::Distributed,
        calls: Calls::Spelled,
        settling: Settling::Nothing,
    };

    /// Changes the promise about sums.
    pub const fn sums(self, sums: Sums) -> Self {
        Properties { sums, ..self }
    }

    /// Changes the promise about products.
    pub const fn products(self, products: Products) -> Self {
        Properties { products, ..self }
    }

    /// Changes the promise about calls.
    pub const fn calls(self, calls: Calls) -> Self {
        Properties { calls, ..self }
    }

    /// Changes the promise about settling.
    pub const fn settling(self, settling: Settling) -> Self {
        Properties { settling, ..self }
    }

    /// The promise about one function's calls. Only a multilinear one distributes.
    #[inline]
    pub(crate) fn calls_of(self, is_multilinear: bool) -> Calls {
        if self.calls == Calls::Distributed && !is_multilinear { Calls::Spelled } else { self.calls }
    }

    /// Whether every operation has a promise.
    pub(crate) fn is_known(self) -> bool {
        self.sums != Sums::Unknown
            && self.products != Products::Unknown
            && self.calls != Calls::Unknown
            && self.settling != Settling::Unknown
    }

    /// Whether `sum` combines its parts, and `times` multiplies each summand on its own.
    pub(crate) fn distributes(self) -> bool {
        self.sums == Sums::Combined && self.products == Products::Distributed
    }

    /// Whether each derivative of a state is at most one term.
    pub(crate) fn is_deterministic(self) -> bool {
        self.settling == Settling::Factored
            || (self.sums == Sums::Spelled
                && self.is_known()
                && self.calls == Calls::Spelled
                && self.settling == Settling::Nothing)
    }
}
