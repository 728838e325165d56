//! The program as a shell sees it: its two outputs and its exit status.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_opl-json"));
    command.args(arguments).current_dir(SCRATCH).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn finish(mut child: Child, input: &[u8]) -> Outcome {
    // The program may have ended before it read anything.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { status: output.status.code().unwrap(), out, errors }
}

pub fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    finish(start(arguments), input.as_ref())
}

fn save<'a>(name: &'a str, contents: &str) -> &'a str {
    fs::write(Path::new(SCRATCH).join(name), contents).unwrap();
    name
}

#[test]
fn a_valid_file_gets_one_line() {
    let out = "<stdin>: valid JSON, an array of 2 items\n".to_owned();
    assert_eq!(run(&["-"], "[1, {}]"), Outcome { status: 0, out, errors: String::new() });
}

#[test]
fn an_invalid_file_gets_its_place_and_its_line() {
    let Outcome { status, out, errors } = run(&["-"], "[1,\n 2 }");
    assert_eq!((status, &*out), (1, ""));
    for part in [r#"expected "," or "]", found "}""#, "<stdin>:2:4", "2 |  2 }", "|    ^"] {
        assert!(errors.contains(part), "{part} is not in\n{errors}");
    }
    assert!(!errors.contains('\x1B'), "colour in a pipe");
}

#[test]
fn every_file_gets_its_turn_and_the_worst_sets_the_status() {
    let (good, bad) = (save("good.json", "null"), save("bad.json", "nul"));
    let Outcome { status, out, errors } = run(&[bad, good], "");
    assert_eq!((status, &*out), (1, "good.json: valid JSON, null\n"));
    assert!(errors.contains("bad.json:1:1"), "{errors}");

    let Outcome { status, out, errors } = run(&["missing.json", bad, good], "");
    assert_eq!((status, out.lines().count()), (2, 1));
    assert!(errors.starts_with("error: cannot read missing.json: "), "{errors}");
}

#[test]
fn a_folder_and_a_wrong_call_are_status_2() {
    for (arguments, cause) in [
        (&["."][..], "directory"),
        (&["--threads", "many", "-"], "--threads"),
        (&["--unknown"], "--unknown"),
    ] {
        let Outcome { status, out, errors } = run(arguments, "1");
        assert_eq!((status, &*out), (2, ""));
        assert!(errors.contains(cause), "{errors}");
    }
}

#[test]
fn the_tree_is_the_same_for_every_chunking() {
    let text = r#"{"a": [1, "]"], "b": null}"#;
    let whole = run(&["--tree", "-"], text);
    assert_eq!(whole.out, format!("{:#?}\n", opl_json::parse(text).unwrap()));
    assert_eq!(run(&["--tree", "--threads", "2", "--chunk-size", "1", "-"], text), whole);
}

#[test]
fn with_no_file_there_is_a_sample() {
    let Outcome { status, out, .. } = run(&["--tree"], "");
    assert_eq!(status, 0);
    assert!(out.starts_with("Value::Object 0.."), "{out}");
}

#[test]
#[ignore = "parses 64 MB three times, which is slow in a debug build"]
fn with_no_arguments_it_times_a_large_document() {
    let Outcome { status, out, .. } = run(&[], "");
    assert_eq!((status, out.matches("MB/s").count()), (0, 2), "{out}");
    assert!(out.contains("64 MB") && out.contains("place: Value::Str"), "{out}");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = start(&["--tree", "-"]);
    drop(child.stdout.take());
    let outcome = finish(child, format!("[{}0]", "0,".repeat(20_000)).as_bytes());
    assert_eq!((outcome.status, &*outcome.errors), (0, ""));
}

#[test]
fn recover_reports_every_error_and_can_print_the_tree() {
    let text = "[{\"a\" 1},\n 2,\n [3 4],\n true]";
    assert!(!run(&["-"], text).errors.contains("<stdin>:3:5"));
    let Outcome { status, out, errors } = run(&["--recover", "-"], text);
    assert_eq!((status, &*out), (1, ""));
    for part in ["<stdin>:1:7", "<stdin>:3:5", "<stdin>: 2 errors"] {
        assert!(errors.contains(part), "{part} is not in\n{errors}");
    }
    let with_tree = run(&["--recover", "--tree", "-"], text);
    assert!(with_tree.out.contains("Value::True"), "{}", with_tree.out);
    assert_eq!((with_tree.status, with_tree.errors), (1, errors));
    assert_eq!(run(&["--recover", "-"], "[1]"), run(&["-"], "[1]"));
}

#[test]
fn a_stream_gets_the_verdict_and_the_error_of_a_file() {
    let out = "<stdin>: valid JSON\n".to_owned();
    assert_eq!(
        run(&["--stream", "-"], "[1, {}]"),
        Outcome { status: 0, out, errors: String::new() }
    );
    let far = format!("[{}\r\n[\"é\" 2]]", "1234567,".repeat(70_000));
    for broken in [far.as_bytes(), b"", b"{\"a\": [1,\n2", b"[\"ab\ncd\"]", b"[1, \"\xFF\"]"] {
        let whole = run(&["-"], broken);
        assert_eq!((whole.status, run(&["--stream", "-"], broken)), (1, whole));
    }
    assert_eq!(run(&["--stream", "missing.json"], "").status, 2);
}
