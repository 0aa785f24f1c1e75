//! Today's program, against the answers that `record.py` took from each release.
#![cfg(feature = "server")]

mod compare;

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use compare::{Kind, Outcome};

const PROGRAM: &str = env!("CARGO_BIN_EXE_derivata");

#[derive(Deserialize)]
struct Output {
    kind: Kind,
    text: String,
}

/// A command, run in a directory that holds the `given` files.
#[derive(Deserialize)]
struct Run {
    arguments: Vec<String>,
    given: BTreeMap<String, String>,
    status: i32,
    stdout: Output,
    files: BTreeMap<String, Output>,
}

#[derive(Deserialize)]
struct Request {
    route: String,
    query: Value,
    status: u16,
    #[serde(rename = "type")]
    content_type: String,
    body: Output,
}

impl Run {
    fn replay(&self) -> Outcome {
        let directory = tempfile::tempdir().unwrap();
        for (name, text) in &self.given {
            fs::write(directory.path().join(name), text).unwrap();
        }
        let ran = Command::new(PROGRAM).args(&self.arguments).current_dir(&directory).output().unwrap();
        let [stdout, stderr] = [&ran.stdout, &ran.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        let at = |place: &str, why: String| format!("derivata {:?}\n  {place}: {why}\n{stderr}", self.arguments);
        compare::statuses(self.status, ran.status.code(), &stdout).map_err(|why| at("exit status", why))?;
        compare::outputs(self.stdout.kind, &self.stdout.text, &stdout).map_err(|why| at("output", why))?;
        self.files.iter().try_for_each(|(name, old)| {
            let new = fs::read_to_string(directory.path().join(name)).map_err(|error| at(name, error.to_string()))?;
            compare::outputs(old.kind, &old.text, &new).map_err(|why| at(name, why))
        })
    }
}

impl Request {
    fn replay(&self, address: &str) -> Outcome {
        let (route, query) = (&self.route, self.query.to_string());
        let mut stream = TcpStream::connect(address).unwrap();
        let headers = format!("Host: {address}\r\nContent-Type: application/json\r\nConnection: close");
        let request = format!("POST /api/{route} HTTP/1.1\r\n{headers}\r\nContent-Length: {}\r\n\r\n", query.len());
        stream.write_all((request + &query).as_bytes()).unwrap();
        let response = std::io::read_to_string(stream).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        self.check(head, body).map_err(|why| format!("/api/{route} {query}\n  {why}\n"))
    }

    fn check(&self, head: &str, body: &str) -> Outcome {
        let content_type = head.lines().find_map(|line| line.strip_prefix("content-type: "));
        compare::same(&(Ok(self.status), Some(&*self.content_type)), &(head[9..12].parse(), content_type))?;
        let Output { kind, text } = &self.body;
        match kind {
            Kind::Json => compare::outputs(*kind, text, &compare::without_new_supports(text, body)?),
            _ => compare::outputs(*kind, text, body),
        }
    }
}

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

/// Replays the cases of this file in every release, and reports all that fail.
fn replay_all<Case: DeserializeOwned>(file: &str, replay: impl Fn(&Case) -> Outcome) {
    let releases = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/release")).unwrap();
    let text: String =
        releases.map(|release| fs::read_to_string(release.unwrap().path().join(file)).unwrap()).collect();
    assert!(!text.is_empty());
    let broken: Vec<_> = text.lines().filter_map(|line| replay(&serde_json::from_str(line).unwrap()).err()).collect();
    assert!(broken.is_empty(), "{} released answers have changed:\n\n{}", broken.len(), broken.join("\n"));
}

#[test]
fn commands_answer_as_released() {
    replay_all("commands.jsonl", Run::replay);
}

#[test]
fn released_studies_resume() {
    replay_all("studies.jsonl", Run::replay);
}

#[test]
fn routes_answer_as_released() {
    let mut server =
        Server(Command::new(PROGRAM).args(["serve", "--port", "0"]).stdout(Stdio::piped()).spawn().unwrap());
    let greeting = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let address = greeting.split('/').nth(2).unwrap();
    replay_all("routes.jsonl", |request: &Request| request.replay(address));
}
