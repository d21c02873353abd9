//! Flat arrays over 32-bit ids: all the data structures that shards are made of.

mod bits;
mod block;
mod finder;
mod lists;
mod passes;
mod ranks;
mod rows;
mod sieve;
mod sort;
mod table;
mod transpose;

pub(crate) use bits::{Bits, ones};
pub(crate) use block::{Block, Tray};
pub(crate) use finder::Finder;
pub(crate) use lists::Lists;
pub(crate) use ranks::Ranks;
pub(crate) use rows::Rows;
pub(crate) use sieve::Sieve;
pub(crate) use table::Table;

use hgmis_hypergraph::VertexId;

/// An index into flat arrays. Each kind of thing has its own, so that they cannot be mixed up.
pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares an [`Id`].
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) struct $name(u32);

        impl $crate::runtime::flat::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

impl Id for u32 {
    #[inline]
    fn new(index: usize) -> Self {
        index as u32
    }

    #[inline]
    fn index(self) -> usize {
        self as usize
    }
}

impl Id for usize {
    #[inline]
    fn new(index: usize) -> Self {
        index
    }

    #[inline]
    fn index(self) -> usize {
        self
    }
}

impl Id for VertexId {
    #[inline]
    fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }
}
