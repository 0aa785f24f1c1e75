//! The web explorer: a page, and the JSON API behind it. `docs/explorer.md` describes both.
//!
//! `guard` turns foreign requests away, `query` reads a request, `queue` runs it under the server's caps,
//! and `answers` and `drawing` ask the library.

mod answers;
mod drawing;
mod guard;
mod query;
mod queue;
mod refusal;

use std::io::{ErrorKind, Write};
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;

use axum::extract::rejection::JsonRejection;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use axum::routing::{MethodRouter, get, post};
use axum::{Json, Router, middleware};

use crate::{Failure, Result};
use guard::Guard;
use query::Query;
use queue::{Budget, Queue};
use refusal::Refusal;

const BODY_BYTES: usize = 64 << 10;

const SCRIPT: &str = "text/javascript; charset=utf-8";
const FILES: [(&str, &str, &str); 13] = [
    ("/", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("/style.css", "text/css; charset=utf-8", include_str!("page/style.css")),
    ("/icon.svg", "image/svg+xml", include_str!("page/icon.svg")),
    ("/analyses.js", SCRIPT, include_str!("page/analyses.js")),
    ("/api.js", SCRIPT, include_str!("page/api.js")),
    ("/automaton.js", SCRIPT, include_str!("page/automaton.js")),
    ("/camera.js", SCRIPT, include_str!("page/camera.js")),
    ("/dom.js", SCRIPT, include_str!("page/dom.js")),
    ("/form.js", SCRIPT, include_str!("page/form.js")),
    ("/gallery.js", SCRIPT, include_str!("page/gallery.js")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/takeaway.js", SCRIPT, include_str!("page/takeaway.js")),
    ("/view.js", SCRIPT, include_str!("page/view.js")),
];

pub(crate) fn serve(address: SocketAddr, names: Vec<String>) -> Result<()> {
    let listener = TcpListener::bind(address).map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => Failure::new(
            format_args!("port {} is already in use", address.port()),
            "choose another with --port, or --port 0 for any free one",
        ),
        _ => Failure::new(format_args!("cannot listen on {address}: {error}"), "check --host and --port"),
    })?;
    run(listener, names).map_err(|error| Failure::new(format_args!("the server failed: {error}"), "start it again"))
}

fn run(listener: TcpListener, names: Vec<String>) -> std::io::Result<()> {
    let (address, queue) = (listener.local_addr()?, Queue::new());
    listener.set_nonblocking(true)?;
    let runtime =
        tokio::runtime::Builder::new_current_thread().max_blocking_threads(queue.workers).enable_all().build()?;
    let routes = routes(queue, Guard::new(address.ip(), names));
    // The server is of use even if nobody reads its output.
    let _ = writeln!(std::io::stdout(), "The explorer is at http://{address}/ (Ctrl-C stops it)");
    runtime.block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await })
}

fn routes(queue: Queue, guard: Guard) -> Router {
    let files = FILES.into_iter().fold(Router::new(), |router, (path, kind, text)| {
        router.route(path, get(move || async move { ([(CONTENT_TYPE, kind)], text) }))
    });
    files
        .route("/api/derive", queued(answers::derive))
        .route("/api/automaton", queued(drawing::automaton))
        .route("/api/state", queued(answers::state))
        .route("/api/growth", queued(answers::growth))
        .route("/api/finite", queued(answers::finite))
        .route("/api/export", queued(answers::export))
        .route("/api/random", queued(answers::random))
        .fallback(async || Refusal::new(StatusCode::NOT_FOUND, "there is no such page"))
        .layer(DefaultBodyLimit::max(BODY_BYTES))
        .layer(middleware::from_fn_with_state(Arc::new(guard), guard::check))
        .with_state(Arc::new(queue))
}

fn queued<T: IntoResponse + 'static>(answer: fn(&Query, &Budget) -> Result<T, Refusal>) -> MethodRouter<Arc<Queue>> {
    post(async move |State(queue): State<Arc<Queue>>, query: Result<Json<Query>, JsonRejection>| {
        let Json(query) = query.map_err(|rejection| match rejection.status() {
            StatusCode::PAYLOAD_TOO_LARGE => {
                Refusal::new(rejection.status(), "the request is larger than 64 KiB; use the command line")
            }
            status => Refusal::new(status, rejection.body_text()),
        })?;
        queue.run(move |budget| answer(&query, budget).into_response()).await
    })
}
