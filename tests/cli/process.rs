//! Signals, pipes, time and memory.

use std::fs;
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use libc::{SIGHUP, SIGINT, SIGTERM};
use wait4::Wait4;

use crate::{EXTDIST, Folder, command};

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(Path::new("."), &format!("explore {EXTDIST} --format json")).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

fn send(signal: i32, child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap().success());
}

fn wait_until(child: &mut Child, is_ready: impl Fn(u32) -> bool) {
    while !is_ready(child.id()) {
        assert!(child.try_wait().unwrap().is_none(), "it ended too early");
        std::thread::sleep(Duration::from_millis(2));
    }
}

fn holds_pages(id: u32, least: usize) -> bool {
    let sizes = fs::read_to_string(format!("/proc/{id}/statm")).unwrap();
    sizes.split(' ').nth(1).unwrap().parse::<usize>().unwrap() >= least
}

/// A test runner may itself have been started with signals ignored.
fn heeding(folder: &Folder, arguments: &str) -> Child {
    folder.shell(&format!("exec env --default-signal $0 {arguments}")).spawn().unwrap()
}

#[test]
fn ctrl_c_prints_the_prefix_and_then_kills() {
    let folder = Folder::new();
    let mut child = heeding(&folder, &format!("explore '{EXTDIST}' --max-states none"));
    wait_until(&mut child, |id| holds_pages(id, 8000));
    send(SIGINT, &child);
    let output = child.wait_with_output().unwrap();
    let summary = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.signal(), Some(SIGINT));
    assert!(summary.contains("interrupted") && summary.contains("[3]*>a*"), "{summary}");
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::new();
    let script = format!("trap '' INT HUP; exec $0 explore '{EXTDIST}' --max-states none --max-memory 100MiB");
    let mut child = folder.shell(&script).spawn().unwrap();
    wait_until(&mut child, |id| holds_pages(id, 6000));
    [SIGINT, SIGHUP].into_iter().for_each(|signal| send(signal, &child));
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && String::from_utf8(output.stdout).unwrap().contains("max-memory"));
}

#[test]
fn a_signal_leaves_no_draft() {
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        let folder = Folder::new();
        let mut child = heeding(folder.write("out", "old"), "random --seed 1 --count 1e12 -o out");
        wait_until(&mut child, |_| folder.names().len() > 1);
        send(signal, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!((folder.names(), folder.read("out")), (vec!["out".into()], "old".into()));
    }
}

#[test]
fn the_timeout_ends_a_read_that_blocks() {
    for arguments in ["explore --file -", "weight a --words -"] {
        let mut child =
            command(Path::new("."), &format!("{arguments} --timeout 10ms")).stdin(Stdio::piped()).spawn().unwrap();
        let _open = child.stdin.take();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.code() == Some(3) && String::from_utf8(output.stderr).unwrap().contains("--timeout"));
    }
}

#[test]
fn a_study_fits_its_threads_into_the_address_space() {
    let folder = Folder::new();
    let rows = folder.write("in", "Max(a*.a*,b)\n".repeat(200)).run("study in --max-states 500").answer();
    for _ in 0..4 {
        let output =
            folder.shell("ulimit -v 1000000; exec $0 study in --max-states 500 --threads 32").output().unwrap();
        assert!(output.status.success() && output.stdout == rows.as_bytes(), "{}", output.status);
    }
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
