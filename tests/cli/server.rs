//! The explorer's server, over plain HTTP on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::Child;

use serde_json::{Value, json};

use crate::{EXTDIST, command, run};

const EXPLODING: &str = "Max(([2]*>a+[3]*>b)*.(a+b){3000},([99999999999]*>(a+b))*)";

struct Server {
    child: Child,
    address: String,
}

impl Server {
    fn start() -> Self {
        let mut child = command(Path::new("."), "serve --port 0").spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Server { child, address: line.split('/').nth(2).unwrap().to_owned() }
    }

    fn send(&self, route: &str, headers: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let head =
            format!("POST /api/{route} HTTP/1.1\r\n{headers}\r\nContent-Type: application/json\r\nConnection: close");
        stream.write_all(format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes()).unwrap();
        stream
    }

    fn ask(&self, route: &str, query: &Value) -> TcpStream {
        self.send(route, &format!("Host: {}", self.address), &query.to_string())
    }

    fn json(&self, route: &str, query: &Value) -> (u16, Value) {
        let (status, body) = response(self.ask(route, query));
        (status, serde_json::from_str(&body).unwrap())
    }

    #[cfg(target_os = "linux")]
    fn peak_mebibytes(&self) -> usize {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id())).unwrap();
        status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap().parse::<usize>().unwrap() >> 10
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

fn response(stream: TcpStream) -> (u16, String) {
    let text = std::io::read_to_string(stream).unwrap();
    (text[9..12].parse().unwrap(), text.split_once("\r\n\r\n").unwrap().1.to_owned())
}

#[test]
fn it_gives_what_the_command_line_does() {
    let server = Server::start();
    assert!(server.address.starts_with("127.0.0.1:"));
    let query = json!({"expression": EXTDIST, "max_depth": 2, "expand": [6], "format": "json"});
    let expected = run(&format!("explore {EXTDIST} --max-depth 2 --expand 6 --format json")).answer();
    assert_eq!(response(server.ask("export", &query)), (200, expected));
    let (_, answer) = server.json("derive", &json!({"expression": EXTDIST, "word": "aaa"}));
    assert!(answer["supports"][0]["error"]["message"].as_str().unwrap().contains("bool"));
    assert!((2..5).all(|index| answer["supports"][index]["weight"] == "3"), "{answer}");
    assert_eq!(server.json("finite", &json!({"expression": EXTDIST})).1["verdict"], "infinite");
}

#[test]
fn an_error_names_its_field_and_place() {
    let server = Server::start();
    let (status, answer) = server.json("automaton", &json!({"expression": "é.(b"}));
    assert_eq!(
        (status, &answer["error"]["field"], &answer["error"]["span"]),
        (400, &json!("expression"), &json!([2, 3]))
    );
    assert_eq!(server.json("automaton", &json!({"expression": "a", "timeout": 100})).0, 422);
    assert_eq!(server.json("nothing", &json!({})).0, 404);
}

#[test]
fn foreign_hosts_and_origins_are_refused() {
    let server = Server::start();
    let status = |headers: &str| response(server.send("finite", headers, r#"{"expression":"a"}"#)).0;
    assert_eq!(status("Host: localhost:1\r\nOrigin: http://localhost:1"), 200);
    for host in ["example.invalid", "localhost.example.invalid", "example.invalid@localhost"] {
        assert_eq!(status(&format!("Host: {host}")), 403, "{host}");
    }
    for origin in ["http://example.invalid", "http://localhost:2", "null"] {
        assert_eq!(status(&format!("Host: localhost:1\r\nOrigin: {origin}")), 403, "{origin}");
    }
}

#[test]
fn the_client_cannot_raise_the_caps() {
    let server = Server::start();
    let (_, answer) = server.json("automaton", &json!({"expression": EXTDIST, "max_states": 1_000_000}));
    assert!(answer["counts"]["states"].as_u64().unwrap() <= 10_000 && answer["svg"].is_null());
    assert_eq!(server.json("automaton", &json!({"expression": "a".repeat(65_530)})).0, 413);
}

#[test]
#[cfg(target_os = "linux")]
fn fifty_explosions_leave_it_answering_in_bounded_memory() {
    let server = Server::start();
    let query = json!({"expression": EXPLODING, "word": "ab".repeat(20_000)});
    let routes = ["automaton", "growth", "derive", "export", "finite"].into_iter().cycle();
    let waiting: Vec<TcpStream> = routes.take(50).map(|route| server.ask(route, &query)).collect();
    assert_eq!(server.json("finite", &json!({"expression": "a*"})).1["verdict"], "finite");
    for (status, body) in waiting.into_iter().map(response) {
        assert!(status == 200 || status == 400, "{status} {body}");
    }
    assert!(server.peak_mebibytes() < 600, "{} MiB", server.peak_mebibytes());
}

#[test]
fn a_busy_port_is_named() {
    let server = Server::start();
    run(&format!("serve --port {}", server.address.rsplit(':').next().unwrap())).refuses("already in use");
}
