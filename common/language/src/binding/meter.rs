//! Counts the work done on this thread and the nodes alive on it. Budgets are spent in these
//! counts and not in seconds or bytes, so they run out at the same point on every machine.

use std::cell::Cell;

thread_local! {
    static STEPS: Cell<u64> = const { Cell::new(0) };
    static LIVE: Cell<u64> = const { Cell::new(0) };
}

#[inline(always)]
pub(crate) fn steps() -> u64 {
    STEPS.get()
}

#[inline(always)]
pub(crate) fn live() -> u64 {
    LIVE.get()
}

#[inline(always)]
pub(crate) fn spend(steps: u64) {
    STEPS.set(STEPS.get().wrapping_add(steps));
}

#[inline(always)]
pub(super) fn allocate(nodes: u64) {
    spend(nodes);
    LIVE.set(LIVE.get().wrapping_add(nodes));
}

#[inline(always)]
pub(super) fn free(nodes: u64) {
    LIVE.set(LIVE.get().wrapping_sub(nodes));
}
