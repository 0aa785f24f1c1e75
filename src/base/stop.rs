//! The reasons for which a computation ends.

use super::names::names;

names! {
    /// Why an exploration ended.
    Stop {
        /// No state is open.
        Complete = "complete",
        /// The open states are at the depth cap.
        MaxDepth = "max-depth",
        /// Expanding the next state would pass the state cap.
        MaxStates = "max-states",
        /// The memory cap was reached.
        MaxMemory = "max-memory",
        /// The time ran out.
        Timeout = "timeout",
        /// The run was cancelled.
        Interrupted = "interrupted",
    }
}

impl Stop {
    /// What happened, and how to go further.
    pub fn explanation(self) -> String {
        let why = match self {
            Stop::Complete => "every state is expanded",
            Stop::MaxDepth => "stopped at the depth cap",
            Stop::MaxStates => "stopped at the state cap",
            Stop::MaxMemory => "stopped at the memory cap",
            Stop::Timeout => "the time ran out",
            Stop::Interrupted => "stopped on request",
        };
        self.flag().map_or_else(|| why.to_owned(), |flag| format!("{why}; raise {flag} to go further"))
    }

    /// The command-line flag that goes further.
    pub(crate) fn flag(self) -> Option<&'static str> {
        match self {
            Stop::MaxDepth => Some("--max-depth"),
            Stop::MaxStates => Some("--max-states"),
            Stop::MaxMemory => Some("--max-memory"),
            Stop::Timeout => Some("--timeout"),
            Stop::Complete | Stop::Interrupted => None,
        }
    }
}
