//! Weights as `bool`, `int`, `Fraction` and `float`.

use derivata::weight::{IBig, RBig, Weight};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt};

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

pub(crate) fn to_python<'py>(py: Python<'py>, weight: &Weight) -> PyResult<Bound<'py, PyAny>> {
    match weight {
        Weight::Bool(value) => value.into_bound_py_any(py),
        Weight::Integer(value) => integer(py, value),
        Weight::Rational(value) => {
            let parts = (integer(py, value.numerator())?, integer(py, &value.denominator().clone().into())?);
            py.import("fractions")?.call_method1("Fraction", parts)
        }
        Weight::Real(value) => value.into_bound_py_any(py),
        Weight::Infinity => f64::INFINITY.into_bound_py_any(py),
        other => other.to_string().into_bound_py_any(py),
    }
}

pub(crate) fn from_python(value: &Bound<'_, PyAny>) -> PyResult<Weight> {
    if let Ok(truth) = value.extract::<bool>() {
        Ok(Weight::Bool(truth))
    } else if value.is_instance_of::<PyFloat>() {
        value.extract().map(|real| if real == f64::INFINITY { Weight::Infinity } else { Weight::Real(real) })
    } else if value.hasattr("__index__")? {
        big(value).map(Weight::Integer)
    } else if value.is_instance(&value.py().import("fractions")?.getattr("Fraction")?)? {
        Ok(Weight::Rational(RBig::from_parts_signed(
            big(&value.getattr("numerator")?)?,
            big(&value.getattr("denominator")?)?,
        )))
    } else {
        Err(PyTypeError::new_err(format!(
            "a function must return a bool, int, Fraction or float, not {}",
            value.get_type().name()?
        )))
    }
}
