//! A document against a fresh parse, and how little an edit parses.

use std::ops::Range;

use opl::{Document, EditError};

const LUA: &str = r#"
local function f(a, ...) -- it's "code": end [[
  if a.b[1] == 'x\'' then return { 1, k = 2 ^ -3 ^ 4; [5] = [==[ ]] ]==] } end
  for i = 1, #a do a = a .. i + 1 + 2 * 3 --[[ do ]] end
  repeat local n <const> = f(a):g "s" until n
end
"#;
const LUA_PIECES: &str =
    "\"|'|--|--[[|]]|[==[|]==]|\n| do | end |(|)|{|}|,|=|x|1|..|+|\\|#|\u{FEFF}";
const JSON: &str = r#"{"é": [1, -2.5e3, "a\"[", {"b": null, "": [[], {}]}], "c": true}"#;
const JSON_PIECES: &str = "\"|\\|[|]|{|}|,|:|1|e|é| |\"k\": 1,|0,|\u{FEFF}";

/// Edits `text` at random, and mostly takes back what made it invalid. `apply` says if it is valid.
fn edit_at_random(
    seed: u64,
    mut text: String,
    pieces: &str,
    mut apply: impl FnMut(Range<usize>, &str, &str) -> bool,
) -> usize {
    let pieces: Vec<_> = pieces.split('|').collect();
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut undo, mut valid) = (Vec::new(), 0);
    for _ in 0..60 {
        let boundary = |near: usize| (near..).find(|&at| text.is_char_boundary(at)).unwrap();
        let start = boundary(if random.u8(..12) == 0 { 0 } else { random.usize(..=text.len()) });
        let length = [0, 0, 0, 1, 2, random.usize(..600)][random.usize(..6)];
        let range = start..boundary(text.len().min(start + length));
        let new = if length > 0 && random.bool() { "" } else { random.choice(&pieces).unwrap() };
        let (range, new) = match undo.pop_if(|_| random.u8(..4) > 0) {
            Some(taken_back) => taken_back,
            None => {
                undo.push((start..start + new.len(), text[range.clone()].to_owned()));
                (range, new.to_owned())
            }
        };
        text.replace_range(range.clone(), &new);
        if apply(range, &new, &text) {
            undo.clear();
            valid += 1;
        }
    }
    valid
}

fn assert_same<R: opl::EntryPoint>(kept: &Document<R>, fresh: Result<opl::Tree<R>, opl::Error>) {
    assert_eq!(format!("{:?}", kept.tree()), format!("{fresh:?}"));
    let with_opener = |error: opl::Error| (error.opened_at(), error);
    assert_eq!(kept.root().err().map(with_opener), fresh.err().map(with_opener));
}

#[test]
fn edited_lua_has_the_tree_or_error_of_a_fresh_parse() {
    let mut valid = 0;
    for (seed, size) in (0..).zip([1, 2, 5, 16, 40, 100, 300, 0].repeat(3)) {
        let text = format!("#!lua\n{}do {}end", LUA.repeat(3), LUA.repeat(3));
        let mut document = opl_lua::parser().chunk_size(size).document(text.clone());
        valid += edit_at_random(seed, text, LUA_PIECES, |range, new, text| {
            document.edit(range, new).unwrap();
            assert_eq!(document.text(), text.as_bytes());
            assert_same(&document, opl_lua::parse(text.as_bytes()));
            document.root().is_ok()
        });
    }
    assert!((500..1200).contains(&valid), "{valid}");
}

