//! The JSON parser, its decoders and its program, judged by `serde_json` and public test files.

mod corpora;
mod decoding;
mod owned;
#[cfg(feature = "program")]
mod program;
#[cfg(feature = "program")]
mod saved_files;

use opl_json::{NumberValue, Value, ValueKind};

/// `value` with every string and number decoded.
fn to_serde(value: Value) -> serde_json::Value {
    match value.kind() {
        ValueKind::Object { members } => members
            .iter()
            .map(|member| (member.key().decode().unwrap(), to_serde(member.value())))
            .collect(),
        ValueKind::Array { items } => items.iter().map(to_serde).collect(),
        ValueKind::Str(string) => string.decode().unwrap().into(),
        ValueKind::Number(number) => match number.decode() {
            NumberValue::Unsigned(value) => value.into(),
            NumberValue::Signed(value) => value.into(),
            NumberValue::Float(value) => value.into(),
        },
        ValueKind::True => true.into(),
        ValueKind::False => false.into(),
        ValueKind::Null => serde_json::Value::Null,
    }
}
