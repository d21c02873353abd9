//! Some of the ids, numbered densely, at a cost that follows how many they are.

use std::borrow::Cow;

use crate::runtime::flat::{Bits, Id, Ranks};

/// To sort an id costs as much as to pass over this many words of a bitmap.
const WORDS_PER_SORTED: usize = 16;

/// A set in which each member has a *rank*: the number of smaller members.
#[derive(Clone)]
pub(crate) enum Subset<I> {
    /// All ids below this bound, so that each is its own rank.
    All(usize),
    /// The members, ascending, and a bitmap to find them in.
    Many(Vec<I>, Ranks<I>),
    /// The members, ascending. A bitmap would be larger than they are.
    Few(Vec<I>),
}

impl<I: Id> Subset<I> {
    /// The `members`, which are below `bound`.
    pub fn new(members: Bits<I>, bound: usize) -> Self {
        match members.len() {
            len if len == bound => Self::All(bound),
            len if len < members.words().len() => Self::Few(members.iter().collect()),
            _ => Self::Many(members.iter().collect(), Ranks::new(members)),
        }
    }

    /// The `ids`, which are below `bound`. They may come in any order, and more than once.
    pub fn of(mut ids: Vec<I>, bound: usize) -> Self {
        if ids.len() * WORDS_PER_SORTED < bound / 64 {
            ids.sort_unstable_by_key(|id| id.index());
            ids.dedup_by_key(|id| id.index());
            return Self::Few(ids);
        }
        let mut members = Bits::none(bound);
        members.insert_each(&ids);
        ids.clear();
        members.for_each(|id| ids.push(id));
        ids.shrink_to_fit();
        Self::Many(ids, Ranks::new(members))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::All(bound) => *bound,
            Self::Many(members, _) | Self::Few(members) => members.len(),
        }
    }

    /// The member that has `rank`.
    #[inline]
    pub fn member(&self, rank: usize) -> I {
        match self {
            Self::All(_) => I::new(rank),
            Self::Many(members, _) | Self::Few(members) => members[rank],
        }
    }

    /// The number of members below `id`, which is at most the bound.
    #[inline]
    pub fn rank(&self, id: I) -> usize {
        match self {
            Self::All(_) => id.index(),
            Self::Many(_, ranks) => ranks.rank(id),
            Self::Few(members) => members.partition_point(|member| member.index() < id.index()),
        }
    }

    /// The rank of `id`, if it is a member. It may be any id at all.
    pub fn find(&self, id: I) -> Option<usize> {
        match self {
            Self::All(bound) => Some(id.index()).filter(|rank| rank < bound),
            Self::Many(_, ranks) => ranks.find(id),
            Self::Few(members) => members.binary_search_by_key(&id.index(), |m| m.index()).ok(),
        }
    }

    /// The ranks of the members that are also in `wanted`, as ids.
    pub fn ranks_of<'w>(&self, wanted: &'w Bits<I>) -> Cow<'w, Bits<I>> {
        match self {
            Self::All(_) => Cow::Borrowed(wanted),
            Self::Many(_, ranks) => Cow::Owned(ranks.ranks_of(wanted)),
            Self::Few(members) => {
                let mut ranks = Bits::none(members.len());
                for (rank, &member) in members.iter().enumerate() {
                    ranks.insert_if(I::new(rank), wanted.contains(member));
                }
                Cow::Owned(ranks)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_numbers_its_members_in_order() {
        const BOUND: usize = 20_000;
        let mut thirds = Bits::none(BOUND);
        (0..BOUND as u32).step_by(3).for_each(|id| thirds.insert(id));
        for step in [1, 7, 200, 5000, BOUND] {
            let ids = Vec::from_iter((0..BOUND as u32).step_by(step));
            let mut members = Bits::none(BOUND);
            members.insert_each(&ids);
            let mentions = ids.iter().rev().chain(&ids).copied().collect();
            for subset in [Subset::new(members, BOUND), Subset::of(mentions, BOUND)] {
                assert!((0..subset.len()).map(|rank| subset.member(rank)).eq(ids.clone()));
                assert!(ids.iter().map(|&id| subset.rank(id)).eq(0..ids.len()));
                assert!((0..30_000).all(|id| subset.find(id) == ids.binary_search(&id).ok()));
                let ranks = (0..).zip(&ids).filter(|(_, id)| *id % 3 == 0).map(|(rank, _)| rank);
                assert!(subset.ranks_of(&thirds).iter().eq(ranks));
            }
        }
    }
}
