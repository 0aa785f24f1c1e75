//! One expression of a study, wherever it came from.

use serde_json::value::RawValue;

/// The columns that every release has had. Carried ones never take their names.
const FIRST_COLUMNS: [&str; 10] =
    ["line", "expression", "support", "weights", "status", "states", "transitions", "depth", "verdict", "error"];

/// Other columns, by their names in the output, as JSON.
pub(super) type Carried = Vec<(String, Box<RawValue>)>;

#[derive(Default)]
pub(super) struct Entry {
    pub(super) line: usize,
    /// For a script, the name of its file.
    pub(super) expression: String,
    pub(super) script: Option<String>,
    pub(super) carried: Carried,
    /// Why the line gives no expression.
    pub(super) error: Option<String>,
    pub(super) warnings: Vec<String>,
    /// Whether an earlier release skipped or refused the line, so that its stored rows end here.
    pub(super) was_misread: bool,
}

impl Entry {
    pub(super) fn new(line: usize, expression: String) -> Self {
        Entry { line, expression, ..Entry::default() }
    }

    pub(super) fn text(&self) -> &str {
        self.script.as_ref().unwrap_or(&self.expression)
    }
}

/// A name that no other column has.
pub(super) fn output_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = name.to_owned();
    while FIRST_COLUMNS.contains(&name.as_str()) || is_taken(&name) {
        name.insert_str(0, "input_");
    }
    name
}
