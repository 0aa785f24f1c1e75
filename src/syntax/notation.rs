//! The notations for expressions.

use crate::base::choice::choice;

choice! {
    /// A notation for expressions.
    #[derive(Default)]
    Syntax, "syntax" {
        /// The paper's: `+` is the sum and `.` the product.
        #[default]
        Monadic = "monadic",
        /// The `regex` crate's, matching whole words.
        Regex = "regex",
        /// A script in the SMT-LIB theory of strings: the values of its one variable that satisfy it.
        Smtlib = "smtlib",
        /// The `regex` crate's, with `&` for intersection and `~` for complement.
        Extended = "extended",
    }
}

impl Syntax {
    /// Whether this is the notation of programming languages, where blanks and `#` are characters.
    pub fn is_pattern(self) -> bool {
        matches!(self, Syntax::Regex | Syntax::Extended)
    }
}
