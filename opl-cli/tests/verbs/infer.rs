//! `opl infer`

use crate::{assert_fails, assert_has, file, opl};

const SAMPLES: &str = "(\"n\")\n(((\"n\") \"×\" (\"n\")) \"×\" (\"n\"))\n";

#[test]
fn what_it_prints_is_a_grammar_that_parses_the_samples() {
    let run = opl(&["infer", "-"], SAMPLES);
    assert_eq!((run.status, &run.errors[..]), (0, ""));
    assert_has(&run.out, &["opl_grammar!", r#"struct N = "n";"#, r#"left:Times "×" right:N"#]);
    let grammar = file("inferred.rs", &run.out);
    assert_eq!(opl(&["check", &grammar], "").status, 0);
    let status = |text| opl(&["parse", &grammar, "-"], text).status;
    assert_eq!(["n", "n × n × n", "n×n×n×n\n", "n ×"].map(status), [0, 0, 0, 1]);
}

#[test]
fn a_file_as_windows_saves_it_gives_the_same_grammar() {
    let (clean, marked) =
        (opl(&["infer", "-"], SAMPLES), format!("\u{feff}{SAMPLES}").replace('\n', "\r\n"));
    assert_eq!(opl(&["infer", "-"], &marked), clean);
    let wide: Vec<_> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(opl(&["infer", "-"], wide), clean);
}

#[test]
fn a_matrix_brackets_plain_samples() {
    let matrix = file("times.opa", r#"n "×" > "×"; "×" < n;"#);
    assert_eq!(
        opl(&["infer", "-", "--matrix", &matrix], "n\nn × n × n"),
        opl(&["infer", "-"], SAMPLES)
    );
    assert_fails(&opl(&["infer", "-"], "n × n"), 1, &["<stdin>:1:1:", "needs a matrix"]);
}

#[test]
fn it_says_why_there_is_no_grammar() {
    let clash = format!("{SAMPLES}((\"n\") \"×\" ((\"n\") \"×\" (\"n\")))");
    assert_fails(&opl(&["infer", "-"], clash), 1, &["line 2", "line 3", r#""×" ⋖ "×""#]);
    assert_fails(&opl(&["infer", "missing.txt"], ""), 2, &["cannot read missing.txt"]);
    let long = format!("({})", "\"a\" ".repeat(1000));
    assert_fails(&opl(&["infer", "-"], long), 2, &["would not compile", "500"]);
}
