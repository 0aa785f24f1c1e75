//! The web explorer: a page, and the JSON API behind it. `docs/explorer.md` describes both.
//!
//! `guard` turns foreign requests away, `query` reads a request, `queue` runs it under the server's caps,
//! and the other modules ask the library. `files` holds the page.

mod answers;
mod derivatives;
mod drawing;
mod files;
mod growth;
mod guard;
mod query;
mod questions;
mod queue;
mod refusal;
mod run;

use std::io::{ErrorKind, Write};
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use axum::routing::{MethodRouter, get, post};
use axum::{Router, middleware};

use crate::{Failure, Result};
use guard::Guard;
use query::Query;
use queue::{Budget, Queue};
use refusal::Refusal;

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
    let workers = queue.workers;
    // The server is of use even if nobody reads its output.
    let _ = writeln!(std::io::stdout(), "The explorer is at http://{address}/ (Ctrl-C stops it)");
    listen(listener, routes(queue, Guard::new(address.ip(), names)), workers)
}

fn listen(listener: TcpListener, routes: Router, workers: usize) -> std::io::Result<()> {
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread().max_blocking_threads(workers).enable_all().build()?;
    runtime.block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await })
}

fn routes(queue: Queue, guard: Guard) -> Router {
    let files = files::ALL.iter().fold(Router::new(), |router, &(name, text)| {
        router.route(&files::path(name), get(move || async move { ([(CONTENT_TYPE, files::kind(name))], text) }))
    });
    files
        .route("/api/derive", queued(derivatives::derive))
        .route("/api/automaton", queued(drawing::automaton))
        .route("/api/state", queued(answers::state))
        .route("/api/growth", queued(growth::growth))
        .route("/api/finite", queued(answers::finite))
        .route("/api/supports", queued(answers::supports))
        .route("/api/empty", queued(questions::empty))
        .route("/api/subset", queued(questions::subset))
        .route("/api/equiv", queued(questions::equiv))
        .route("/api/match", queued(derivatives::matches))
        .route("/api/load", queued(answers::load))
        .route("/api/export", queued(answers::export))
        .route("/api/random", queued(answers::random))
        .fallback(async || Refusal::new(StatusCode::NOT_FOUND, "there is no such page"))
        .layer(middleware::from_fn_with_state(Arc::new(guard), guard::check))
        .with_state(Arc::new(queue))
}

fn queued<T: IntoResponse + 'static>(answer: fn(&Query, &Budget) -> Result<T, Refusal>) -> MethodRouter<Arc<Queue>> {
    post(async move |State(queue): State<Arc<Queue>>, request: Request| {
        let query = Query::read(request).await?;
        queue.run(move |budget| answer(&query, budget).into_response()).await
    })
}

#[cfg(test)]
mod tests {
    use std::net::TcpStream;
    use std::sync::LazyLock;
    use std::time::{Duration, Instant};

    use crossbeam_channel::{Receiver, Sender};
    use derivata::Stop;

    use super::*;

    /// Only a failing test waits this long.
    const PATIENCE: Duration = Duration::from_secs(60);
    static STOPS: LazyLock<(Sender<Stop>, Receiver<Stop>)> = LazyLock::new(crossbeam_channel::unbounded);

    /// Explores an infinite automaton over and over, with no cap on time, and reports why each round ended.
    fn toil(query: &Query, budget: &Budget) -> Result<(), Refusal> {
        let (start, mut stop) = (Instant::now(), Stop::MaxStates);
        while stop == Stop::MaxStates && start.elapsed() < PATIENCE {
            let limits = budget.share(1).timeout(None);
            stop = query.options()?.automaton(&query.expression)?.explore(limits)?;
            STOPS.0.send(stop).unwrap();
        }
        Ok(())
    }

    #[test]
    fn the_work_stops_when_its_client_leaves() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mut client = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let routes = Router::new().route("/", queued(toil)).with_state(Arc::new(Queue::new()));
        std::thread::spawn(move || listen(listener, routes, 2));

        let body = r#"{"expression": "Max(a*.a*,b)"}"#;
        let head = format!("Host: localhost\r\nContent-Type: application/json\r\nContent-Length: {}", body.len());
        write!(client, "POST / HTTP/1.1\r\n{head}\r\n\r\n{body}").unwrap();
        let mut stops = std::iter::from_fn(|| STOPS.1.recv_timeout(PATIENCE).ok());
        assert_eq!(stops.by_ref().take(3).collect::<Vec<_>>(), [Stop::MaxStates; 3]);
        drop(client);
        assert_eq!(stops.find(|&stop| stop != Stop::MaxStates), Some(Stop::Interrupted));
    }
}
