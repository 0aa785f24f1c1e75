//! Expressions as values. The Python classes give each kind its fields.

use derivata::{Alphabet, Limits, Options, View};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::{interruptibly, parse, raised};

#[pyclass(frozen, eq, hash, from_py_object, module = "derivata._native")]
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Expr(pub(crate) derivata::Expr);

#[derive(FromPyObject)]
pub(crate) enum Letters {
    Text(String),
    Names(Vec<String>),
}

impl Letters {
    pub(crate) fn alphabet(self) -> PyResult<Alphabet> {
        match self {
            Letters::Text(text) => parse(text),
            Letters::Names(names) => Alphabet::new(names).map_err(raised),
        }
    }
}

fn made(result: derivata::Result<derivata::Expr>) -> PyResult<Expr> {
    result.map(Expr).map_err(raised)
}

fn bare(exprs: Vec<Expr>) -> impl Iterator<Item = derivata::Expr> {
    exprs.into_iter().map(|expr| expr.0)
}

#[pymethods]
impl Expr {
    /// Unpickles.
    #[new]
    fn new(json: &str) -> PyResult<Self> {
        serde_json::from_str(json).map(Expr).map_err(|error| PyValueError::new_err(error.to_string()))
    }

    fn __getnewargs__(&self) -> PyResult<(String,)> {
        Ok((serde_json::to_string(&self.0).map_err(|error| PyValueError::new_err(error.to_string()))?,))
    }

    #[staticmethod]
    fn read(py: Python<'_>, text: &str, syntax: &str, alphabet: Option<Letters>) -> PyResult<Self> {
        let options = Options::new().syntax(parse(syntax)?).alphabet(alphabet.map(Letters::alphabet).transpose()?);
        interruptibly(py, |cancel| options.read(text, Limits::new().cancel(cancel))).map(Expr)
    }

    #[staticmethod]
    fn letter(name: &str) -> PyResult<Self> {
        made(derivata::Expr::letter(name))
    }

    #[staticmethod]
    fn ranges(ranges: Vec<(char, char)>) -> PyResult<Self> {
        made(derivata::Expr::class(ranges))
    }

    #[staticmethod]
    fn sum(summands: Vec<Expr>) -> Self {
        Expr(derivata::Expr::sum(bare(summands)))
    }

    #[staticmethod]
    fn product(factors: Vec<Expr>) -> Self {
        Expr(derivata::Expr::product(bare(factors)))
    }

    #[staticmethod]
    fn call(name: &str, arguments: Vec<Expr>) -> PyResult<Self> {
        made(derivata::Expr::call(name, bare(arguments)))
    }

    #[staticmethod]
    fn reference(name: &str) -> PyResult<Self> {
        made(derivata::Expr::reference(name))
    }

    fn star(&self) -> Self {
        Expr(self.0.star())
    }

    fn repeat(&self, min: u32, max: Option<u32>) -> PyResult<Self> {
        made(self.0.repeat(min, max))
    }

    fn left_weight(&self, weight: &str) -> PyResult<Self> {
        made(self.0.left_weight(weight))
    }

    fn right_weight(&self, weight: &str) -> PyResult<Self> {
        made(self.0.right_weight(weight))
    }

    fn group(&self, name: &str) -> PyResult<Self> {
        made(self.0.group(name))
    }

    fn with_children(&self, children: Vec<Expr>) -> PyResult<Self> {
        made(self.0.with_children(bare(children)))
    }

    /// The name of its Python class.
    fn kind(&self) -> &'static str {
        match self.0.view() {
            View::Zero => "Zero",
            View::One => "One",
            View::Letter(_) => "Letter",
            View::Class(_) => "Class",
            View::Sum(_) => "Sum",
            View::Product(_) => "Product",
            View::Star(_) => "Star",
            View::Repeat(..) => "Repeat",
            View::LeftWeight(..) => "LeftWeight",
            View::RightWeight(..) => "RightWeight",
            View::Call(..) => "Call",
            View::Group(..) => "Group",
            View::Reference(_) => "Reference",
            _ => "Expr",
        }
    }

    /// What it holds beside its children.
    fn label<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.0.view() {
            View::Letter(text)
            | View::LeftWeight(text, _)
            | View::RightWeight(_, text)
            | View::Call(text, _)
            | View::Group(text, _)
            | View::Reference(text) => text.into_bound_py_any(py),
            View::Class(ranges) => ranges.into_bound_py_any(py),
            View::Repeat(_, min, max) => (min, max).into_bound_py_any(py),
            _ => Ok(py.None().into_bound(py)),
        }
    }

    fn children(&self) -> Vec<Expr> {
        self.0.children().iter().cloned().map(Expr).collect()
    }

    /// Each distinct part, children first, with the places of its children in this list.
    fn parts(&self) -> Vec<(Expr, Vec<usize>)> {
        let mut parts = Vec::new();
        self.0.fold(|part, children: &[usize]| {
            parts.push((Expr(part.clone()), children.to_vec()));
            parts.len() - 1
        });
        parts
    }

    fn size(&self) -> u64 {
        self.0.size()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn text(&self) -> PyResult<String> {
        self.0.to_text().map_err(raised)
    }

    fn elided(&self, most: usize) -> String {
        self.0.elided(most)
    }

    fn latex(&self, most: usize) -> String {
        self.0.to_latex(most)
    }
}
