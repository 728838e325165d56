//! However the input arrives, the nodes and the error are those of `parse_bytes`.

use std::io::ErrorKind;

use fastrand::Rng;
use opl::{AnyNode, EntryPoint, Node, Parser, Rule, StreamError};

use crate::{Fitful, data, invalid, table};

fn write_value(random: &mut Rng, depth: usize, text: &mut String) {
    let blanks = ["", "", " ", "\r\n", "\n\r", "\u{FEFF}", " # é, ]\r"];
    text.push_str(blanks[random.usize(..blanks.len())]);
    let strings = ["\"\"", "\"é🦀\"", "\"[1,\r\n2]\"", "<=<a > b>>", "1", "234"];
    if depth == 0 || random.u8(..4) == 0 {
        return text.push_str(strings[random.usize(..strings.len())]);
    }
    let [open, key, close] = if random.bool() { ["{", "\"k\":", "}"] } else { ["[", "", "]"] };
    text.push_str(open);
    for index in 0..random.usize(..6) {
        text.extend([if index > 0 { "," } else { "" }, key]);
        write_value(random, depth - 1, text);
    }
    text.push_str(close);
}

fn document(random: &mut Rng) -> Vec<u8> {
    let mut text = ["", "\u{FEFF}", "%top ", "\u{FEFF}%top "][random.usize(..4)].to_owned();
    write_value(random, 3, &mut text);
    text.into_bytes()
}

fn damage(random: &mut Rng, bytes: &mut Vec<u8>) {
    let at = random.usize(..=bytes.len());
    match random.u8(..6) {
        0 => bytes.truncate(at),
        1 | 2 => bytes.insert(at, random.choice(*b"]\"%,?\xFF\xE2\x80").unwrap()),
        _ => {}
    }
}

fn show(node: &AnyNode) -> String {
    format!("{node:?} {:?}", node.bytes())
}

/// Compares a stream of `T`, whose name is `rule`, with the whole tree. Returns how many nodes it had.
fn compare<R: EntryPoint, T: Rule<Grammar = R::Grammar>>(
    random: &mut Rng,
    bytes: &[u8],
    (rule, depth): (&str, u16),
) -> usize {
    let is_of_rule = |node: &AnyNode| node.rule() == Some(rule);
    let is_chosen = |node: &AnyNode| {
        is_of_rule(node) && node.ancestors().filter(is_of_rule).count() == usize::from(depth)
    };
    let expected = Parser::<R>::new().parse_bytes(bytes).map(|tree| {
        tree.root().untyped().descendants().filter(is_chosen).map(|it| show(&it)).collect()
    });
    let size = [0, 1, 2, 3, 7, 30][random.usize(..6)];
    let parser = Parser::<R>::new().threads(random.usize(1..4)).chunk_size(size);
    let longest = [1, 4, 1000][random.usize(..3)];
    let mut reader = || Fitful { rest: bytes, random: random.fork(), longest, fails: false };
    let mut found = Vec::new();
    let outcome =
        parser.stream::<T>(reader(), depth).for_each(|it| found.push(show(&it.untyped())));
    let (count, case) =
        (found.len(), format!("{rule} {depth} of {} by {parser:?}", bytes.escape_ascii()));
    assert_eq!(outcome.map(|()| found).map_err(invalid), expected, "{case}");
    let checked = parser.check_stream(reader()).map_err(invalid);
    assert_eq!(checked, expected.map(|_| bytes.len() as u64), "{case}");
    count
}

#[test]
fn nested_data_in_any_windows() {
    let (mut random, mut count) = (Rng::with_seed(1), 0);
    for _ in 0..250 {
        let mut bytes = document(&mut random);
        damage(&mut random, &mut bytes);
        let (random, depth) = (&mut random.fork(), random.u16(..3));
        count += compare::<data::Value, data::Value>(random, &bytes, ("Value", depth));
        count += compare::<data::Value, data::Member>(random, &bytes, ("Member", depth / 2));
        count += compare::<data::Value, data::Str>(random, &bytes, ("Str", 0));
    }
    assert!(count > 1000, "{count}");
}

#[test]
fn empty_nodes_and_bytes_in_any_windows() {
    let (mut random, mut count) = (Rng::with_seed(2), 0);
    let parts: [&[u8]; 9] =
        [b",", b",", b"\r", b"\n", b"a", b"\xC3\xA9", b"\xE2\x80", b"\x80", b"\xEF\xBB\xBF"];
    for _ in 0..400 {
        let parts = (0..random.usize(..25)).map(|_| parts[random.usize(..parts.len())]);
        let mut bytes = parts.collect::<Vec<_>>().concat();
        damage(&mut random, &mut bytes);
        count += compare::<table::File, table::Record>(&mut random, &bytes, ("Record", 0));
        count += compare::<table::File, table::Field>(&mut random, &bytes, ("Field", 0));
    }
    assert!(count > 2000, "{count}");
}

