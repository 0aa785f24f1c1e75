//! What may change after a release, and what may not. `docs/releases.md` has the rules in words.

use serde::Deserialize;
use serde_json::{Map, Value};

/// Pictures and advice, which may also come and go.
const FREE: [&str; 3] = ["svg", "no_svg", "help"];
/// Text that may be reworded.
const MESSAGES: [&str; 3] = ["reason", "message", "error"];
/// What a verdict brings with it when it replaces `unknown`.
const EVIDENCE: [&str; 8] = ["word", "left", "right", "prefix", "pump", "examples", "states", "stop"];
const VERDICTS: [&str; 4] = ["finite", "infinite", "equivalent", "different"];

/// The first difference that breaks a promise, with its place.
pub(crate) type Outcome = Result<(), String>;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Json,
    Jsonl,
    Csv,
    Text,
    /// A picture or a summary.
    Free,
}

pub(crate) fn outputs(kind: Kind, old: &str, new: &str) -> Outcome {
    match kind {
        Kind::Free if old.is_empty() || !new.is_empty() => Ok(()),
        Kind::Free => Err("nothing is written".into()),
        _ if old.is_empty() => same(old, new),
        Kind::Text => same(&uncommented(old), &uncommented(new)),
        Kind::Json => values(&json(old)?, &json(new)?),
        Kind::Jsonl => values(&lines(old)?, &lines(new)?),
        Kind::Csv => {
            same(&old.split_inclusive('\n').next(), &new.split_inclusive('\n').next())?;
            values(&table(old)?, &table(new)?)
        }
    }
}

pub(crate) fn same<T: PartialEq + std::fmt::Debug + ?Sized>(old: &T, new: &T) -> Outcome {
    if old == new { Ok(()) } else { Err(format!("was {old:?}, is {new:?}")) }
}

/// Status 3 follows an `unknown` that has improved.
pub(crate) fn statuses(old: i32, new: Option<i32>, stdout: &str) -> Outcome {
    let expected = match json(stdout).unwrap_or_default()["verdict"].as_str() {
        Some("different") if old == 3 => 1,
        Some(verdict) if old == 3 && VERDICTS.contains(&verdict) => 0,
        _ => old,
    };
    same(&Some(expected), &new)
}

/// Drops the later supports from the end of a route's list of all supports.
pub(crate) fn without_new_supports(old: &str, new: &str) -> Result<String, String> {
    let (old, mut new) = (json(old)?, json(new)?);
    for name in ["supports", "series"] {
        if let (Some(old), Some(Value::Array(new))) = (old[name].as_array(), new.get_mut(name)) {
            while new.pop_if(|last| old.iter().all(|entry| entry["support"] != last["support"])).is_some() {}
        }
    }
    Ok(new.to_string())
}

/// The words of FAdo's comment are a message. That there is one marks an incomplete automaton.
fn uncommented(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').map(|line| if line.starts_with("# ") { "#" } else { line }).collect()
}

fn json(text: &str) -> Result<Value, String> {
    serde_json::from_str(text).map_err(|error| format!("{error} in {text:?}"))
}

fn lines(text: &str) -> Result<Value, String> {
    text.lines().map(json).collect()
}

fn table(text: &str) -> Result<Value, String> {
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let header = reader.headers().map_err(|error| error.to_string())?.clone();
    let row = |cells: csv::StringRecord| header.iter().zip(&cells).collect::<Value>();
    reader.records().map(|cells| cells.map(row).map_err(|error| error.to_string())).collect()
}

fn values(old: &Value, new: &Value) -> Outcome {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().try_for_each(|(name, value)| {
            let now = new.get(name).ok_or_else(|| format!("{name} is gone"))?;
            if may_change(name, old, new) { Ok(()) } else { field(name, value, now) }
        }),
        (Value::Array(old), Value::Array(new)) => {
            same(&old.len(), &new.len()).map_err(|why| format!("the length {why}"))?;
            let mut pairs = old.iter().zip(new).enumerate();
            pairs.try_for_each(|(index, (old, new))| values(old, new).map_err(|why| format!("{index}: {why}")))
        }
        _ => same(old, new),
    }
}

fn field(name: &str, old: &Value, new: &Value) -> Outcome {
    // The keys of `next` are letters, so one more is another automaton.
    let letters = |next: &Value| next.as_object().filter(|_| name == "next").map(Map::len);
    same(&letters(old), &letters(new)).and_then(|()| values(old, new)).map_err(|why| format!("{name}: {why}"))
}

