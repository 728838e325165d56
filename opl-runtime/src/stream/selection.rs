//! The types by which a caller says which nodes a stream hands over.

use crate::parser::Rule;
use crate::tree::{AnyNode, RawNode, View};

/// What a stream hands over: the nodes of one [`Rule`] as its view or, for a tuple of up to 12
/// rules, the nodes of all of them as [`AnyNode`]s.
pub trait Selection {
    /// One node.
    type Item<'t>;

    #[doc(hidden)]
    type Grammar;
    #[doc(hidden)]
    const RULES: &'static [u16];
    #[doc(hidden)]
    fn item(node: RawNode<'_>, rule: u16) -> Self::Item<'_>;
}

impl<T: Rule> Selection for T {
    type Item<'t> = T::Node<'t>;
    type Grammar = T::Grammar;

    const RULES: &'static [u16] = &[<T::Node<'static>>::RULE];

    #[inline]
    fn item(node: RawNode<'_>, _: u16) -> T::Node<'_> {
        View::from_raw(node)
    }
}

macro_rules! for_tuples {
    ($last:ident) => {};
    ($first:ident $($other:ident)+) => {
        impl<$first: Rule, $($other: Rule<Grammar = $first::Grammar>),+> Selection for ($first, $($other),+) {
            type Item<'t> = AnyNode<'t>;
            type Grammar = $first::Grammar;

            const RULES: &'static [u16] =
                &[<$first::Node<'static>>::RULE, $(<$other::Node<'static>>::RULE),+];

            #[inline]
            fn item(node: RawNode<'_>, rule: u16) -> AnyNode<'_> {
                AnyNode::new(node, rule)
            }
        }

        for_tuples!($($other)+);
    };
}

for_tuples!(A B C D E F G H I J K L);
