//! Runs a grammar's actions over a tree, children before their parent.
//!
//! The macro describes each form's *operands*, which are its fields whose rule has a type, and
//! generates one function that runs a form's action on the values of those. All else is here.

mod failure;
#[cfg(feature = "parallel")]
mod threads;
mod traversal;
mod values;

use core::marker::PhantomData;

use opl_tables::{Plan, Tables};

pub(crate) use failure::ActionCause;
pub use failure::ActionError;
use failure::Failure;
use traversal::Traversal;
pub use values::Values;

use crate::error::Error;
use crate::tree::{Node, RawNode, Resolved};

/// A view whose rule has the type `V`, in a grammar whose actions are lent a `C`.
///
/// Only `opl_grammar!` implements it. The types are parameters so that they may be private.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be evaluated like this",
    label = "no actions fit this call",
    note = "the rule needs a type and actions: `struct Name -> Type = … => {{ … }};`",
    note = "call `eval_with(&context)` if the grammar has `#[opl(context = Type)]`, and `eval()` if not"
)]
pub trait Eval<'t, V, C: ?Sized = ()>: Node<'t> {
    #[doc(hidden)]
    fn evaluate(self, context: &'t C) -> Result<V, Error>;
}

/// A field whose rule has a type.
#[derive(Clone, Copy)]
pub struct Operand {
    /// Its index in its form.
    pub field: u16,
    /// Its rule.
    pub rule: u16,
    /// How to find its nodes.
    pub plan: Plan,
    /// Whether it may have more than one.
    pub is_list: bool,
}

/// The operands of one form.
#[derive(Clone, Copy)]
pub struct Operands {
    /// In the order of their fields.
    pub fields: &'static [Operand],
    /// Whether the text may have their nodes in another order.
    pub are_mixed: bool,
}

/// A grammar's actions. `Self` is the value of any of its rules.
pub trait Actions<'t>: Sized {
    /// What the actions are lent.
    type Context: ?Sized + 't;

    /// The operands of each form.
    const OPERANDS: &'static [Operands];

    /// The grammar's tables.
    fn tables() -> &'static Tables;

    /// Replaces the values of the operands of `node`, which are on top, by its own.
    fn reduce(
        node: Resolved<'t>,
        values: &mut Values<Self>,
        context: &'t Self::Context,
    ) -> Result<(), ActionError>;
}

#[inline(always)]
fn reduce<'t, A: Actions<'t>>(
    node: Resolved<'t>,
    values: &mut Values<A>,
    context: &'t A::Context,
) -> Result<(), Failure<'t>> {
    let operands = A::OPERANDS[usize::from(node.form())];
    if operands.are_mixed {
        values.sort_by_field(node, operands.fields);
    }
    A::reduce(node, values, context).map_err(|error| Failure { node: node.node, error })
}

/// Pushes the value of `root`. `traversal` is idle, and is passed in for its memory.
fn push_value<'t, A: Actions<'t>>(
    root: Resolved<'t>,
    traversal: &mut Traversal<'t, A>,
    values: &mut Values<A>,
    context: &'t A::Context,
) -> Result<(), Failure<'t>> {
    let mut next = Some(traversal.descend(root, |_| false));
    while let Some(step) = next {
        reduce(step.node, values, context)?;
        next = traversal.next(|_| false);
    }
    Ok(())
}

fn on_this_thread<'t, A: Actions<'t>>(
    root: Resolved<'t>,
    context: &'t A::Context,
) -> Result<A, Error> {
    let mut values = Values::default();
    push_value(root, &mut Traversal::new(), &mut values, context).map_err(Failure::into_error)?;
    Ok(values.pop())
}

/// Chooses how to evaluate by what the types allow. A call of `run` on an `&Evaluator` finds
/// [`OnAnyThread`] first, and [`OnThisThread`] only if that does not apply.
pub struct Evaluator<A>(pub PhantomData<A>);

/// For values and a context that may cross threads.
pub trait OnAnyThread<'t, A: Actions<'t>> {
    /// The value of `node` as `rule`.
    fn run(&self, node: RawNode<'t>, rule: u16, context: &'t A::Context) -> Result<A, Error>;
}

/// For all others.
pub trait OnThisThread<'t, A: Actions<'t>> {
    /// The value of `node` as `rule`.
    fn run(&self, node: RawNode<'t>, rule: u16, context: &'t A::Context) -> Result<A, Error> {
        on_this_thread(node.resolve(A::tables(), rule), context)
    }
}

impl<'t, A: Actions<'t, Context: Sync> + Send> OnAnyThread<'t, A> for Evaluator<A> {
    fn run(&self, node: RawNode<'t>, rule: u16, context: &'t A::Context) -> Result<A, Error> {
        let root = node.resolve(A::tables(), rule);
        #[cfg(feature = "parallel")]
        if let Some(sharing) = threads::Sharing::if_it_pays(node) {
            return sharing.evaluate(root, context).map_err(Failure::into_error);
        }
        on_this_thread(root, context)
    }
}

impl<'t, A: Actions<'t>> OnThisThread<'t, A> for &Evaluator<A> {}
