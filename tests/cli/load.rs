//! Reading an automaton back, and going on from it.

use std::path::Path;

use derivata::random::Recipe;
use derivata::support::SupportKind;
use derivata::weight::WeightKind;
use derivata::{Direction, Export, Format, Identities, Limits, Options, Snapshot, Stop};
use rand::rngs::StdRng;
use rand::seq::IteratorRandom;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::{EXTDIST, Folder, run};

fn json(snapshot: &Snapshot) -> String {
    snapshot.render(Format::Json).unwrap()
}

fn loaded(text: &str) -> derivata::Result<String> {
    Options::new().load_bytes(text.as_bytes(), Limits::new()).map(|loaded| json(loaded.snapshot()))
}

/// Seeded expressions, each under other options.
fn cases() -> impl Iterator<Item = (Options, String, StdRng)> {
    let supports = ["maybe", "set", "lincomb", "gradcomb", "gradlin", "multilin", "det", "broken"];
    (0..400).map(move |index| {
        let (mut rng, support) =
            (StdRng::seed_from_u64(index), supports[index as usize % 8].parse::<SupportKind>().unwrap());
        let weights = if support.is_boolean() {
            WeightKind::Bool
        } else {
            [WeightKind::Int, WeightKind::Rational, WeightKind::Tropical][index as usize % 3]
        };
        let identities = Identities::ALL[rng.random_range(0..Identities::ALL.len())];
        let options =
            Options::new().weights(weights).identities(identities).direction(Direction::ALL[rng.random_range(0..2)]);
        let sampler = Recipe::new(22)
            .function(if support.is_boolean() { "Xor" } else { "Max" }, Some(2))
            .sampler(&options)
            .unwrap();
        (options.support(support), sampler.draw(7, index).unwrap(), rng)
    })
}

#[test]
fn going_on_gives_the_bytes_of_an_unbroken_run() {
    for (options, text, mut rng) in cases() {
        let explored = |limits: &Limits| {
            let automaton = options.automaton(&text).unwrap();
            automaton.explore(limits).map(|_| json(&automaton.snapshot())).unwrap()
        };
        let caps = |depth: usize, states: usize| Limits::new().threads(1).max_depth(depth).max_states(states);
        let (part, whole) = (explored(&caps(rng.random_range(0..4), rng.random_range(1..12))), caps(4, 30));
        let kept =
            Options::new().load_bytes(part.as_bytes(), Limits::new()).unwrap_or_else(|error| panic!("{error}\n{part}"));
        assert_eq!(json(kept.snapshot()), part);
        assert_eq!(json(&kept.explore(&whole).unwrap()), explored(&whole));
    }
}

#[test]
fn states_expanded_in_any_order_keep_their_numbers() {
    let mut out_of_turn = 0;
    for (options, text, mut rng) in cases() {
        let automaton = options.automaton(&text).unwrap();
        automaton.explore(Limits::new().max_depth(rng.random_range(0..3)).threads(1)).unwrap();
        let mut snapshot = automaton.snapshot();
        for _ in 0..rng.random_range(1..9) {
            let open = snapshot.states().filter(|state| state.is_open() && state.depth() < 5).map(|state| state.id());
            let Some(id) = open.choose(&mut rng) else { break };
            out_of_turn += usize::from(snapshot.states().take(id).any(|state| state.is_open()));
            snapshot.expand(id, Limits::new()).unwrap();
        }
        let stored = json(&snapshot);
        let kept = Options::new()
            .load_bytes(stored.as_bytes(), Limits::new())
            .unwrap_or_else(|error| panic!("{error}\n{stored}"));
        assert_eq!(json(&kept.explore(Limits::new().max_depth(0)).unwrap()), stored);

        // Going a little further loses no state, and closes no fewer.
        let further = kept.explore(Limits::new().max_depth(3).threads(1)).unwrap();
        for state in snapshot.states() {
            assert!(
                further
                    .states()
                    .any(|other| other.term().ok() == state.term().ok() && (state.is_open() || !other.is_open()))
            );
        }
    }
    assert!(out_of_turn > 300, "{out_of_turn}");
}

#[test]
fn a_run_that_was_stopped_anywhere_opens_as_it_was() {
    let automaton = Options::new().support(SupportKind::Maybe).automaton("(a+b)*.a.(a+b){30}").unwrap();
    assert_eq!(automaton.explore(Limits::new().max_memory(600 << 10)).unwrap(), Stop::MaxMemory);
    let stored = json(&automaton.snapshot());
    assert!(loaded(&stored).unwrap() == stored);
}

#[test]
fn every_automaton_that_a_release_wrote_opens() {
    let mut opened = 0;
    for release in Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/release").read_dir().unwrap() {
        for line in std::fs::read_to_string(release.as_ref().unwrap().path().join("commands.jsonl")).unwrap().lines() {
            let case: Value = line.parse().unwrap();
            let arguments: Vec<_> =
                case["arguments"].as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect();
            let defined = arguments.windows(2).filter(|pair| pair[0] == "--define");
            let options = defined
                .filter_map(|pair| derivata::Function::define(pair[1]).ok())
                .fold(Options::new(), Options::function);
            for output in case["files"].as_object().unwrap().values().chain([&case["stdout"]]) {
                let text = output["text"].as_str().unwrap();
                let Some(old) = text.parse::<Value>().ok().filter(|old| old["states"].is_array()) else { continue };
                let kept = options
                    .load_bytes(text.as_bytes(), Limits::new())
                    .unwrap_or_else(|error| panic!("{arguments:?}: {error}"));
                assert_eq!(json(kept.snapshot()).parse::<Value>().unwrap()["states"], old["states"]);
                opened += 1;
            }
        }
    }
    assert!(opened >= 10, "{opened}");
}

