//! The summands of a derivative, as flat lists: applications nest too deep to recurse, and are shared.

use std::collections::HashMap;

use derivata::{Application, Successor, Summand};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::calls::raised;
use crate::expr::Expr;
use crate::weights::Codec;

type Object<'py> = Bound<'py, PyAny>;
/// Weights, each with a state's number, a term, or the place of an application in a tuple.
type Summands<'py> = Vec<(Object<'py>, Object<'py>)>;
/// The function, the arguments, and the weight on the right.
type Applied<'py> = (Option<String>, Vec<Summands<'py>>, Option<Object<'py>>);
/// The applications, inner ones first, and the outermost summands.
pub(crate) type Opened<'py> = (Vec<Applied<'py>>, Summands<'py>);

fn applications<'a>(summands: &[Summand<'a>]) -> impl Iterator<Item = Application<'a>> {
    summands.iter().filter_map(|summand| match summand.target {
        Successor::Application(application) => Some(application),
        _ => None,
    })
}

pub(crate) fn opened<'py, 'a>(
    py: Python<'py>,
    codec: &Codec,
    summands: derivata::Result<Vec<Summand<'a>>>,
) -> PyResult<Opened<'py>> {
    let list = |summands: &[Summand<'a>], places: &HashMap<Application<'a>, usize>| {
        let pairs = summands.iter().map(|summand| {
            let target = match &summand.target {
                Successor::State(state) => state.id().into_bound_py_any(py),
                Successor::Term(term) => Expr(term.clone()).into_bound_py_any(py),
                Successor::Application(application) => (places[application],).into_bound_py_any(py),
                _ => Ok(py.None().into_bound(py)),
            };
            Ok((codec.object(py, &summand.weight)?, target?))
        });
        pairs.collect::<PyResult<Summands<'py>>>()
    };
    let (summands, mut places, mut listed) = (summands.map_err(raised)?, HashMap::new(), Vec::new());
    let mut pending: Vec<(Application<'a>, Option<Vec<Vec<Summand<'a>>>>)> =
        applications(&summands).map(|application| (application, None)).collect();
    while let Some((application, arguments)) = pending.pop() {
        if let Some(arguments) = arguments {
            let arguments = arguments.iter().map(|argument| list(argument, &places)).collect::<PyResult<_>>()?;
            let right = application.right_weight().map_err(raised)?.map(|weight| codec.object(py, &weight));
            places.insert(application, listed.len());
            listed.push((application.function().map(str::to_owned), arguments, right.transpose()?));
        } else if !places.contains_key(&application) {
            let arguments = application.arguments().map_err(raised)?;
            let inner: Vec<_> = arguments.iter().flat_map(|argument| applications(argument)).collect();
            pending.push((application, Some(arguments)));
            pending.extend(inner.into_iter().map(|application| (application, None)));
        }
    }
    Ok((listed, list(&summands, &places)?))
}
