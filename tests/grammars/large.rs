//! Inputs large enough for the parser to share among threads by itself.

use opl::__private::{Options, parse};
use opl::EntryPoint;

opl::opl_grammar! {
    mod lists {
        skip r"\s+";
        skip r"#[^\n]*";
        token Name = r"[a-z]+";
        token Str = r#""[^"]*""#;

        pub enum Value {
            Name,
            Str,
            Array = "[" items:Value ** "," "]",
            // A worker inside one of these two never learns which.
            Tuple = "(" items:Value ** "," ")",
            Block = "{" items:Value* "}",
            Pairs = "<" (keys:Name "=" values:Value ";")* ">",
            #[flat(1)] Sum = terms:Value ++ "+",
            #[left(2)] Difference = lhs:Value "-" rhs:Value,
        }
    }
}

fn list(open: &str, item: &str, count: usize, end: &str) -> String {
    format!("{open}{}{end}", item.repeat(count))
}

#[test]
fn the_join_takes_a_flat_list_in_a_few_steps_for_each_chunk() {
    let join_work = |text: &str| {
        let options =
            Options { threads: 1, chunk_size: Some(text.len() / 8), ..Options::default() };
        parse(lists::Value::language(), 0, text, &options).unwrap().nodes_made_by_join()
    };
    let lists = [
        ("[", "\"a, b\", ", "z]"),
        ("(", "[a], b, ", "z)"),
        ("{", "a [b] ", "}"),
        ("<", "k = [v]; ", ">"),
        ("", "a + ", "z"),
    ];
    for (open, item, end) in lists {
        // The join parses the first chunk itself, so that is left blank.
        let padded =
            |count: usize| " ".repeat(count * item.len() / 7 + 8) + &list(open, item, count, end);
        let (short, long) = (join_work(&padded(2_000)), join_work(&padded(32_000)));
        assert!(long < 600 && long < 2 * short, "{item}: {short} nodes, then {long}");
    }
}

#[test]
fn threads_give_the_result_of_one_whatever_a_cut_falls_into() {
    let code = list("[", "a, (b, c), ", 3_000, "z]");
    let valid = [
        list("[", "{a <k = \"v\";>}, (b + c - d), ", 6_000, "z]"),
        // Read from inside a string, this is as valid as it is from outside.
        list("[", "\",\",", 50_000, "z]"),
        list("{", &format!("\"{code}\" a "), 6, "}"),
        list("{", &format!("a # {code} \"\n"), 6, "}"),
        list("[", "a, ", 10_000, &format!("\"{}\"]", code.repeat(6))),
        list("", "a - ", 40_000, "z"),
        list("", "[", 70_000, &"]".repeat(70_000)),
    ];
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    let mut rng = fastrand::Rng::with_seed(3);
    let mut errors = 0;
    for text in valid {
        assert!(text.len() > 128 << 10 && lists::parse(&text).is_ok());
        let mut damaged = text.clone();
        damaged.insert(rng.usize(text.len() / 2..text.len()), rng.choice(['"', ']', '>']).unwrap());
        for text in [text, damaged] {
            let outcome = |threads| {
                pool.install(|| format!("{:?}", lists::parser().threads(threads).parse(&text)))
            };
            let alone = outcome(1);
            errors += usize::from(alone.starts_with("Err"));
            assert!(outcome(4) == alone, "{}", &text[..40]);
        }
    }
    assert!(errors >= 3);
}
