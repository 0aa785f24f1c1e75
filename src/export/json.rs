//! The formats `derivata/1` and `derivata/2`, streamed one state a line. Function nodes nest too deeply for a recursive writer.

use std::io::Write;

use serde::Serialize;

use super::{Format, require_printable};
use crate::base::error::Result;
use crate::explore::{Derivative, Engine, Snapshot, State, Target};
use crate::store::{Coefficient, Kind, Term, Value};
use crate::syntax::Syntax;
use crate::term::{Direction, Identities, Printer};

/// The second is for automata that do not start from state 0 with the weight one, which a reader of the first would misread.
pub(crate) const FORMATS: [&str; 2] = ["derivata/1", "derivata/2"];
/// The buffer is passed on when it is this full.
const BLOCK: usize = 1 << 16;

struct Json<'a> {
    engine: &'a Engine,
    /// Without one, all stays in the buffer.
    out: Option<&'a mut dyn Write>,
    buffer: Vec<u8>,
    printer: Printer<'a>,
    text: String,
    /// Zero and one, written out.
    units: [String; 2],
    tasks: Vec<Task>,
}

#[derive(Clone, Copy)]
enum Leaf {
    State(usize),
    Term(Term),
    Application(Term),
}

enum Task {
    Sign(&'static str),
    Value(Value),
    Summand(Coefficient, Leaf),
}

pub(super) fn write_stats(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    let mut json = Json::new(&snapshot.engine, Some(out));
    json.counts(snapshot)?;
    json.finish("}\n")
}

pub(super) fn write_automaton(snapshot: &Snapshot, out: &mut dyn Write) -> Result<()> {
    require_printable(snapshot, Format::Json)?;
    let mut json = Json::new(&snapshot.engine, Some(out));
    json.counts(snapshot)?;
    json.raw(",\n \"states\": [");
    for state in snapshot.states() {
        json.raw(if state.id() == 0 { "\n  " } else { ",\n  " });
        json.state(snapshot, state)?;
    }
    json.finish("]}\n")
}

/// Passes on each state's number and its object, as [`write_automaton`] writes it.
pub(crate) fn for_each_state(snapshot: &Snapshot, mut visit: impl FnMut(usize, &[u8]) -> Result<()>) -> Result<()> {
    let mut json = Json::new(&snapshot.engine, None);
    snapshot.states().try_for_each(|state| {
        json.buffer.clear();
        json.state(snapshot, state)?;
        visit(state.id(), &json.buffer)
    })
}

pub(super) fn write_derivative(derivative: &Derivative, out: &mut dyn Write) -> Result<()> {
    let text = derivative
        .text()
        .map_err(|error| error.with_help("use --format summary, which elides it, or a shorter word"))?;
    let mut json = Json::new(&derivative.engine, Some(out));
    json.head(FORMATS[0])?;
    json.put(",\n \"word\": ", &derivative.word)?;
    json.put(", \"weight\": ", derivative.weight())?;
    json.put(",\n \"derivative\": ", &text)?;
    json.raw(",\n \"summands\": ");
    json.value(derivative.value, None)?;
    json.finish("}\n")
}

impl<'a> Json<'a> {
    fn new(engine: &'a Engine, out: Option<&'a mut dyn Write>) -> Self {
        let units = [Coefficient::ZERO, Coefficient::ONE]
            .map(|unit| serde_json::Value::from(engine.store.weights.text(unit)).to_string());
        Json {
            engine,
            out,
            buffer: Vec::new(),
            printer: engine.printer(),
            text: String::new(),
            units,
            tasks: Vec::new(),
        }
    }

