//! The Lua parser on small cases, and beside PUC Lua on real files.

mod cases;
mod corpus;
mod judge;
mod mutants;
mod printer;
#[cfg(feature = "program")]
mod program;

type Tree<'t> = opl::Tree<'t, opl_lua::Block<'static>>;

/// Parses `source` in one piece, and checks that each of `chunk_sizes` gives the same result.
fn parse_in_chunks(
    source: &[u8],
    chunk_sizes: impl IntoIterator<Item = usize>,
) -> Result<Tree<'_>, opl::Error> {
    let whole = opl_lua::parser().threads(1).parse(source);
    let shown = format!("{whole:?}");
    for size in chunk_sizes {
        let cut = opl_lua::parser().threads(1 + size % 2).chunk_size(size).parse(source);
        assert!(format!("{cut:?}") == shown, "chunks of {size} change {}", source.escape_ascii());
    }
    whole
}
