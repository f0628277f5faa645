//! The last few results of something that is costly to make.

use super::Result;
use std::cell::RefCell;

pub struct Cache<K, V, const KEPT: usize>(RefCell<Vec<(K, V)>>);

impl<K, V, const KEPT: usize> Default for Cache<K, V, KEPT> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: PartialEq + Clone, V: Clone, const KEPT: usize> Cache<K, V, KEPT> {
    /// `make` must depend on the key alone. The oldest value is freed before it runs.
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
