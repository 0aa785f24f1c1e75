//! Files as people save them.

use std::fs;

use crate::{run, run_in};

#[test]
fn every_encoding_gives_the_same_automaton() {
    let expected = run("explore Max(é*.b,[-2]*>é) --format json").answer();
    let messy = "# a comment\r\n\r\nMAX(e\u{301}∗ ⋅ b,\r\n\u{a0} [−2]*>é)  # another\r\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{messy}").encode_utf16().flat_map(bytes).collect();
    let files: [Vec<u8>; 5] = [
        messy.into(),
        format!("\u{feff}{messy}").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        b"Max(\xe9*\xb7b,\xa0[-2]*>\xe9)".into(),
    ];
    let directory = tempfile::tempdir().unwrap();
    for bytes in files {
        fs::write(directory.path().join("e.txt"), bytes).unwrap();
        assert_eq!(run_in(directory.path(), "explore --file e.txt --format json").answer(), expected);
    }
}

#[test]
fn an_error_names_the_file_and_the_line() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("e.txt"), "# sum\na+\n  b)\n").unwrap();
    let ran = run_in(directory.path(), "explore --file e.txt");
    ran.refuses("e.txt");
    ran.refuses("line 3, column 4");
    fs::write(directory.path().join("e.txt"), ["é+é+\n".as_bytes(), b"\xe9"].concat()).unwrap();
    run_in(directory.path(), "explore --file e.txt").refuses("line 2 of e.txt has damaged characters");
}

#[test]
fn the_extension_chooses_the_format_and_a_refusal_keeps_the_old_file() {
    let directory = tempfile::tempdir().unwrap();
    run_in(directory.path(), "explore a.b* --output a.att").answer();
    run_in(directory.path(), "explore [2]*>a --output a.att").refuses("att-log");
    assert_eq!(fs::read_to_string(directory.path().join("a.att")).unwrap(), "0\t1\ta\ta\n1\t1\tb\tb\n1\n");
    assert_eq!(fs::read_to_string(directory.path().join("a.syms")).unwrap(), "<eps>\t0\na\t1\nb\t2\n");
    assert_eq!(fs::read_dir(directory.path()).unwrap().count(), 2);
}
