//! The owned value that the actions make.

use opl_json::{Json, NumberValue};
use serde_json::{Value, json};

fn to_serde(value: Json) -> Value {
    match value {
        Json::Object(members) => members.into_iter().map(|(key, it)| (key, to_serde(it))).collect(),
        Json::Array(items) => items.into_iter().map(to_serde).collect(),
        Json::Str(text) => text.into(),
        Json::Number(NumberValue::Unsigned(number)) => number.into(),
        Json::Number(NumberValue::Signed(number)) => number.into(),
        Json::Number(NumberValue::Float(number)) => number.into(),
        Json::Bool(truth) => truth.into(),
        Json::Null => Value::Null,
    }
}

#[test]
fn is_that_of_serde_json_however_the_work_is_cut() {
    let record = |id: i64| json!({"id": id - 9, "name": format!("é\n\"{id}"), "at": [id as f64 / 8.0, [], {}, null, id % 2 == 0]});
    let expected = json!({"first": Value::from_iter((0..1500).map(record)), "last": record(7)});
    let text = expected.to_string();
    for (threads, chunk_size) in [(1, 0), (2, 0), (3, 7), (2, 1000)] {
        let tree = opl_json::parser().threads(threads).chunk_size(chunk_size).parse(&text).unwrap();
        assert_eq!(to_serde(tree.eval().unwrap()), expected);
    }
}

#[test]
fn half_a_surrogate_pair_is_an_error_at_its_string() {
    let error = opl_json::parse("[1,\n \"\\uD800\"]").unwrap().eval().unwrap_err();
    assert_eq!(error.to_string(), r"2:2: \uD800 at byte 6 is half of a surrogate pair");
}