    fn raw(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    fn put(&mut self, before: &str, value: &(impl Serialize + ?Sized)) -> Result<()> {
        self.raw(before);
        serde_json::to_writer(&mut self.buffer, value).map_err(std::io::Error::from)?;
        if self.buffer.len() >= BLOCK { self.finish("") } else { Ok(()) }
    }

    fn finish(&mut self, end: &str) -> Result<()> {
        self.raw(end);
        if let Some(out) = &mut self.out {
            out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    fn weight(&mut self, before: &str, weight: Coefficient) -> Result<()> {
        match weight {
            Coefficient::ZERO | Coefficient::ONE => {
                self.raw(before);
                self.buffer.extend_from_slice(self.units[usize::from(weight == Coefficient::ONE)].as_bytes());
                Ok(())
            }
            _ => self.put(before, &self.engine.store.weights.export(weight)?),
        }
    }

    fn term(&mut self, before: &str, value: Value) -> Result<()> {
        let mut text = std::mem::take(&mut self.text);
        self.printer.write(value, &mut text)?;
        self.put(before, &text)?;
        self.text = text;
        Ok(())
    }

    /// Choices at their default are left out.
    fn head(&mut self, format: &str) -> Result<()> {
        let engine = self.engine;
        self.put("{\"format\": ", format)?;
        self.put(", \"expression\": ", &engine.expression())?;
        self.put(", \"support\": ", engine.support.name)?;
        self.put(", \"weights\": ", &engine.store.weights.name)?;
        if engine.exprs[0].syntax() != Syntax::default() {
            self.put(", \"syntax\": ", &engine.exprs[0].syntax())?;
        }
        if engine.store.identities != Identities::default() {
            self.put(", \"identities\": ", &engine.store.identities)?;
        }
        if engine.store.direction != Direction::default() {
            self.put(", \"direction\": ", &engine.store.direction)?;
        }
        if !engine.definitions.is_empty() {
            self.put(",\n \"define\": ", &engine.definitions)?;
        }
        if !engine.warnings.is_empty() {
            self.put(",\n \"warnings\": ", &engine.warnings)?;
        }
        self.put(",\n \"alphabet\": ", &engine.alphabet.letters().collect::<Vec<_>>())
    }

    fn counts(&mut self, snapshot: &Snapshot) -> Result<()> {
        let starts_plainly = snapshot.starts_plainly();
        self.head(FORMATS[usize::from(!starts_plainly)])?;
        self.put(", \"status\": ", &snapshot.status())?;
        if snapshot.is_minimal() {
            self.raw(", \"minimal\": true");
        }
        self.put(",\n \"counts\": ", &snapshot.counts())?;
        self.raw(", \"levels\": [");
        for (depth, size) in snapshot.level_sizes().enumerate() {
            // A narrow automaton has about as many levels as states.
            match size {
                ..10 if depth > 0 && self.buffer.len() < BLOCK => self.buffer.extend([b',', b'0' + size as u8]),
                _ => self.put(if depth == 0 { "" } else { "," }, &size)?,
            }
        }
        self.raw("]");
        if !starts_plainly {
            self.raw(",\n \"initial\": ");
            self.value(snapshot.start, Some(snapshot))?;
        }
        Ok(())
    }

    fn state(&mut self, snapshot: &Snapshot, state: State<'_>) -> Result<()> {
        self.put("{\"id\": ", &state.id())?;
        self.term(", \"term\": ", state.value())?;
        self.put(", \"depth\": ", &state.depth())?;
        self.weight(", \"final\": ", state.null())?;
        self.put(", \"open\": ", &state.is_open())?;
        self.raw(", \"next\": {");
        for (index, (letter, value)) in state.derivatives().enumerate() {
            self.put(if index == 0 { "" } else { ", " }, snapshot.alphabet().name(letter))?;
            self.raw(": ");
            self.value(value, Some(snapshot))?;
        }
        self.raw("}}");
        Ok(())
    }

    /// A list of summands, whose leaves are the snapshot's states or else terms.
    fn value(&mut self, value: Value, snapshot: Option<&Snapshot>) -> Result<()> {
        let store = &self.engine.store;
        self.tasks.push(Task::Value(value));
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Sign(sign) => self.raw(sign),
                Task::Value(value) => {
                    let summands = self.summands(value, snapshot);
                    self.list(summands.into_iter().map(|(weight, leaf)| Task::Summand(weight, leaf)));
                }
                Task::Summand(weight, leaf) => {
                    self.weight("{\"weight\": ", weight)?;
                    self.tasks.push(Task::Sign("}"));
                    match leaf {
                        Leaf::State(id) => self.put(", \"state\": ", &id)?,
                        Leaf::Term(term) => self.term(", \"term\": ", Value::pure(term))?,
                        Leaf::Application(term) => {
                            let node = store.node(term);
                            match node.kind() {
                                Kind::Scaled => self.weight(", \"right\": ", node.weight())?,
                                _ => self.put(", \"function\": ", &store.weights.signature(node.function()).name)?,
                            }
                            self.raw(", \"args\": ");
                            self.list(node.arguments().map(Task::Value));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn summands(&mut self, value: Value, snapshot: Option<&Snapshot>) -> smallvec::SmallVec<[(Coefficient, Leaf); 4]> {
        let (store, order) = (&self.engine.store, &mut self.printer.order);
        if let Some(snapshot) = snapshot {
            let leaf = |target| match target {
                Target::State(id) => Leaf::State(id),
                Target::Application(term) => Leaf::Application(term),
            };
            return snapshot
                .summands(value, order)
                .into_iter()
                .map(|(weight, target)| (weight, leaf(target)))
                .collect();
        }
        let mut summands: Vec<_> = store.summands(value).collect();
        order.sort(store, &mut summands, |&(_, term)| term);
        summands
            .into_iter()
            .map(|(weight, term)| {
                (weight, if store.node(term).is_term() { Leaf::Term(term) } else { Leaf::Application(term) })
            })
            .collect()
    }

    fn list(&mut self, items: impl DoubleEndedIterator<Item = Task> + ExactSizeIterator) {
        self.raw("[");
        self.tasks.push(Task::Sign("]"));
        for (index, item) in items.enumerate().rev() {
            self.tasks.push(item);
            self.tasks.extend((index > 0).then_some(Task::Sign(", ")));
        }
    }
}
