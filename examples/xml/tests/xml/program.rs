//! The program as a shell sees it.

use crate::support::pipe;

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let output = pipe(env!("CARGO_BIN_EXE_opl-xml"), arguments, input.as_ref());
    let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), out, errors)
}

#[track_caller]
fn assert_run(arguments: &[&str], input: impl AsRef<[u8]>, status: i32, out: &str, error: &str) {
    let outcome = run(arguments, input);
    assert_eq!((outcome.0, &*outcome.1), (status, out), "{}", outcome.2);
    assert!(outcome.2.contains(error) && error.is_empty() == outcome.2.is_empty(), "{}", outcome.2);
}

fn save(name: &str, contents: &str) {
    std::fs::write(std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), contents).unwrap();
}

#[test]
fn a_file_gets_a_summary_a_tree_or_an_error() {
    assert_run(&["--validate"], "", 0, "<sample>: valid XML, 8 elements\n", "");
    assert_run(&["-"], "<a/>", 0, "<stdin>: well-formed XML, 1 element\n", "");
    assert!(run(&["--tree", "-"], "<a/>").1.contains("EmptyTag"));
    assert_run(&["-"], "<a>\n</b>", 1, "", "<stdin>:2:1");
    assert_run(&["--validate", "-"], "<a/>", 1, "", "no DOCTYPE");
}

#[test]
fn recover_reports_each_fault() {
    let (status, _, errors) = run(&["--recover", "-"], "<a k='1' k='2'>\n<b></c>\n&</a>");
    let lines: Vec<_> = errors.split("--> <stdin>:").skip(1).map(|place| &place[..1]).collect();
    assert_eq!((status, &lines[..]), (1, &["1", "2", "3"][..]), "{errors}");
    assert_run(&["--recover", "-"], "<a/>", 0, "<stdin>: well-formed XML, 1 element\n", "");
}

#[test]
fn a_stream_is_checked_like_a_file() {
    assert_run(&["--stream"], "", 0, "<sample>: well-formed XML, 8 elements\n", "");
    let latin_1 = b"<?xml version='1.0' encoding='latin1'?><\xE9></\xE9>";
    assert_run(&["--stream", "-"], latin_1, 0, "<stdin>: well-formed XML, 1 element\n", "");
    assert_run(&["--stream", "-"], "<a>\n</b>", 1, "", "2 | </b>");
    assert_run(&["--stream", "--validate"], "", 2, "", "cannot be used with");
}

#[test]
fn a_query_prints_a_line_for_each_match() {
    assert_run(&["--xpath", "//paper[topic = 'parsing']/@read"], "", 0, "yes\nno\n", "");
    assert_run(&["--xpath", "-count(//paper) div 4"], "", 0, "-0.5\n", "");
    assert_run(&["--xpath", "//none"], "", 0, "", "");
    assert_run(&["--xpath", "sum(//@year)"], "", 2, "", "`sum()` is not supported");
}

#[test]
fn a_missed_namespace_gets_a_hint() {
    let text = r#"<a xmlns="urn:n">t</a>"#;
    assert_run(&["--xpath", "/a", "-"], text, 0, "", "`a` is in the namespace `urn:n`");
    assert_run(&["--xpath", "/n:a", "--namespace", "n=urn:n", "-"], text, 0, "t\n", "");
    assert_run(&["--xpath", "/n:a", "-"], text, 2, "", "--namespace PREFIX=URI");
    assert_run(&["--xpath", "/a", "--no-namespaces", "-"], text, 0, "t\n", "");
}

#[test]
fn only_the_files_on_the_command_line_are_opened() {
    save("xml-a.dtd", "<!ELEMENT a (#PCDATA)><!ENTITY e 'declared'>");
    save("xml-secret.txt", "secret");
    let text = "<!DOCTYPE a SYSTEM 'xml-a.dtd'><a>&e;</a>";
    assert_run(&["--xpath", "/a", "-"], text, 0, "\n", "warning: <stdin>:1:35");
    assert_run(&["--xpath", "/a", "--dtd", "xml-a.dtd", "-"], text, 0, "declared\n", "");
    assert_run(&["--dtd", "xml-a.dtd", "-"], "<a><a/></a>", 1, "", "expected text, found `a`");
    assert_run(&["--dtd", "xml-none.dtd", "-"], text, 2, "", "cannot read xml-none.dtd");
    let text = "<!DOCTYPE a [<!ENTITY e SYSTEM 'xml-secret.txt'>]><a>&e;</a>";
    assert_run(&["--xpath", "/a", "-"], text, 0, "\n", "no file is ever opened");
}

#[test]
fn a_declared_encoding_is_followed() {
    let latin = b"<?xml version='1.0' encoding='iso-8859-1'?><a>caf\xE9</a>";
    assert_run(&["--xpath", "/a", "-"], latin, 0, "café\n", "");
    let wide = "\u{FEFF}<?xml version='1.0' encoding='UTF-16'?><a>café</a>".encode_utf16();
    assert_run(
        &["--xpath", "/a", "-"],
        wide.flat_map(u16::to_be_bytes).collect::<Vec<_>>(),
        0,
        "café\n",
        "",
    );
}
