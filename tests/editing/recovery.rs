//! What recovery makes of each kind of fault, and of input that is built to be hard for it.

use opl::{ErrorKind, MAX_ERRORS};
use opl_json::{Value, ValueKind};

/// The tree as JSON, with `?` for a missing token.
fn spell(value: Value) -> String {
    let token = |text: &str| if text.is_empty() { "?" } else { text }.to_owned();
    match value.kind() {
        ValueKind::Object { members } => {
            let members =
                members.iter().map(|it| token(it.key().text()) + ":" + &spell(it.value()));
            format!("{{{}}}", members.collect::<Vec<_>>().join(","))
        }
        ValueKind::Array { items } => {
            format!("[{}]", items.iter().map(spell).collect::<Vec<_>>().join(","))
        }
        _ => token(value.text()),
    }
}

fn starts(errors: &[opl::Error]) -> Vec<usize> {
    errors.iter().map(|error| error.span().start).collect()
}

#[test]
fn json_faults_get_the_repair_that_a_person_would_make() {
    let cases: &[(&str, &str, &[usize])] = &[
        ("[1, 2]", "[1,2]", &[]),
        ("", "?", &[0]),
        ("\u{FEFF}", "?", &[3]),
        ("[1 2]", "[1,2]", &[3]),
        ("[1,,2]", "[1,2]", &[3]),
        ("[1,2,]", "[1,2]", &[5]),
        ("[1,2}", "[1,2]", &[4]),
        ("[1,2]]", "[1,2]", &[5]),
        ("1,2]", "[1,2]", &[1]),
        (r#"{"a" 1, "b" 2}"#, r#"{"a":1,"b":2}"#, &[5, 12]),
        (r#"{"a":, "b":2}"#, r#"{"a":?,"b":2}"#, &[5]),
        (r#"{a:1, "b":2}"#, r#"{?:1,"b":2}"#, &[1]),
        (r#"[{"a":1, {"b":2}]"#, r#"[{"a":1},{"b":2}]"#, &[9]),
        (r#"{"k": {"a":[1,2,3,4]}, {"b":2}]}"#, r#"{"k":[{"a":[1,2,3,4]},{"b":2}]}"#, &[23]),
        (r#"{"a":[1,{"b":"#, r#"{"a":[1,{"b":?}]}"#, &[13]),
        (r#"["a\qb, c d", 2]"#, "[?,2]", &[1]),
        ("[\"a, b c\n, 2]", "[?,2]", &[1]),
        ("[tru, undefined, é]", "[?,?,?]", &[1, 6, 17]),
        ("[1 2, 3 4, 5 6]", "[1,2,3,4,5,6]", &[3, 8, 13]),
        ("[1, : } : ] : @ : : 2, 3, 4]", "[1,2,3,4]", &[4]),
        ("@ @ @ @ @ @ @ @", "?", &[0]),
        ("[1 2, 3", "[1,2,3]", &[3, 7]),
    ];
    for &(text, repaired, errors) in cases {
        let whole = opl_json::parser().recover(text);
        let spelled = spell(whole.tree.as_ref().unwrap().root());
        assert_eq!((&spelled[..], &starts(&whole.errors)[..]), (repaired, errors), "{text}");
        assert_eq!(whole.errors.first(), opl_json::parse(text).err().as_ref());
        for size in 1..text.len() {
            let cut = opl_json::parser().threads(2).chunk_size(size).recover(text);
            assert_eq!(format!("{cut:?}"), format!("{whole:?}"));
        }
    }
}

#[test]
fn lua_faults_give_one_error_each() {
    let cases: &[(&[u8], usize, usize)] = &[
        (b"a = 1\nx.y(1, 2, 3, 4).z == 1 then b() end\nc = 2", 1, 3),
        (b"local f(a, b) return a end\nc = 2", 1, 2),
        (b"a = 1\nif a then\n b = 2\nc = 3", 1, 2),
        (b"a = 1 end\nb = = 2\nc = (3\nd = 4", 3, 4),
        (b"a = 'no end\nb = '\xE9' \xFF\nc = 3", 2, 3),
        (b"a = 1\n--[[ b = 2\nc = 3", 1, 1),
        (b"a = 1\nthis is not the language at all\nb = 2\nc = 3", 1, 4),
        (b"for", 1, 1),
    ];
    for &(text, errors, statements) in cases {
        let recovered = opl_lua::parser().recover(text);
        let found = recovered.tree.as_ref().unwrap().root().stats().len();
        assert_eq!((recovered.errors.len(), found), (errors, statements), "{recovered:#?}");
    }
}

#[test]
fn a_later_error_is_the_one_that_parse_gives_once_the_earlier_are_mended() {
    let mut text =
        "\u{FEFF}[\"é\", 1 2, \"\u{FEFF}\", 3 4,\r\n5, 6 7,\r8,\n9, \"ü\" 2, 1 3]".to_owned();
    let errors = opl_json::parser().recover(&text).errors;
    assert_eq!(errors.len(), 5, "{errors:?}");
    for error in errors {
        assert_eq!(error, opl_json::parse(&text).unwrap_err());
        text.replace_range(error.span().start - 1..error.span().start, ",");
    }
}

#[test]
fn a_later_error_points_to_the_bracket_that_is_open() {
    let errors = opl_json::parser().recover("[1 2, 3, 4, [5, 6").errors;
    assert_eq!(errors.iter().map(opl::Error::opened_at).nth(1), Some(Some(12..13)));
}

#[test]
fn the_input_after_the_last_reported_error_is_left_out() {
    let text = format!("[{}0]", "1 2, 3, ".repeat(2 * MAX_ERRORS));
    let opl::Recovered { tree, errors } = opl_json::parser().recover(&text);
    assert_eq!(starts(&errors), (0..MAX_ERRORS).map(|index| 3 + 8 * index).collect::<Vec<_>>());
    let tree = tree.unwrap();
    let ValueKind::Array { items } = tree.root().kind() else { panic!("{tree:?}") };
    assert_eq!(items.len(), 3 * MAX_ERRORS - 2);
}

#[test]
fn a_tree_that_is_too_deep_is_withheld() {
    for text in ["[1 2, [[[3]]]]", "[[[[1 2]]]]"] {
        let recovered = opl_json::parser().max_depth(3).recover(text);
        assert!(recovered.tree.is_none());
        assert_eq!(recovered.errors.last().unwrap().kind(), ErrorKind::TooDeep);
    }
    assert!(opl_json::parser().max_depth(3).recover("[1 2, [[3]]]").tree.is_some());
}

#[test]
fn deep_stacks_and_long_failed_reads_are_no_obstacle() {
    let open = "[{\"a\":".repeat(20_000);
    let recovered = opl_json::parser().recover(&open);
    assert_eq!(starts(&recovered.errors), [open.len()]);
    assert_eq!(recovered.tree.unwrap().root().span(), 0..open.len());

    let chain = format!("x = {}{}a", "a ^ ".repeat(20_000), "a then ^ a ^ a ^ ".repeat(20));
    assert_eq!(opl_lua::parser().recover(chain.as_bytes()).errors.len(), 20);

    for junk in ["[[", "[=[ ", ")", "\"\\q"] {
        let text = format!("a = 1 {}", junk.repeat(10_000));
        let recovered = opl_lua::parser().recover(text.as_bytes());
        let tree = recovered.tree.unwrap();
        assert_eq!(tree.root().stats().iter().next().unwrap().span().start, 0, "{junk}");
        assert!((1..=MAX_ERRORS).contains(&recovered.errors.len()));
    }
}
