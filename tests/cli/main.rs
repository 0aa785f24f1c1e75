//! The command line, as a script sees it.

mod commands;
mod files;
#[cfg(target_os = "linux")]
mod process;
#[cfg(feature = "server")]
mod server;
mod study;

use std::path::Path;
use std::process::{Command, Stdio};

const EXTDIST: &str = "ExtDist(a*.b*+b*.a*,b*.a*.b*,a*.b*.a*)";

struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Ran {
    fn answer(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }

    fn refuses(&self, hint: &str) {
        assert!(self.status == 2 && self.out.is_empty() && self.err.contains(hint), "{}: {}", self.status, self.err);
    }
}

/// Arguments are split at single spaces.
fn command(directory: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_derivata"));
    command
        .args(arguments.split(' '))
        .current_dir(directory)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn run_in(directory: &Path, arguments: &str) -> Ran {
    let output = command(directory, arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap(), out, err }
}

fn run(arguments: &str) -> Ran {
    run_in(Path::new("."), arguments)
}
