//! Lists for a few of the ids.

use super::Id;

/// A list for each id. Its size is that of the lists, however many ids there are.
#[derive(Debug)]
pub(crate) struct Lists<I, T> {
    /// For each value, its id. They ascend.
    ids: Vec<I>,
    values: Vec<T>,
}

impl<I: Id, T> Lists<I, T> {
    /// Each id's values stay in the order that they have among the `pairs`.
    pub fn new(mut pairs: Vec<(I, T)>) -> Self {
        pairs.sort_by_key(|pair| pair.0.index());
        let (ids, values) = pairs.into_iter().unzip();
        Self { ids, values }
    }

    #[inline]
    pub fn of(&self, id: I) -> &[T] {
        let start = self.ids.partition_point(|other| other.index() < id.index());
        let len = self.ids[start..].iter().take_while(|other| other.index() == id.index()).count();
        &self.values[start..][..len]
    }
}
