//! An alphabet as it is kept with a serialised term.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::base::error::Result;
use crate::base::limits::Limits;
use crate::syntax::Expr;
use crate::syntax::alphabet::{Alphabet, Classes};

#[derive(Serialize, Deserialize)]
struct StoredAlphabet {
    letters: Letters,
    is_closed: bool,
    is_literal: bool,
    keeps_accents: bool,
}

#[derive(Serialize, Deserialize)]
enum Letters {
    Named(Vec<Box<str>>),
    /// The sets of characters that these expressions do not tell apart.
    CutBy(Vec<Expr>),
}

/// As for an [`Expr`], the form may change with the version.
impl Serialize for Alphabet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.stored().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Alphabet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Alphabet::restored(StoredAlphabet::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl Alphabet {
    fn stored(&self) -> StoredAlphabet {
        let named = || Letters::Named(self.letters().map(Box::from).collect());
        let letters = self.classes.as_ref().map_or_else(named, |classes| Letters::CutBy(classes.exprs.clone()));
        let Alphabet { is_closed, is_literal, keeps_accents, .. } = *self;
        StoredAlphabet { letters, is_closed, is_literal, keeps_accents }
    }

    fn restored(stored: StoredAlphabet) -> Result<Alphabet> {
        let StoredAlphabet { letters, is_closed, is_literal, keeps_accents } = stored;
        let letters = match letters {
            Letters::Named(names) => Alphabet::of_names(names.into_iter().filter(|name| !name.is_empty()))?,
            Letters::CutBy(exprs) => {
                let classes = Some(Arc::new(Classes::of(&exprs, &Limits::new().watch())?));
                Alphabet { classes, ..Alphabet::default() }.checked()?
            }
        };
        Ok(Alphabet { is_closed, is_literal, keeps_accents, ..letters })
    }
}