#[test]
fn edited_json_has_the_tree_or_error_of_a_fresh_parse() {
    let mut valid = 0;
    for (seed, size) in (0..).zip([1, 2, 5, 16, 40, 100, 300, 0].repeat(3)) {
        let nest = seed as usize * 4;
        let items = [JSON; 12].join(", ");
        let text = format!("{}[{items}]{}", "[".repeat(nest), "]".repeat(nest));
        let limit = [nest + 4, nest + 5, nest + 6, 500][seed as usize / 2 % 4];
        let parser = opl_json::parser().max_depth(limit + 2);
        let mut document = parser.chunk_size(size).document(text.clone());
        valid += edit_at_random(seed, text, JSON_PIECES, |range, new, text| {
            document.edit(range, new).unwrap();
            assert_eq!(document.text(), text);
            assert_same(&document, parser.parse(text));
            document.root().is_ok()
        });
    }
    assert!((200..1200).contains(&valid), "{valid}");
}

#[test]
fn an_edit_parses_only_its_neighbourhood_also_through_invalid_states() {
    let text = LUA.repeat(400);
    let middle = 200 * LUA.len();
    let mut document = opl_lua::parser().chunk_size(500).max_depth(200).document(text.clone());
    assert_eq!(document.parsed_bytes(), text.len());
    let typed = "do local s = 'a' --[=[ c ]=] f(s, {1}) end ";
    let mut invalid = 0;
    for index in 0..typed.len() {
        document.edit(middle + index..middle + index, &typed[index..=index]).unwrap();
        assert!(document.parsed_bytes() < 2000, "{} after {index}", document.parsed_bytes());
        invalid += usize::from(document.root().is_err());
    }
    assert_eq!(invalid, typed.len() - 2);
    assert_same(&document.clone(), opl_lua::parse(document.text()));
}

#[test]
fn chunks_split_and_merge_as_the_text_grows_and_shrinks() {
    let mut document = opl_json::parser().chunk_size(200).document("[0]");
    for _ in 0..1500 {
        document.edit(1..1, "1,").unwrap();
        assert!(document.parsed_bytes() < 700);
    }
    document.edit(1..1, "2,".repeat(70_000)).unwrap();
    assert_same(&document, opl_json::parse(document.text()));
    document.edit(1..document.text().len() - 2, "").unwrap();
    assert_eq!(document.root().unwrap().text(), "[0]");
}

#[test]
fn long_chains_and_deep_nests_cross_many_chunks() {
    let parts = [("a + ", ""), ("a ^ ", ""), ("(", ")"), ("f{", "}")];
    for ((before, after), size) in parts.into_iter().flat_map(|it| [(it, 64), (it, 1 << 20)]) {
        let text = format!("x = {}a{} y = 1", before.repeat(3000), after.repeat(3000));
        let mut document = opl_lua::parser().chunk_size(size).document(text);
        for (range, new) in [(4..4, "-"), (4..4, "("), (4..5, ""), (0..1, "local z")] {
            document.edit(range, new).unwrap();
            assert_same(&document, opl_lua::parse(document.text()));
        }
    }
}

#[test]
fn a_bad_range_changes_nothing() {
    let mut document = opl_json::parser().document("\"é\"");
    let backwards = Range { start: 3, end: 1 };
    let messages =
        [1..5, backwards, 2..3, 1..2].map(|range| document.edit(range, "x").unwrap_err());
    assert_eq!(
        messages.map(|error| error.to_string()),
        [
            "the range 1..5 ends after the text, which has 4 bytes",
            "the range 3..1 ends before it starts",
            "the offset 2 is inside a character",
            "the offset 2 is inside a character",
        ]
    );
    assert!(matches!(document.edit(..=usize::MAX, ""), Err(EditError::OutOfBounds { .. })));
    assert_eq!(document.root().unwrap().text(), "\"é\"");
    document.edit(.., "1").unwrap();
    assert_eq!(document.text(), "1");

    let mut bytes = opl_lua::parser().document("s = 'é'");
    bytes.edit(6..7, b"\xFF").unwrap();
    assert_eq!(bytes.root().unwrap().bytes(), b"s = '\xC3\xFF'");
}

static_assertions::assert_impl_all!(Document<opl_json::Value<'static>>: Send, Sync, Clone);
