//! What a context records about its variables.

use archery::RcK;
use rpds::HashTrieMap;
use rustc_hash::FxBuildHasher;

use super::{Stamp, Var, meter};

/// A map from variables that is never changed, only extended into a new one. So `Γ, x : A` is
/// cheap to make, and `Γ` is still there when the premise that needed `x` is done.
#[derive(Clone)]
pub struct VarMap<V> {
    /// Each value, with its place in the order of adding.
    entries: Option<HashTrieMap<Var, (usize, V), RcK, FxBuildHasher>>,
    stamp: Stamp,
}

impl<V> Default for VarMap<V> {
    fn default() -> Self {
        VarMap { entries: None, stamp: Stamp::NONE }
    }
}

impl<V> VarMap<V> {
    /// This map, and `value` for `var`.
    pub fn with(&self, var: &Var, value: V) -> Self {
        // Copying a path of the trie takes about as long as this many steps of reduction.
        meter::spend(40);
        let mut entries = (self.entries.clone()).unwrap_or_else(|| {
            HashTrieMap::new_with_hasher_and_degree_and_ptr_kind(FxBuildHasher, 16)
        });
        entries.insert_mut(var.clone(), (entries.size(), value));
        VarMap { entries: Some(entries), stamp: Stamp::fresh() }
    }

    /// The value for `var`.
    #[inline]
    pub fn get(&self, var: &Var) -> Option<&V> {
        self.entries.as_ref()?.get(var).map(|(_, value)| value)
    }

    /// The entries, oldest first.
    pub(crate) fn in_order(&self) -> Vec<(&Var, &V)> {
        self.added_since(&VarMap::default())
    }

    /// The entries that were added to `earlier` to make this map, oldest first.
    pub(crate) fn added_since(&self, earlier: &Self) -> Vec<(&Var, &V)> {
        let known = earlier.entries.as_ref().map_or(0, HashTrieMap::size);
        let entries = self.entries.iter().flatten();
        let mut entries: Vec<_> = entries.filter(|(_, (place, _))| *place >= known).collect();
        entries.sort_by_key(|(_, (place, _))| *place);
        entries.into_iter().map(|(var, (_, value))| (var, value)).collect()
    }

    /// Tells this map from every other. The empty map has none.
    #[inline(always)]
    pub(crate) fn stamp(&self) -> Option<Stamp> {
        (self.stamp != Stamp::NONE).then_some(self.stamp)
    }
}
