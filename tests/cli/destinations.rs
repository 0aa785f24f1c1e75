//! What `--output` leaves of the things that its path leads to.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};

use crate::{EXTDIST, Folder};

const ATT: &str = "0\t0\ta\ta\n0\n";

fn succeeds(folder: &Folder, script: &str) {
    let output = folder.shell(&format!("set -e; {script}")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let folder = Folder::new();
    // The same link as /dev/stdout.
    symlink("/proc/self/fd/1", folder.at("stdout")).unwrap();
    folder.write("log", "old\n").write("in", "a\n");
    succeeds(&folder, "$0 explore 'a*' --format att -o stdout >> log; $0 study in -o stdout >> log");
    let rows = folder.run("study in").answer();
    assert_eq!(folder.read("log"), format!("old\n{ATT}{rows}"));
    succeeds(&folder, "{ echo one >&3; $0 explore 'a*' --format att -o /proc/self/fd/3; echo two >&3; } 3> log");
    assert_eq!(folder.read("log"), format!("one\n{ATT}two\n"));
    assert_eq!(folder.names(), ["in", "log", "stdout"]);
}

#[test]
fn a_pipe_stays_a_pipe() {
    let folder = Folder::new();
    succeeds(&folder, "mkfifo pipe.att; cat pipe.att > got & $0 explore 'a*' -o pipe.att; wait");
    assert_eq!(folder.read("got"), ATT);
    assert!(fs::metadata(folder.at("pipe.att")).unwrap().file_type().is_fifo());
    assert_eq!(folder.names(), ["got", "pipe.att"]);
}

#[test]
fn links_are_followed_to_a_file_that_is_not_there_yet() {
    let folder = Folder::new();
    fs::create_dir(folder.at("inner")).unwrap();
    symlink("inner/second", folder.at("first")).unwrap();
    symlink("../target", folder.at("inner/second")).unwrap();
    folder.run("weight a a -o first").answer();
    assert_eq!(folder.read("target"), "true\n");
    assert!(folder.at("first").is_symlink() && folder.at("inner/second").is_symlink());
    symlink("circle", folder.at("circle")).unwrap();
    folder.run("weight a a -o circle").refuses("circle");
    assert!(folder.at("circle").is_symlink());
}

#[test]
fn a_file_keeps_its_names_its_owner_and_its_mode() {
    for (old, has_twin) in [("", true), ("a longer text", true), ("old", false)] {
        let folder = Folder::new();
        let path = folder.write("out", old).at("out");
        if has_twin {
            fs::hard_link(&path, folder.at("twin")).unwrap();
        }
        // Only the superuser can give a file away.
        let _ = chown(&path, Some(1234), Some(4321));
        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        let facts = || fs::metadata(&path).map(|file| (file.uid(), file.gid(), file.mode(), file.nlink())).unwrap();
        let before = facts();
        folder.run("weight a a -o out").answer();
        assert_eq!((facts(), folder.read(if has_twin { "twin" } else { "out" })), (before, "true\n".into()));
        assert_eq!(folder.names().len(), 1 + usize::from(has_twin));
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    for prelude in ["", "ln old.json twin;", "trap '' XFSZ;"] {
        let folder = Folder::new();
        let script = format!("{prelude} ulimit -f 8; exec $0 explore '{EXTDIST}' --max-states 500 -o old.json");
        assert_eq!(folder.write("old.json", "old").shell(&script).output().unwrap().status.code(), Some(2));
        assert_eq!(folder.read("old.json"), "old");
        assert!(folder.names().iter().all(|name| !name.starts_with('.')));
    }
}

#[test]
fn a_study_never_writes_over_its_input() {
    let folder = Folder::new();
    fs::hard_link(folder.write("in", "a\n").at("in"), folder.at("twin.csv")).unwrap();
    folder.run("study in -o twin.csv --overwrite").refuses("both the input and the output");
    folder.write("out.study", "a\n").run("study out.study -o out").refuses("both the input and the output");
    assert_eq!(folder.read("in"), "a\n");
}
