//! The command line, as a script sees it.

mod commands;
#[cfg(target_os = "linux")]
mod destinations;
mod files;
mod formats;
mod load;
#[cfg(target_os = "linux")]
mod process;
#[cfg(feature = "server")]
mod server;
mod study;

use std::path::{Path, PathBuf};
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

    fn quietly(self) -> String {
        assert_eq!(self.err, "");
        self.answer()
    }

    fn warns(self, hint: &str) -> Self {
        assert!(self.err.lines().any(|line| line.starts_with("warning: ") && line.contains(hint)), "{}", self.err);
        self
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

/// A temporary directory to run commands in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Folder(tempfile::tempdir().unwrap())
    }

    fn at(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.at(name), bytes).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.at(name)).unwrap()
    }

    fn run(&self, arguments: &str) -> Ran {
        run_in(self.0.path(), arguments)
    }

    /// A shell script in which `$0` is the program.
    #[cfg(target_os = "linux")]
    fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_derivata")]).current_dir(self.0.path());
        shell.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        shell
    }

    #[cfg(target_os = "linux")]
    fn names(&self) -> Vec<String> {
        let items = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> = items.map(|item| item.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}
