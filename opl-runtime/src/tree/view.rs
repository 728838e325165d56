//! What every typed view has, and the view of a literal.

use core::fmt;
use core::ops::Range;

use opl_tables::NONE;

use super::any::AnyNode;
use super::raw::RawNode;
use crate::language::Language;

/// Ties a typed view to the untyped node inside it.
pub trait View<'t>: Copy {
    /// The rule that it views, or [`NONE`] for a literal.
    #[doc(hidden)]
    const RULE: u16;

    /// Its grammar; a literal's view serves for all.
    #[doc(hidden)]
    fn language() -> Option<&'static Language>;
    #[doc(hidden)]
    fn from_raw(node: RawNode<'t>) -> Self;
    #[doc(hidden)]
    fn into_raw(self) -> RawNode<'t>;
}

/// A view of one node of a tree that lives for `'t`: a rule, a named token or a literal.
///
/// Views have these methods of their own too, unless a field has taken the name. Only
/// `opl_grammar!` implements it.
pub trait Node<'t>: View<'t> + fmt::Debug + Send + Sync {
    /// The node's bytes in the input, from its first token to its last.
    ///
    /// A rule that matched nothing has an empty span, at the end of the token before it in its
    /// parent, or else at its parent's start.
    #[inline]
    fn span(&self) -> Range<usize> {
        self.into_raw().span()
    }

    /// The node's text. With `#[opl(bytes)]` it ends before any byte that is not UTF-8.
    #[inline]
    fn text(&self) -> &'t str {
        self.into_raw().text()
    }

    /// The node's bytes.
    #[inline]
    fn bytes(&self) -> &'t [u8] {
        self.into_raw().bytes()
    }

    /// The node without its type, from which a walk can go anywhere in the tree.
    #[inline]
    fn untyped(&self) -> AnyNode<'t> {
        AnyNode::new(self.into_raw(), Self::RULE)
    }
}

/// A labelled literal.
#[derive(Clone, Copy)]
pub struct Token<'t>(RawNode<'t>);

impl<'t> Token<'t> {
    /// The literal's bytes in the input.
    #[inline]
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.0.span()
    }

    /// The literal as the input spells it.
    #[inline]
    #[must_use]
    pub fn text(self) -> &'t str {
        self.0.text()
    }

    /// The literal's bytes.
    #[inline]
    #[must_use]
    pub fn bytes(self) -> &'t [u8] {
        self.0.bytes()
    }

    /// The literal without its type.
    #[inline]
    #[must_use]
    pub fn untyped(self) -> AnyNode<'t> {
        Node::untyped(&self)
    }
}

impl<'t> View<'t> for Token<'t> {
    const RULE: u16 = NONE;

    fn language() -> Option<&'static Language> {
        None
    }

    #[inline]
    fn from_raw(node: RawNode<'t>) -> Self {
        Self(node)
    }

    #[inline]
    fn into_raw(self) -> RawNode<'t> {
        self.0
    }
}

impl<'t> Node<'t> for Token<'t> {}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::debug_node(self.0, NONE, f)
    }
}
