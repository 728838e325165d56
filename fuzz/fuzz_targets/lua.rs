//! The Lua parser, which reads bytes and has scanner functions.

#![no_main]

use std::sync::LazyLock;

use opl_fuzz::{ShortReads, Subject, assert_streams_alike, random_for};

static LUA: LazyLock<Subject> = LazyLock::new(Subject::of::<opl_lua::Block>);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let random = &mut random_for(data);
    LUA.check(data, random);

    let parser = opl_lua::parser().threads(1).chunk_size(random.usize(1..64));
    let mut stats = Vec::new();
    let mut stream = parser.stream::<opl_lua::Stat>(ShortReads(data, random.fork()), 0);
    let streamed = stream.for_each(|stat| stats.push(stat.span()));
    // The statements inside a final `return` are at depth 0 too.
    let whole = parser.parse(data).map(|tree| {
        stats.retain(|stat| tree.root().ret().is_none_or(|ret| stat.start < ret.span().start));
        tree.root().stats().iter().map(|stat| stat.span()).collect()
    });
    assert_streams_alike(streamed.map(|()| stats), whole);
});
