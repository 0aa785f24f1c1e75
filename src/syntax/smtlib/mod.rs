//! Reads a script in the SMT-LIB theory of strings.

use std::sync::Arc;

use crate::base::error::{Error, ErrorKind, Result};
use crate::syntax::Expr;

pub(super) fn parse(_text: &Arc<str>) -> Result<Expr> {
    Err(Error::new(ErrorKind::Syntax, "SMT-LIB scripts cannot be read yet"))
}
