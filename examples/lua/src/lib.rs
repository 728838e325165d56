//! A Lua 5.4 parser made with opl.
//!
//! ```
//! let tree = opl_lua::parse(b"local n <const> = 1; print(n)")?;
//! assert_eq!(tree.root().stats().len(), 3);
//! # Ok::<(), opl::Error>(())
//! ```

#![forbid(unsafe_code)]

mod grammar;
mod summary;

pub use grammar::lua::*;
pub use summary::Summary;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/lua.md")]
struct LuaPage;
