//! The last few results of something that is costly to make.

use crate::base::Result;
use std::cell::RefCell;

pub(super) struct Recent<K, V, const KEPT: usize>(RefCell<Vec<(K, V)>>);

impl<K, V, const KEPT: usize> Default for Recent<K, V, KEPT> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: PartialEq + Clone, V: Clone, const KEPT: usize> Recent<K, V, KEPT> {
    /// The oldest value is freed before a new one is made.
    pub fn get(&self, key: &K, make: impl FnOnce() -> Result<V>) -> Result<V> {
        if let Some(entry) = self.0.borrow().iter().find(|entry| entry.0 == *key) {
            return Ok(entry.1.clone());
        }
        self.0.borrow_mut().truncate(KEPT - 1);
        let value = make()?;
        self.0.borrow_mut().insert(0, (key.clone(), value.clone()));
        Ok(value)
    }
}
