//! An error as the API gives it.

use axum::Json;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Refusal {
    #[serde(skip)]
    status: StatusCode,
    message: String,
    help: Option<String>,
    /// The field of the request at fault, and the characters in it.
    field: Option<&'static str>,
    span: Option<[usize; 2]>,
}

impl Refusal {
    pub(super) fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Refusal { status, message: message.into(), help: None, field: None, span: None }
    }

    /// Blames a field for the library's error.
    pub(super) fn of(field: &'static str) -> impl Fn(derivata::Error) -> Refusal {
        move |error| Refusal { field: Some(field), ..error.into() }
    }
}

impl From<derivata::Error> for Refusal {
    fn from(error: derivata::Error) -> Self {
        let help = match error.stop() {
            Some(_) => Some("the server's caps are fixed; the command line goes further"),
            None => error.help(),
        };
        Refusal {
            help: help.map(String::from),
            span: error.span().map(|span| [span.start, span.end]),
            ..Refusal::new(StatusCode::BAD_REQUEST, error.message())
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.status, Json(serde_json::json!({"error": self}))).into_response()
    }
}
