//! A function on weights.

use derivata::weight::Weight;
use derivata::{Arity, Function};
use pyo3::prelude::*;

use crate::calls::in_python;
use crate::weights::Codec;

/// The name, the callable, the number of its arguments, and whether it takes more.
#[derive(FromPyObject)]
pub(crate) struct Callable(pub(super) String, pub(super) Py<PyAny>, usize, bool);

impl Callable {
    pub(super) fn arity(&self) -> Arity {
        if self.3 { Arity::AtLeast(self.2) } else { Arity::Exactly(self.2) }
    }

    pub(super) fn call(&self, codec: &Codec, arguments: &[Weight]) -> PyResult<Weight> {
        in_python(|py| codec.weight(&self.1.bind(py).call1(codec.tuple(py, arguments)?)?))
    }

    pub(crate) fn function(self, codec: &Codec) -> Function<Weight> {
        let codec = codec.clone();
        Function::fallible(&self.0.clone(), self.arity(), move |arguments| Ok(self.call(&codec, arguments)?))
    }
}
