//! Strings and numbers.

use std::borrow::Cow;

use opl_json::{Number, NumberValue, Str, UnpairedSurrogate, ValueKind};

use crate::to_serde;

fn with_string(text: &str, check: impl FnOnce(Str)) {
    let tree = opl_json::parse(text).unwrap();
    let ValueKind::Str(string) = tree.root().kind() else { panic!("{text} is no string") };
    check(string);
}

fn of_number<T>(text: &str, read: impl FnOnce(Number) -> T) -> T {
    let tree = opl_json::parse(text).unwrap();
    let ValueKind::Number(number) = tree.root().kind() else { panic!("{text} is no number") };
    read(number)
}

#[test]
fn only_a_string_with_an_escape_is_copied() {
    for length in 0..40 {
        let plain = "x".repeat(length);
        with_string(&format!("\"{plain}\""), |string| {
            assert!(matches!(string.decode(), Ok(Cow::Borrowed(value)) if value == plain));
        });
        for (before, after) in (0..=length).map(|at| plain.split_at(at)) {
            with_string(&format!("\"{before}\\n{after}\""), |string| {
                assert_eq!(string.decode().unwrap(), format!("{before}\n{after}"));
            });
        }
    }
}

#[test]
fn random_strings_decode_as_in_serde_json() {
    let pieces = r#"a é 🦀 u \" \\ \/ \b \f \n \r \t \u0000 \u00e9 \uFFFF \uD83E \udd80 \uD83E\uDD80 \uDBFF\uDFFF"#;
    let pieces: Vec<_> = pieces.split(' ').collect();
    let (mut random, mut buffer) = (fastrand::Rng::with_seed(7), String::new());
    for _ in 0..3000 {
        let body: String =
            (0..random.usize(..9)).map(|_| *random.choice(&pieces).unwrap()).collect();
        let text = format!("\"{body}\"");
        let expected = serde_json::from_str::<String>(&text).ok();
        with_string(&text, |string| {
            assert_eq!(string.decode().ok().as_deref(), expected.as_deref(), "{text}");
            assert_eq!(string.decode_in(&mut buffer).ok(), expected.as_deref(), "{text}");
        });
    }
}

#[test]
fn a_lone_surrogate_is_an_error_or_a_replacement_character() {
    with_string(r#" "a\uD83E\u0041\uDD80\uD83E""#, |string| {
        assert_eq!(string.decode(), Err(UnpairedSurrogate { offset: 3, unit: 0xD83E }));
        assert_eq!(string.decode_lossy(), "a\u{FFFD}A\u{FFFD}\u{FFFD}");
    });
}

#[test]
fn integers_stay_exact_up_to_64_bits() {
    for (text, expected) in [
        ("0", NumberValue::Unsigned(0)),
        ("9999999999999999999", NumberValue::Unsigned(9_999_999_999_999_999_999)),
        ("18446744073709551615", NumberValue::Unsigned(u64::MAX)),
        ("18446744073709551616", NumberValue::Float(2_f64.powi(64))),
        ("-9223372036854775808", NumberValue::Signed(i64::MIN)),
        ("-9223372036854775809", NumberValue::Float(-(2_f64.powi(63)))),
        ("1e2", NumberValue::Float(100.0)),
        ("-1e999", NumberValue::Float(f64::NEG_INFINITY)),
    ] {
        assert_eq!(of_number(text, |number| number.decode()), expected, "{text}");
    }
    let zero = of_number("-0", |number| number.decode());
    assert!(matches!(zero, NumberValue::Float(zero) if zero.is_sign_negative()));
    assert_eq!(of_number("-7", |number| (number.to_i64(), number.to_u64())), (Some(-7), None));
    assert_eq!(of_number("7.0", |number| (number.to_i64(), number.to_u64())), (None, None));
}

#[test]
fn random_numbers_decode_as_in_serde_json() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..3000 {
        let mut text = (random.i128(..) >> random.u32(55..128)).to_string();
        if random.bool() {
            text += &format!(".{}", random.u64(..) >> random.u32(..64));
        }
        if random.bool() {
            text += &format!("e{}", random.i32(-330..280));
        }
        let expected: serde_json::Value = serde_json::from_str(&text).unwrap();
        assert_eq!(to_serde(opl_json::parse(&text).unwrap().root()), expected, "{text}");
    }
}
