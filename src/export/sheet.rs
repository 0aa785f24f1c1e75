//! What the CSV writers share.

use crate::base::error::Error;
pub(crate) use crate::file::cells::guarded;

pub(crate) fn failed(error: csv::Error) -> Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error.into(),
        other => std::io::Error::other(format!("{other:?}")).into(),
    }
}
