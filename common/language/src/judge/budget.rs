//! Makes every check end. A declaration has a budget of steps and of memory.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::binding::{Syntax, meter};
use crate::problem::{Error, Problem, Result};
use crate::{limits, stack};

/// The steps between two looks at memory and at the interrupt.
const CHECKPOINT: u64 = 1 << 14;

/// What one level of the checker's own recursion is counted as.
const LEVEL_BYTES: u64 = 500;

/// What an attempt is for, which decides the steps it gets however many have failed before it.
#[derive(Clone, Copy)]
pub(super) enum Patience {
    /// A short cut: there is a long way too.
    Little,
    /// Something to learn, which may never be used.
    Some,
    /// A last try, after which the verdict is no.
    Much,
}

#[derive(Default)]
pub(crate) struct Budget {
    pub interrupt: Arc<AtomicBool>,
    pub fuel: u64,
    /// The readings of the meter at the start, and at which the innermost attempt must stop.
    start: u64,
    deadline: Cell<u64>,
    checkpoint: Cell<u64>,
    most_live: u64,
    /// How deep the checker's own recursion is.
    depth: Cell<u64>,
    /// How many attempts are under way, one inside another.
    attempts: Cell<u64>,
    /// Which of them is the innermost [`Budget::last_try`].
    last_try: Cell<Option<u64>>,
    /// The steps that may have been spent in vain, for each kind of [`Patience`].
    wasted: [Cell<u64>; 3],
    /// The steps that failed looks for α-equivalence may still take.
    glances: Cell<u64>,
}

impl Budget {
    /// Starts afresh. More fuel than the default also buys more memory.
    pub fn refill(&mut self, fuel: u64) {
        let memory = limits::MEMORY.max(fuel.saturating_mul(limits::MEMORY / limits::FUEL));
        let start = meter::steps();
        *self = Budget {
            interrupt: self.interrupt.clone(),
            fuel,
            start,
            deadline: start.saturating_add(fuel).into(),
            most_live: meter::live().saturating_add(memory),

            ..Budget::default()
        };
        self.glances.set(self.allowance());
    }

    /// What a declaration may lose on failed attempts before it has done any useful work.
    fn allowance(&self) -> u64 {
        (self.fuel / 32).max(self.fuel.min(4_000_000) / 2)
    }

    pub fn spent(&self) -> u64 {
        meter::steps() - self.start
    }

    pub fn remaining(&self) -> u64 {
        self.deadline.get().saturating_sub(meter::steps())
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    #[inline(always)]
    pub fn tick<K: Syntax>(&self) -> Result<(), K> {
        meter::spend(1);
        if meter::steps() < self.checkpoint.get() || self.may_go_on() {
            return Ok(());
        }
        Err(Error::new(Problem::OutOfFuel))
    }

    #[cold]
    fn may_go_on(&self) -> bool {
        let live = meter::live() + self.depth.get() * LEVEL_BYTES;
        let may = self.remaining() > 0 && live < self.most_live && !self.is_interrupted();
        self.checkpoint.set(if may {
            meter::steps() + CHECKPOINT.min(self.remaining())
        } else {
            0
        });
        may
    }

    #[inline(always)]
    pub fn descend<T, K: Syntax>(&self, work: impl FnOnce() -> Result<T, K>) -> Result<T, K> {
        let depth = self.enter()?;
        let result = stack::deep(work);
        self.leave(depth);
        result
    }

    /// Goes one level deeper, and returns what to pass to [`Budget::leave`].
    #[inline(always)]
    pub(super) fn enter<K: Syntax>(&self) -> Result<u64, K> {
        self.tick()?;
        Ok(self.depth.replace(self.depth.get() + 1))
    }

    #[inline(always)]
    pub(super) fn leave(&self, depth: u64) {
        self.depth.set(depth);
    }

    /// Runs `work` on a part of the budget, and gives nothing if that is not enough.
    ///
    /// Failed attempts may together cost the allowance and as much again as the useful work, so
    /// they slow a check by a constant factor at worst. An attempt inside another leaves a share
    /// of the steps to the outer one, which may then still succeed another way.
    pub(super) fn attempt<T, K: Syntax>(
        &self,
        patience: Patience,
        work: impl FnOnce() -> Result<Option<T>, K>,
    ) -> Option<T> {
        let (outer, around, remaining) =
            (self.deadline.get(), self.attempts.get(), self.remaining());
        let wasted = &self.wasted[patience as usize];
        let useful = self.spent().saturating_sub(self.wasted.iter().map(Cell::get).sum());
        let credit = self.allowance().saturating_add(useful).saturating_sub(wasted.get());
        let steps = match patience {
            _ if around > 0 => remaining - remaining / (around + 2),
            Patience::Little => (credit / 2).max(200).min(remaining / 2),
            Patience::Some => (credit / 2).max(2_000).min(remaining / 2),
            Patience::Much => (self.allowance() / 8).min(remaining / 2),
        };
        let start = meter::steps();
        meter::spend(4);
        self.deadline.set(start + steps);
        self.checkpoint.set(self.checkpoint.get().min(start + steps));
        self.attempts.set(around + 1);
        let result = work().ok().flatten();
        self.attempts.set(around);
        self.deadline.set(outer);
        if around == 0 && (result.is_none() || matches!(patience, Patience::Some)) {
            wasted.set(wasted.get() + meter::steps() - start);
        }
        result
    }

    /// Runs `test` as an attempt whose failure settles the matter. Directly inside another such
    /// attempt it keeps no steps back, since that one could do nothing with them.
    pub(super) fn last_try<K: Syntax>(
        &self,
        test: impl FnOnce() -> Result<bool, K>,
    ) -> Result<bool, K> {
        let depth = self.attempts.get();
        if self.last_try.get() == Some(depth) {
            return test();
        }
        let outer = self.last_try.replace(Some(depth + 1));
        let passed = self.attempt(Patience::Much, || Ok(test()?.then_some(()))).is_some();
        self.last_try.set(outer);
        Ok(passed)
    }

    /// Runs `test` with a number of steps that shrinks as such tests fail.
    #[inline]
    pub(super) fn glance(&self, test: impl FnOnce(u64) -> bool) -> bool {
        let (steps, start) = (self.glances.get() + 8, meter::steps());
        let passed = test(steps.min(self.remaining()));
        self.glances.set(if passed { steps } else { steps.saturating_sub(meter::steps() - start) });
        passed
    }
}