#[test]
fn a_failed_read_comes_after_the_nodes_before_it() {
    let text = b"[1, [2], \"\xC3\xA9\", 45]";
    for length in 0..=text.len() {
        for threads in [1, 2] {
            let random = Rng::with_seed(length as u64);
            let reader = Fitful { rest: &text[..length], random, longest: 5, fails: true };
            let mut stream = data::parser().threads(threads).stream::<data::Value>(reader, 1);
            let mut ends = Vec::new();
            let error = stream.for_each(|value| ends.push(value.span().end)).unwrap_err();
            assert!(
                matches!(error, StreamError::Read(it) if it.kind() == ErrorKind::ConnectionReset)
            );
            // A number is whole only once the byte after it has come.
            let sure = [(2, 3), (7, 7), (13, 13), (17, 18)].into_iter().filter(|it| it.1 <= length);
            assert_eq!(ends, sure.map(|it| it.0).collect::<Vec<_>>(), "{length}");
            assert!(stream.next().unwrap().is_none());
        }
    }
    let reader = Fitful { rest: b"[1 2 ", random: Rng::with_seed(0), longest: 9, fails: true };
    assert_eq!(invalid(data::parser().check_stream(reader).unwrap_err()).span(), 3..4);
}

#[test]
fn long_tokens_and_wide_nodes_cross_many_windows() {
    let (long, wide) = ("é,]\r\n".repeat(60_000), "1,".repeat(70_000));
    let text = format!("[\"{long}\", <<{long}>>, [{wide}7], 2 3]");
    for threads in [1, 2] {
        let mut sizes = Vec::new();
        let mut stream = data::parser()
            .threads(threads)
            .chunk_size(50_000)
            .stream::<data::Value>(text.as_bytes(), 1);
        let error = stream.for_each(|it| sizes.push((it.text().len(), it.eval().unwrap())));
        assert_eq!(sizes, [(360_002, 0), (360_004, 0), (140_003, 70_007), (1, 2)]);
        assert_eq!(invalid(error.unwrap_err()), data::parse(&text).unwrap_err());
    }
}

#[test]
fn errors_of_actions_and_of_the_caller_have_their_true_place() {
    let text = format!("[{} \"é\", 99999999999999999999]", "1,\r\n".repeat(500));
    let whole = data::parse(&text).unwrap().eval().unwrap_err();
    let mut stream = data::parser().chunk_size(16).stream::<data::Value>(text.as_bytes(), 1);
    let error = loop {
        let value = stream.next().unwrap().unwrap();
        assert_eq!(value.untyped().parent(), None);
        if let Err(error) = value.eval() {
            break error;
        }
    };
    assert_eq!((&error, error.render("f", "")), (&whole, whole.render("f", &text)));
    assert_eq!(stream.error(error.span(), "odd"), opl::Error::custom(&text, whole.span(), "odd"));
}

#[test]
fn an_opener_is_shown_while_it_is_in_the_window() {
    for (items, is_shown) in [(2, true), (500, false)] {
        let text = format!("[{} é [{}2", "1,\n".repeat(500), "[],\r\n".repeat(items))
            .replace('é', "\"é\",");
        let whole = data::parse(&text).unwrap_err();
        let error =
            invalid(data::parser().chunk_size(64).check_stream(text.as_bytes()).unwrap_err());
        assert_eq!(error.opened_at(), whole.opened_at().filter(|_| is_shown));
        assert_eq!(error.render("f", "") == whole.render("f", &text), is_shown);
    }
}

opl::opl_grammar! {
    mod chain {
        pub struct List = items:Item ** ",";
        enum Item { #[left(1)] Sum = Item "+" Item, Group = "(" Item ")", One = "1" }
    }
}

#[test]
fn no_node_is_deeper_than_the_limit() {
    for (text, valid_items) in [("1+1,(((1)))", 1), ("1,(1),1+1+1+1+1,1", 2)] {
        let (parser, mut count) = (chain::parser().max_depth(3).chunk_size(2), 0);
        let error = parser.stream::<chain::Item>(text.as_bytes(), 0).for_each(|_| count += 1);
        assert_eq!(
            (count, invalid(error.unwrap_err()).kind()),
            (valid_items, opl::ErrorKind::TooDeep)
        );
    }
}

#[test]
fn several_rules_come_in_the_order_of_the_text() {
    let (text, mut found) = (r#"[1, {"a": 2}, "b"]"#, Vec::new());
    let mut stream = data::parser()
        .chunk_size(3)
        .stream::<(data::Str, data::Member, data::Number)>(text.as_bytes(), 0);
    stream.for_each(|node| found.push((node.rule().unwrap(), node.span()))).unwrap();
    assert_eq!(found, [("Number", 1..2), ("Member", 5..11), ("Str", 14..17)]);
}

/// Workers read a block before it is known to be UTF-8.
#[test]
fn bad_bytes_in_a_long_token_that_fails_are_an_error() {
    opl::opl_grammar! {
        mod notes {
            token Note = "<[^>]*>!";
            pub struct Line = (notes:Note | "<")*;
        }
    }
    let bad: [&[u8]; 6] =
        [b"\xC0\xC0", b"\x80", b"\xE0\x80\x80", b"\xED\xA0\x80", b"\xF8", b"\xFF"];
    for (bad, size) in bad.into_iter().flat_map(|bad| [7, 64, 200].map(|size| (bad, size))) {
        let bytes = [&b"<>!<"[..], &[b'a'; 40], bad, &[b'a'; 40], b">?"].concat();
        let parser = notes::parser().threads(1).chunk_size(size);
        let error = invalid(parser.check_stream(&bytes[..]).unwrap_err());
        assert_eq!((error.kind(), error.span().start), (opl::ErrorKind::InvalidUtf8, 44));
        assert_eq!(error, parser.parse_bytes(&bytes).unwrap_err());
    }
}
