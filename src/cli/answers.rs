//! Answers found so far, where the thread that watches the work can still print them.

use std::sync::{Mutex, MutexGuard, PoisonError};

pub struct Answers<T>(Mutex<Vec<T>>);

impl<T: Clone> Answers<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    pub fn found(&self) -> MutexGuard<'_, Vec<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `count` answers: those found, and then `undecided`.
    pub fn padded(&self, count: usize, undecided: T) -> Vec<T> {
        let mut answers = self.found().clone();
        answers.resize(count, undecided);
        answers
    }
}
