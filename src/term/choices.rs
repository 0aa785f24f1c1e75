//! The choices that decide what a term is.

use crate::base::choice::choice;

choice! {
    /// The rules under which two terms are the same state.
    #[derive(Default)]
    Identities, "identities" {
        /// Sums are linear combinations and products are associative.
        #[default]
        Linear = "linear",
        /// Only the laws of `0` and `1`. Sums and products stay binary, nested as written.
        Trivial = "trivial",
        /// The linear ones, and the laws of the built-in functions: order, repeats, double negation.
        Strong = "strong",
    }
}

choice! {
    /// The end from which words are read.
    #[derive(Default)]
    Direction, "direction" {
        /// From the first letter.
        #[default]
        Left = "left",
        /// From the last letter: the automaton of the mirror image, with every product reversed.
        Right = "right",
    }
}
