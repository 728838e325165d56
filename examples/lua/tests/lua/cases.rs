//! Small inputs with known outcomes, each cut at every byte.

use crate::parse_in_chunks;
use crate::printer::print;

/// Each input, and its tree printed back.
pub const VALID: &[(&[u8], &[u8])] = &[
    (b"", b""),
    (b"#!/bin/env lua\nreturn 0", b"return 0; "),
    (b"\xEF\xBB\xBF#!/bin/env lua\nreturn 0", b"return 0; "),
    (b"s = \"ab\\z\n   cd\"", b"s = \"ab\\z\n   cd\"; "),
    (b"s = 'a\\\r\nb\\255\\2\\25x\\u{7FFFFFFF}'", b"s = 'a\\\r\nb\\255\\2\\25x\\u{7FFFFFFF}'; "),
    (b"--[note] hi\nx = 1", b"x = 1; "),
    (b"-- a\rx = 1 --[=", b"x = 1; "),
    (b"do --[=[c]=] end", b"do end; "),
    (b"a = \"--[==[\"\nb = 2", b"a = \"--[==[\"; b = 2; "),
    (b"a = [=[ ]] ]==] ]=] b = [[]]", b"a = [=[ ]] ]==] ]=]; b = [[]]; "),
    (b"local n <const>, h <close> = 1, nil", b"local n <const>, h <close> = 1, nil; "),
    (b"s = \"\xE9\" -- \xFF", b"s = \"\xE9\"; "),
    (b";;x = 1;; do ; end", b"; ; x = 1; ; ; do ; end; "),
    (b"v = f\n(g)()", b"v = f(g)(); "),
    (b"v = nil\n(g)()", b"v = nil; (g)(); "),
    (b"f()\n(g).x = 1", b"f()(g).x = 1; "),
    (b"f 'a' {b} [[c]] :m 'd' g()", b"f('a')({b})([[c]]):m('d'); g(); "),
    (b"t = {a, b = 1; [c] = 2, d == 3,}", b"t = {a, b = 1, [ c ] = 2, (d == 3)}; "),
    (b"x = -a ^ -b ^ c", b"x = (- (a ^ (- (b ^ c)))); "),
    (b"x = a .. b .. c + d < e < f", b"x = (((a .. (b .. (c + d))) < e) < f); "),
    (
        b"x = 0xe+1 + 1e+1 + .5 + 5. + 0x.8p-1",
        b"x = (((((0xe + 1) + 1e+1) + .5) + 5.) + 0x.8p-1); ",
    ),
    (b"function a.b:c(d, ...) return ...; end", b"function a.b:c(d, ...) return ...; end; "),
    (b"if a then elseif b then else end", b"if a then elseif b then else end; "),
    (b"::top:: for i = 1, 9, 2 do goto top end", b"::top::; for i = 1, 9, 2 do goto top; end; "),
];

/// Each input, and how its error ends.
pub const INVALID: &[(&[u8], &str)] = &[
    (b"\n#!/bin/env lua", r##"found "#""##),
    (b"x = 3x", r#"found a malformed number "3x""#),
    (b"x = 1..2", r#"found a malformed number "1..2""#),
    (b"x = 1e+5f()", r#"found a malformed number "1e+5f""#),
    (b"x = 0x", r#"found a malformed number "0x""#),
    (br"x = '\q'", r#"found "'\\q", which no token begins with"#),
    (br"x = '\256'", r#"found "'\\256", which no token begins with"#),
    (br"x = '\u{80000000}'", r#"found "'\\u{80000000", which no token begins with"#),
    (b"x = 'a\nb'", r#"found "'a", which is unfinished at the end of the line"#),
    (b"x = [=[ ]]", "which is unfinished at the end of the input"),
    (b"--[[ x = 1", "which is unfinished at the end of the input"),
    (b"f() = 1", r#"found "=""#),
    (b"(a) = 1", r#"found "=""#),
    (b"a.b", "found end of input"),
    (b"return 1 x = 2", r#"found a name "x""#),
    (b"return;;", r#"expected end of input, found ";""#),
    (b"t = {,}", r#"found ",""#),
    (b"function f(..., a) end", r#"expected ")", found ",""#),
    (b"x = 'a':rep(2)", r#"found ":""#),
];

/// Inputs that luac refuses for more than their syntax.
pub const ONLY_LUAC_REFUSES: &[&[u8]] = &[
    b"break",
    b"goto nowhere",
    b"::twice:: ::twice::",
    b"goto past local x ::past:: print(x)",
    b"local x <const> = 1; x = 2",
    b"local x <other> = 1",
    b"local a <close>, b <close>",
    b"function f() return ... end",
];

#[test]
fn valid_inputs_have_the_right_trees() {
    for (source, printed) in VALID {
        let tree = parse_in_chunks(source, 1..source.len())
            .unwrap_or_else(|error| panic!("{}: {error}", source.escape_ascii()));
        assert_eq!(
            print(tree.root()).escape_ascii().to_string(),
            printed.escape_ascii().to_string()
        );
    }
}

#[test]
fn invalid_inputs_have_the_right_errors() {
    for (source, ending) in INVALID {
        let error = parse_in_chunks(source, 1..source.len()).unwrap_err().to_string();
        assert!(error.ends_with(ending), "{}: {error}", source.escape_ascii());
    }
}

#[test]
fn checks_beyond_syntax_are_not_made() {
    for source in ONLY_LUAC_REFUSES {
        assert!(opl_lua::parse(source).is_ok(), "{}", source.escape_ascii());
    }
}

#[test]
fn the_source_has_none_of_luacs_limits() {
    let locals = "local x = 1\n".repeat(1000);
    let nested = format!("{}x = {}1{}", "do ".repeat(5000), "(".repeat(5000), ")".repeat(5000));
    let source = format!("{locals}{nested}{}", " end".repeat(5000));
    assert_eq!(parse_in_chunks(source.as_bytes(), [4096]).unwrap().root().stats().len(), 1001);
}
