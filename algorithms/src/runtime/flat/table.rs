//! One value for each id.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use super::Id;

/// A vector that only ids of one kind index.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> Table<I, T> {
    /// `len` default values.
    pub fn new(len: usize) -> Self
    where
        T: Clone + Default,
    {
        vec![T::default(); len].into()
    }

    pub fn values(&self) -> &[T] {
        &self.0
    }

    pub fn into_values(self) -> Vec<T> {
        self.0
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    /// Resets every value to the default.
    pub fn reset(&mut self)
    where
        T: Clone + Default,
    {
        self.0.fill(T::default());
    }
}

impl<I: Id> Table<I, u32> {
    /// Pulls the values of `ids` into the cache. A loop that only reads overlaps its cache misses
    /// far better than the one that then updates them.
    #[inline]
    pub fn warm(&self, ids: &[I]) {
        std::hint::black_box(ids.iter().fold(0, |all, &id| all ^ self[id]));
    }
}

impl<I, T> From<Vec<T>> for Table<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}
