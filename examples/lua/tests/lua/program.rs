//! The program, as its user calls it.

use crate::judge::run;

/// The exit status, standard output and standard error.
fn call(arguments: &[&str], input: &[u8]) -> (i32, String, String) {
    let output = run(env!("CARGO_BIN_EXE_opl-lua"), arguments, input);
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn with_no_file_it_summarises_its_sample() {
    let (status, out, _) = call(&[], b"");
    assert_eq!(status, 0);
    assert!(out.ends_with(": 2 functions, 11 statements, 5 calls\n"), "{out}");
}

#[test]
fn it_reads_bytes_and_any_depth() {
    let source =
        [b"f '\xE9' x = ", "g(".repeat(50_000).as_bytes(), ")".repeat(50_000).as_bytes()].concat();
    let (status, out, _) = call(&["--threads", "2", "--chunk-size", "4096", "-"], &source);
    assert_eq!(status, 0);
    assert!(out.ends_with(": 0 functions, 2 statements, 50001 calls\n"), "{out}");
}

#[test]
fn it_prints_the_tree() {
    let (_, out, _) = call(&["--tree", "-"], b"goto x");
    assert_eq!(out, "Block 0..6\n  stats: Stat::Goto 0..6\n    label: Name 5..6 \"x\"\n");
}

#[test]
fn an_error_has_its_place_and_the_status_1() {
    let (status, out, error) = call(&["-"], b"x = 1\ngoto 2");
    assert_eq!((status, out.as_str()), (1, ""));
    assert!(
        error.contains(":2:6") && error.contains(r#"expected a name, found a number "2""#),
        "{error}"
    );
}