#[test]
fn a_file_that_was_laid_out_anew_opens() {
    for job in [
        "Max(é*,b) --support gradcomb",
        "(0+1)*.1 --alphabet 01",
        "'0'*.'1'",
        "[01]+.x --syntax regex",
        "Not(a) --alphabet cab",
    ] {
        let stored = run(&format!("explore {job} --format json")).answer();
        let sorted = format!("{:#}", stored.parse::<Value>().unwrap()).replace('é', "\\u00e9").replace('\n', "\r\n");
        assert_eq!(loaded(&sorted).unwrap(), stored);
        let wide: Vec<u8> = format!("\u{feff}{stored}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(Folder::new().write("a.json", wide).run("explore --load a.json --format json").answer(), stored);
    }
}

#[test]
fn a_cut_or_edited_file_names_the_place() {
    let stored = run(&format!("explore {EXTDIST} --max-depth 3 --format json")).answer();
    for cut in 0..stored.trim_end().len() {
        let message = loaded(&stored[..cut]).unwrap_err().to_string();
        assert!(
            message.contains(&format!("line {},", stored[..cut].matches('\n').count() + 1)) && message.contains("cut"),
            "{message}"
        );
    }
    for (old, new) in [
        ("\"final\": \"3\"", "\"final\": \"4\""),
        ("\"state\": 4", "\"state\": 3"),
        ("\"id\": 5", "\"id\": 6"),
        ("\"depth\": 2", "\"depth\": 3"),
        ("[3]*>a*", "[4]*>a*"),
        ("\"next\": {}", "\"next\": {\"c\": []}"),
        ("\"open\": true", "\"open\": 7"),
        ("\"transitions\":", "\"transitions\":1"),
        ("\"levels\": [1", "\"levels\": [2"),
        ("max-depth", "complete"),
        ("lincomb", "linkomb"),
        ("derivata/1", "derivata/9"),
    ] {
        let line = stored[..stored.find(old).expect(old)].matches('\n').count() + 1;
        let message = loaded(&stored.replacen(old, new, 1)).unwrap_err().to_string();
        assert!(message.contains(&format!("line {line},")), "{new}: {message}");
    }
    assert!(loaded(&run("explore a --format stats").answer()).unwrap_err().to_string().contains("`states`"));
}

#[test]
fn every_command_takes_a_file_for_its_expression() {
    let (folder, job) = (Folder::new(), "Cap(a*.a*)+b --define Cap(x)=min(x,3) --weights int --direction right");
    folder.run(&format!("explore {job} --max-depth 2 -o a.json")).answer();
    for (command, rest) in [
        ("explore", "--max-depth 5"),
        ("weight", "aaaa c"),
        ("derive", "aa"),
        ("words", "-n 4"),
        ("growth", "--max-depth 6 --support lincomb,gradlin"),
        ("finite", "--max-states 60"),
        ("equiv", "a*.a*+b"),
    ] {
        let [kept, fresh] =
            ["--load a.json", job].map(|source| folder.run(&format!("{command} {source} {rest} --format json")));
        assert!(
            kept.status == fresh.status && kept.out == fresh.out && !kept.out.is_empty(),
            "{command}: {}",
            kept.err
        );
    }
    assert!(folder.run("equiv --load a.json --load a.json").answer().starts_with("equivalent"));
    folder.run("explore --load a.json --support gradlin").refuses("--support lincomb");
    folder.run("explore --load a.json --weights nat").refuses("--weights int");
    folder.run("explore --load a.json --define Cap(x)=x").refuses("min(x,3)");
    folder.run("explore a --load a.json").refuses("one expression");

    // The first release did not store definitions.
    let stored = folder.read("a.json");
    folder
        .write("old.json", stored.replace(",\n \"define\": [\"Cap(x)=min(x,3)\"]", ""))
        .run("explore --load old.json")
        .refuses("--define");
    assert_eq!(
        folder.run("explore --load old.json --define Cap(x)=min(x,3) --max-depth 0 --format json").answer(),
        stored
    );
}

#[test]
fn a_minimal_automaton_stays_minimal() {
    let folder = Folder::new();
    let job = "explore (a.a)*+a.(a.a)*+b.a* --support maybe";
    folder.run(&format!("{job} --minimize -o least.json")).answer();
    folder.run(&format!("{job} --max-depth 1 -o part.json")).answer();
    for source in ["least.json", "least.json --minimize", "part.json --minimize"] {
        assert_eq!(folder.run(&format!("explore --load {source} --format json")).answer(), folder.read("least.json"));
    }
}

#[test]
fn reduced_and_weighted_minimal_automata_open() {
    let folder = Folder::new();
    for job in [
        "[1/2]*>(a*.a*)+[-1/2]*>(a.a*.a*) --reduce",
        "a.[2]*>b*+b.([2]*>1+[2]*>b.b*) --support broken --reduce",
        "[2]*>a.b*+[6]*>b.(1+b.b*) --support det --minimize",
        "[2]*>a.b*+[6]*>b.(1+b.b*) --support det --reduce",
        ".{0,20}a.{0,20} --syntax regex --support maybe --minimize",
    ] {
        let stored = run(&format!("explore {job} --format json")).answer();
        assert!(stored.contains("\"minimal\": true"));
        assert_eq!(
            folder.write("a.json", &stored).run("explore --load a.json --format json").answer(),
            stored,
            "{job}"
        );
    }
}
