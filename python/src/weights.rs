//! Weights as `bool`, `int`, `Fraction` and `float`, or as the values of a semiring that Python defines.

use std::sync::Arc;

use derivata::weight::{IBig, RBig, Weight};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyTuple};

/// Carries weights to Python and back. It holds the `Arithmetic` of a user's semiring, if there is one.
#[derive(Clone, Default)]
pub(crate) struct Codec(pub(crate) Option<Arc<Py<PyAny>>>);

impl Codec {
    pub(crate) fn object<'py>(&self, py: Python<'py>, weight: &Weight) -> PyResult<Bound<'py, PyAny>> {
        match (&self.0, weight) {
            (Some(own), Weight::Other(text)) => own.bind(py).call_method1("read", (text,)),
            _ => to_python(py, weight),
        }
    }

    pub(crate) fn tuple<'py>(&self, py: Python<'py>, weights: &[Weight]) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, weights.iter().map(|weight| self.object(py, weight)).collect::<PyResult<Vec<_>>>()?)
    }

    pub(crate) fn weight(&self, value: &Bound<'_, PyAny>) -> PyResult<Weight> {
        match &self.0 {
            Some(own) => own.bind(value.py()).call_method1("write", (value,))?.extract().map(Weight::Other),
            None => from_python(value),
        }
    }
}

/// An exact number as expressions write it.
#[pyfunction]
pub(crate) fn write_number(value: &Bound<'_, PyAny>) -> PyResult<String> {
    from_python(value).map(|weight| weight.to_string())
}

/// The exact value of a written number, or `None`.
#[pyfunction]
pub(crate) fn read_number<'py>(py: Python<'py>, text: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
    text.parse().ok().map(|weight| to_python(py, &weight)).transpose()
}

/// Large integers travel in hexadecimal, since Python limits decimal ones to 4,300 digits.
fn integer<'py>(py: Python<'py>, value: &IBig) -> PyResult<Bound<'py, PyAny>> {
    match i64::try_from(value) {
        Ok(small) => small.into_bound_py_any(py),
        Err(_) => py.get_type::<PyInt>().call1((format!("{value:x}"), 16)),
    }
}

fn big(value: &Bound<'_, PyAny>) -> PyResult<IBig> {
    value.extract::<i64>().map(IBig::from).or_else(|_| {
        let digits: String = value.call_method0("__index__")?.call_method1("__format__", ("x",))?.extract()?;
        IBig::from_str_radix(&digits, 16).map_err(|error| PyValueError::new_err(error.to_string()))
    })
}

fn to_python<'py>(py: Python<'py>, weight: &Weight) -> PyResult<Bound<'py, PyAny>> {
    match weight {
        Weight::Bool(value) => value.into_bound_py_any(py),
        Weight::Integer(value) => integer(py, value),
        Weight::Rational(value) => {
            let parts = (integer(py, value.numerator())?, integer(py, &value.denominator().clone().into())?);
            py.import("fractions")?.call_method1("Fraction", parts)
        }
        Weight::Real(value) => value.into_bound_py_any(py),
        Weight::Infinity => f64::INFINITY.into_bound_py_any(py),
        Weight::NegativeInfinity => f64::NEG_INFINITY.into_bound_py_any(py),
        other => other.to_string().into_bound_py_any(py),
    }
}

fn from_python(value: &Bound<'_, PyAny>) -> PyResult<Weight> {
    if let Ok(truth) = value.extract::<bool>() {
        Ok(Weight::Bool(truth))
    } else if value.is_instance_of::<PyFloat>() {
        value.extract().map(|real| match real {
            f64::INFINITY => Weight::Infinity,
            f64::NEG_INFINITY => Weight::NegativeInfinity,
            _ => Weight::Real(real),
        })
    } else if value.hasattr("__index__")? {
        big(value).map(Weight::Integer)
    } else if value.is_instance(&value.py().import("fractions")?.getattr("Fraction")?)? {
        Ok(Weight::Rational(RBig::from_parts_signed(
            big(&value.getattr("numerator")?)?,
            big(&value.getattr("denominator")?)?,
        )))
    } else {
        Err(PyTypeError::new_err(format!(
            "a weight must be a bool, int, Fraction or float, not {}",
            value.get_type().name()?
        )))
    }
}
