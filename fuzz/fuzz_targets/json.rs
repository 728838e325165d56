//! The JSON parser.

#![no_main]

use std::sync::LazyLock;

use opl_fuzz::{ShortReads, Subject, assert_streams_alike, random_for};
use opl_json::{Value, ValueKind};

static JSON: LazyLock<Subject> = LazyLock::new(Subject::of::<Value>);

fn children(value: Value) -> Vec<String> {
    let values: Vec<_> = match value.kind() {
        ValueKind::Array { items } => items.iter().collect(),
        ValueKind::Object { members } => members.iter().map(|member| member.value()).collect(),
        _ => Vec::new(),
    };
    values.iter().map(|value| format!("{value:?}")).collect()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let random = &mut random_for(data);
    JSON.check_text(data, random);

    let parser = opl_json::parser().threads(1).chunk_size(random.usize(1..64));
    let mut values = Vec::new();
    let mut stream = parser.stream::<Value>(ShortReads(data, random.fork()), 1);
    let streamed = stream.for_each(|value| values.push(format!("{value:?}"))).map(|()| values);
    assert_streams_alike(streamed, parser.parse_bytes(data).map(|tree| children(tree.root())));
});
