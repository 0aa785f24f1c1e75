//! Signals, pipes, full disks and peak memory.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use wait4::Wait4;

use crate::{EXTDIST, command, run};

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(Path::new("."), &format!("explore {EXTDIST} --format json")).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn ctrl_c_prints_the_prefix() {
    let child = command(Path::new("."), &format!("explore {EXTDIST} --max-states none")).spawn().unwrap();
    let resident_pages = || {
        fs::read_to_string(format!("/proc/{}/statm", child.id()))
            .unwrap()
            .split(' ')
            .nth(1)
            .unwrap()
            .parse::<usize>()
            .unwrap()
    };
    while resident_pages() < 8000 {
        std::thread::sleep(Duration::from_millis(5));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    let summary = String::from_utf8(output.stdout).unwrap();
    assert!(
        output.status.code() == Some(130) && summary.contains("interrupted") && summary.contains("[3]*>a*"),
        "{summary}"
    );
}

#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    run("explore a --output /dev/full").refuses("No space");
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("old.json"), "old").unwrap();
    let script = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" explore '{EXTDIST}' --output old.json");
    let output = Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_derivata")])
        .current_dir(directory.path())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(fs::read_to_string(directory.path().join("old.json")).unwrap(), "old");
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 1);
}

#[test]
fn the_peak_stays_near_the_memory_cap() {
    for expression in ["Max(([2]*>a)*,a*)", EXTDIST, "(a+b)*.a.(a+b){40} --support maybe"] {
        let mut child = command(Path::new("."), &format!("explore {expression} --max-states none --max-memory 200MiB"))
            .spawn()
            .unwrap();
        let summary = std::io::read_to_string(child.stdout.take().unwrap()).unwrap();
        let peak = child.wait4().unwrap().rusage.maxrss >> 20;
        assert!(summary.contains("max-memory") && (150..=250).contains(&peak), "{expression}: {peak} MiB");
    }
}

#[test]
fn wide_states_and_large_exports_keep_to_the_cap() {
    let suffix = "(a+b)*.a.(a+b){17} --support maybe --max-states none --max-memory 30MiB";
    let wide = "(a*){1500000} --weights nat --max-memory 100MiB";
    for (job, status, most) in
        [(format!("{suffix} --format dot"), 0, 45), (format!("{suffix} --minimize"), 3, 45), (wide.into(), 0, 135)]
    {
        let mut child = command(Path::new("."), &format!("explore {job}")).spawn().unwrap();
        std::io::copy(&mut child.stdout.take().unwrap(), &mut std::io::sink()).unwrap();
        let usage = child.wait4().unwrap();
        assert!(usage.status.code() == Some(status) && usage.rusage.maxrss >> 20 <= most, "{job}: {usage:?}");
    }
}
