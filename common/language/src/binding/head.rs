//! A node remembers its head form, so that a shared argument is reduced once and not at each use.
//!
//! A head form holds only where the same things are known: inside `if b then …`, the head form of
//! `b` is `True`. So each memory carries a [`Stamp`] for what was known, and is ignored elsewhere.

use std::cell::Cell;

use super::{Node, Syntax};
use crate::source::Span;

/// Stands for one state of knowledge: which names have which values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp(u32);

thread_local! {
    static LAST: Cell<u32> = const { Cell::new(0) };
    /// The stamp of the reduction under way.
    static REDUCING: Cell<Stamp> = const { Cell::new(Stamp::NONE) };
}

impl Stamp {
    pub(crate) const NONE: Stamp = Stamp(0);

    pub(crate) fn fresh() -> Stamp {
        LAST.set(LAST.get().checked_add(1).unwrap_or(1));
        Stamp(LAST.get())
    }

    /// Marks the nodes built from now on as the scratch work of a reduction under this stamp, or
    /// as none if it is [`Stamp::NONE`]. Returns the stamp to go back to.
    #[inline(always)]
    pub(crate) fn begin_reducing(self) -> Stamp {
        REDUCING.replace(self)
    }
}

/// What is known where a reduction takes place.
#[derive(Clone, Copy)]
pub(crate) struct Stamps {
    /// The top-level definitions, which are all that a term without free variables depends on.
    pub closed: Stamp,
    /// Those, and the values of local variables.
    pub open: Stamp,
}

/// What a node knows of its head form.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// Nothing. If it has a stamp, it is scratch work of a reduction under that stamp.
    Unknown,
    /// Under its stamp its head form is `head`, or itself if there is none.
    Reduced,
    /// As `Reduced`, for a part of the program, which outlives the declaration being checked.
    Written,
    /// It is a λ, a Π, a constructor or the like: its own head form everywhere.
    Value,
}

/// The stamp for a node that is being built.
#[inline(always)]
pub(super) fn birth_stamp() -> Stamp {
    REDUCING.get()
}

impl<K: Syntax> Node<K> {
    /// A part of the program, written at `span`.
    pub(crate) fn written(span: Span, kind: K) -> Self {
        let node = Node::at(span, kind);
        node.0.state.set(State::Written);
        node
    }

    #[inline(always)]
    fn stamp_among(&self, stamps: Stamps) -> Stamp {
        if self.0.has_free { stamps.open } else { stamps.closed }
    }

    #[inline(always)]
    pub(crate) fn is_value(&self) -> bool {
        self.0.state.get() == State::Value
    }

    #[inline(always)]
    pub(crate) fn mark_value(&self) {
        self.0.state.set(State::Value);
    }

    /// Records that this new node is stuck, and so is its own head form.
    pub(crate) fn mark_stuck(&self, stamps: Stamps) {
        self.0.state.set(State::Reduced);
        self.0.stamp.set(self.stamp_among(stamps));
    }

    /// The head form, if it was found with the same knowledge.
    #[inline(always)]
    pub(crate) fn recall(&self, stamps: Stamps) -> Option<Self> {
        match self.0.state.get() {
            State::Value => Some(self.clone()),
            State::Unknown => None,
            _ if self.0.stamp.get() != self.stamp_among(stamps) => None,
            State::Reduced | State::Written => {
                let head = self.0.head.take();
                self.0.head.set(head.clone());
                Some(head.unwrap_or_else(|| self.clone()))
            }
        }
    }

    /// Remembers `head` as the head form. A node of the program joins `to_forget`, since in a
    /// recursive definition its head form can hold the node itself, and would never be freed.
    #[inline]
    pub(crate) fn remember(&self, head: &Self, stamps: Stamps, to_forget: impl FnOnce(&Self)) {
        if self.is(head) || self.is_value() || self.overwrite(head, stamps) {
            return;
        }
        let earlier = self.0.head.replace(Some(head.clone()));
        self.0.stamp.set(self.stamp_among(stamps));
        match self.0.state.get() {
            State::Written if earlier.is_none() => to_forget(self),
            State::Written => {}
            _ => self.0.state.set(State::Reduced),
        }
    }

    /// Turns scratch work into its value, which frees all that the value was computed from. That
    /// cannot be undone, so the value must hold wherever the node can be seen.
    #[inline(always)]
    fn overwrite(&self, head: &Self, stamps: Stamps) -> bool {
        let born = self.0.stamp.get();
        let is_scratch = self.0.state.get() == State::Unknown && born != Stamp::NONE;
        if !is_scratch || !head.is_value() || (self.0.has_free && born != stamps.open) {
            return false;
        }
        let Ok(mut kind) = self.0.kind.try_borrow_mut() else { return false };
        *kind = head.kind().clone();
        self.mark_value();
        true
    }

    pub(crate) fn forget(&self) {
        self.0.head.set(None);
        self.0.stamp.set(Stamp::NONE);
    }
}