fn may_change(name: &str, old: &Map<String, Value>, new: &Map<String, Value>) -> bool {
    let is = |field: &str, text: &str| old.get(field).is_some_and(|value| value == text);
    let has_text = |value: &Value| value.as_str().is_some_and(|text| !text.is_empty());
    let is_decided = is("verdict", "unknown")
        && new.get("verdict").is_some_and(|verdict| VERDICTS.iter().any(|known| verdict == known));
    match name {
        "verdict" => is_decided,
        "law" | "size_law" => {
            let (was, kind) = (&old[name]["kind"], &new[name]["kind"]);
            has_text(kind) && (was == "unknown" || (kind != "unknown" && !is("status", "complete")))
        }
        _ if MESSAGES.contains(&name) => has_text(&old[name]) && has_text(&new[name]),
        // A study's row has a `line`, and its `states` count the exploration.
        _ if EVIDENCE.contains(&name) => is_decided && !old.contains_key("line"),
        _ => FREE.contains(&name),
    }
}

#[test]
fn it_allows_what_the_promise_does() {
    for (kind, old, new) in [
        (Kind::Json, r#"{"a":[{"b":1}]}"#, r#"{"c":2,"a":[{"b":1,"d":3}]}"#),
        (Kind::Json, r#"{"verdict":"unknown","stop":"max-states"}"#, r#"{"verdict":"finite","stop":null}"#),
        (Kind::Json, r#"{"law":{"kind":"exponential","base":1.1}}"#, r#"{"law":{"kind":"polynomial","degree":2}}"#),
        (Kind::Json, r#"{"error":{"message":"a","help":null}}"#, r#"{"error":{"message":"b","help":"c"}}"#),
        (Kind::Csv, "verdict,error\nunknown,\n,bad\n", "verdict,error\nfinite,\n,worse\n"),
        (Kind::Text, "# cut\n0 a 1\n", "# incomplete\n0 a 1\n"),
        (Kind::Free, "a", "b"),
    ] {
        assert_eq!(outputs(kind, old, new), Ok(()), "{old}");
    }
    assert_eq!(statuses(3, Some(1), r#"{"verdict":"different"}"#), Ok(()));
}

#[test]
fn it_refuses_everything_else() {
    for (kind, old, new) in [
        (Kind::Json, r#"{"a":null}"#, "{}"),
        (Kind::Json, r#"{"a":[{"b":1}]}"#, r#"{"a":[{"b":"1"}]}"#),
        (Kind::Json, "[1]", "[1,2]"),
        (Kind::Json, "[1,2]", "[2,1]"),
        (Kind::Json, "{}", "warning\n{}"),
        (Kind::Json, r#"{"next":{"a":[]}}"#, r#"{"next":{"a":[],"b":[]}}"#),
        (Kind::Json, r#"{"verdict":"finite"}"#, r#"{"verdict":"unknown"}"#),
        (Kind::Json, r#"{"verdict":"infinite","pump":"a"}"#, r#"{"verdict":"infinite","pump":"b"}"#),
        (Kind::Json, r#"{"verdict":"unknown","stop":"timeout"}"#, r#"{"verdict":"unknown","stop":null}"#),
        (Kind::Json, r#"{"law":{"kind":"bounded"}}"#, r#"{"law":{"kind":"unknown"}}"#),
        (Kind::Json, r#"{"status":"complete","law":{"kind":"a"}}"#, r#"{"status":"complete","law":{"kind":"b"}}"#),
        (Kind::Json, r#"{"error":{"span":[0,1]}}"#, r#"{"error":{"span":[0,2]}}"#),
        (Kind::Jsonl, r#"{"error":null}"#, r#"{"error":"bad"}"#),
        (Kind::Jsonl, "{}\n{}\n", "{}{}\n"),
        (Kind::Csv, "line,states,verdict\n1,5,unknown\n", "line,states,verdict\n1,6,finite\n"),
        (Kind::Csv, "a,b\n1,2\n", "b,a\n2,1\n"),
        (Kind::Csv, "a\n1\n", "a,b\n1,2\n"),
        (Kind::Csv, "a\n1\n", "a\n1.0\n"),
        (Kind::Text, "0 1 a\n", "0 1 a"),
        (Kind::Text, "# cut\n0 a 1\n", "0 a 1\n"),
        (Kind::Text, "", "a"),
        (Kind::Free, "a", ""),
    ] {
        assert!(outputs(kind, old, new).is_err(), "{old} became {new}");
    }
    assert!(statuses(0, Some(2), "").is_err());
    assert!(statuses(3, Some(0), r#"{"verdict":"unknown"}"#).is_err());
}

#[test]
fn a_route_gains_supports_only_at_the_end() {
    let list = |names: &[&str]| {
        let entries = Value::from_iter(names.iter().map(|name| serde_json::json!({"support": name})));
        format!(r#"{{"supports":{entries}}}"#)
    };
    let old = list(&["maybe", "set"]);
    let holds = |names| outputs(Kind::Json, &old, &without_new_supports(&old, &list(names)).unwrap()).is_ok();
    assert!(holds(&["maybe", "set", "later"]));
    assert!(!holds(&["maybe", "later", "set"]) && !holds(&["maybe", "later"]));
}
