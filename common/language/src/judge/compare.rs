//! The loop around a kernel's rules of equality.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Comparison, Session};
use crate::binding::{Node, Syntax, meter};
use crate::problem::Result;
use crate::source::Span;

/// A comparison that took more steps than this is worth remembering.
const COSTLY: u64 = 1_000;

type Pair<K> = (Node<K>, Node<K>);

pub(super) struct Comparer<K: Syntax> {
    pub is_busy: Cell<bool>,
    /// The stuck terms whose branches are being compared.
    stuck_at: RefCell<FxHashSet<Span>>,
    /// Costly parts found equal, by address. Without this, two terms that each use a shared part
    /// twice at every level take exponential time. It lasts for one whole comparison, during
    /// which the context does not change.
    proved: RefCell<FxHashMap<(usize, usize), Pair<K>>>,
}

impl<K: Syntax> Comparer<K> {
    pub fn new() -> Self {
        let (is_busy, stuck_at, proved) = Default::default();
        Comparer { is_busy, stuck_at, proved }
    }
}

impl<K: Syntax> Session<K> {
    #[inline(always)]
    pub(super) fn compare(
        &self,
        left: &Node<K>,
        right: &Node<K>,
        rules: impl Fn(&Node<K>, &Node<K>) -> Result<Comparison<K>, K>,
    ) -> Result<bool, K> {
        let Comparer { is_busy, proved, .. } = &self.comparer;
        let key = (left.address(), right.address());
        if proved.borrow().contains_key(&key) {
            return Ok(true);
        }
        let (is_part, start) = (is_busy.replace(true), meter::steps());
        let mut pair = (left.clone(), right.clone());
        let verdict = self.budget.descend(|| {
            loop {
                match rules(&pair.0, &pair.1)? {
                    Comparison::Equal => return Ok(true),
                    Comparison::Different => return Ok(false),
                    Comparison::EqualIf(next) => pair = next,
                }
                self.budget.tick()?;
            }
        });
        is_busy.set(is_part);
        if !is_part {
            proved.take();
        } else if matches!(verdict, Ok(true)) && meter::steps() - start > COSTLY {
            proved.borrow_mut().insert(key, (left.clone(), right.clone()));
        }
        verdict
    }

    pub(super) fn in_branches(
        &self,
        stuck: Span,
        test: impl FnOnce() -> Result<bool, K>,
    ) -> Result<bool, K> {
        if !self.comparer.stuck_at.borrow_mut().insert(stuck) {
            return self.budget.last_try(test);
        }
        let verdict = test();
        self.comparer.stuck_at.borrow_mut().remove(&stuck);
        verdict
    }
}
