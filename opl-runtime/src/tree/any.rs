//! The untyped walk: a node of any rule, with the way back to the root.
//!
//! The tree stores no parents. A node that was reached from above shares its ancestors with its
//! siblings; one that was made from a typed view looks for them when it is asked.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

use opl_tables::{NONE, Tables};

use super::fields::Resolved;
use super::raw::RawNode;
use super::view::Node;
use super::walker::{Child, Walker};

/// A node of any rule, named token or labelled literal, for tools that treat all nodes alike.
///
/// It shows the nodes that `{:?}` shows. A clone is cheap, and two are equal if they are the same
/// node of the same tree.
#[derive(Clone)]
pub struct AnyNode<'t> {
    node: RawNode<'t>,
    rule: u16,
    field: u16,
    /// `None` at the root, and in a node that was made from a typed view.
    parent: Option<Arc<AnyNode<'t>>>,
}

impl<'t> AnyNode<'t> {
    #[inline]
    pub(crate) fn new(node: RawNode<'t>, rule: u16) -> Self {
        Self { node, rule, field: NONE, parent: None }
    }

    fn tables(&self) -> &'static Tables {
        self.node.store.language.tables
    }

    /// The node's form, unless it is a token.
    fn resolved(&self) -> Option<Resolved<'t>> {
        (!self.is_token()).then(|| self.node.resolve(self.tables(), self.rule))
    }

    /// The name of its rule or named token; `None` for a literal.
    #[must_use]
    pub fn rule(&self) -> Option<&'static str> {
        (self.rule != NONE).then(|| self.tables().rule_names.get(self.rule.into()))
    }

    /// The name of its variant, if its rule is an enum.
    #[must_use]
    pub fn variant(&self) -> Option<&'static str> {
        Some(self.tables().form_names.get(self.resolved()?.form().into()))
            .filter(|it| !it.is_empty())
    }

    /// Its label in its parent, if it has one.
    #[must_use]
    pub fn field(&self) -> Option<&'static str> {
        let placed = self.placed()?;
        let parent = placed.parent.as_ref()?.resolved()?;
        parent.field_name(placed.field)
    }

    /// Whether it is a named token or a literal.
    #[must_use]
    pub fn is_token(&self) -> bool {
        self.rule == NONE || self.tables().rule_tokens.get(self.rule.into()) != NONE
    }

    /// As [`Node::span`].
    #[must_use]
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.node.span()
    }

    /// As [`Node::text`].
    #[must_use]
    #[inline]
    pub fn text(&self) -> &'t str {
        self.node.text()
    }

    /// As [`Node::bytes`].
    #[must_use]
    #[inline]
    pub fn bytes(&self) -> &'t [u8] {
        self.node.bytes()
    }

    /// The typed view, if `T` is the view of this node's rule in this node's grammar.
    #[must_use]
    #[inline]
    pub fn cast<T: Node<'t>>(&self) -> Option<T> {
        let is_of_grammar =
            T::language().is_none_or(|it| core::ptr::eq(it, self.node.store.language));
        (T::RULE == self.rule && is_of_grammar).then(|| T::from_raw(self.node))
    }

    /// The node that has this one as a child; `None` at the root.
    #[must_use]
    pub fn parent(&self) -> Option<Self> {
        self.placed()?.parent.as_deref().cloned()
    }

    /// Its parent, that one's parent, and so on to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<'t> {
        core::iter::successors(self.parent(), Self::parent)
    }

    /// Its children, in the order of the text.
    pub fn children(&self) -> impl Iterator<Item = Self> + use<'t> {
        self.any_children()
    }

    /// This node and all under it: each before its children, in the order of the text.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'t> {
        self.descendants_where(|_| true)
    }

    /// The innermost node, from this one down, whose span holds the byte at `offset`.
    #[must_use]
    pub fn node_at(&self, offset: usize) -> Option<Self> {
        let holds_offset = |node: &Self| node.span().contains(&offset);
        let inner =
            |node: &Self| node.children().find(|it| it.span().end > offset).filter(holds_offset);
        core::iter::successors(Some(self.clone()).filter(holds_offset), inner).last()
    }

    fn any_children(&self) -> AnyChildren<'t> {
        AnyChildren(self.resolved().map(|node| (Arc::new(self.clone()), node.walk())))
    }

    /// As [`Self::descendants`], but passes over each subtree whose top is not `wanted`.
    fn descendants_where<F: Fn(&Self) -> bool>(
        &self,
        is_wanted: F,
    ) -> impl Iterator<Item = Self> + use<'t, F> {
        let (mut first, mut path) = (Some(self.clone()), Vec::<AnyChildren>::new());
        core::iter::from_fn(move || {
            loop {
                let found = match first.take() {
                    None => path.last_mut()?.find(&is_wanted),
                    first => first,
                };
                match found {
                    Some(node) => {
                        path.extend((!node.is_token()).then(|| node.any_children()));
                        return Some(node);
                    }
                    None => drop(path.pop()),
                }
            }
        })
    }

    /// This node with its parent known. A stream has forgotten what is around its nodes.
    fn placed(&self) -> Option<Self> {
        if self.parent.is_some() || self.node.store.is_window {
            return Some(self.clone());
        }
        let Child { node, rule, .. } = self.node.store.root();
        let own = self.span();
        let surrounds =
            |other: &Self| other.span().start <= own.start && own.end <= other.span().end;
        Self::new(node, rule).descendants_where(surrounds).find(|other| other == self)
    }

    fn identity(&self) -> (usize, u32, u32, u16) {
        (
            core::ptr::from_ref(self.node.store).addr(),
            self.node.part(),
            self.node.index(),
            self.rule,
        )
    }
}

/// The parent, and the children that are still to come.
struct AnyChildren<'t>(Option<(Arc<AnyNode<'t>>, Walker<'t>)>);

impl<'t> Iterator for AnyChildren<'t> {
    type Item = AnyNode<'t>;

    fn next(&mut self) -> Option<AnyNode<'t>> {
        let (parent, walker) = self.0.as_mut()?;
        let Child { field, rule, node } = walker.next()?;
        Some(AnyNode { node, rule, field, parent: Some(Arc::clone(parent)) })
    }
}

/// Frees the ancestors in a loop, since there may be millions.
impl Drop for AnyNode<'_> {
    #[inline]
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut parent) = next.and_then(Arc::into_inner) {
            next = parent.parent.take();
        }
    }
}

impl PartialEq for AnyNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for AnyNode<'_> {}

impl Hash for AnyNode<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Debug for AnyNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::debug_node(self.node, self.rule, f)
    }
}
