//! Dense numbers for the members of a sparse set.

use super::{Bits, Id, ones};

/// A set that tells each member how many smaller members there are.
#[derive(Debug, Clone)]
pub(crate) struct Ranks<I> {
    members: Bits<I>,
    /// For each word, and for the end, the members before it.
    before: Vec<u32>,
}

impl<I: Id> Ranks<I> {
    pub fn new(members: Bits<I>) -> Self {
        let mut before = Vec::with_capacity(members.words().len() + 1);
        let mut count = 0;
        for word in members.words() {
            before.push(count);
            count += word.count_ones();
        }
        before.push(count);
        Self { members, before }
    }

    pub fn members(&self) -> &Bits<I> {
        &self.members
    }

    pub fn len(&self) -> usize {
        self.before.last().map_or(0, |&count| count as usize)
    }

    /// The number of members below `id`, which may be the set's bound.
    #[inline]
    pub fn rank(&self, id: I) -> usize {
        let (at, bit) = (id.index() / 64, id.index() % 64);
        let within = (self.members.word(at) & ((1 << bit) - 1)).count_ones() as usize;
        self.before[at] as usize + within
    }

    /// What sets each of the `members` apart from its rank, if that is the same for all.
    pub fn common_gap(&self, members: &[I]) -> Option<usize> {
        let ids = || members.iter().map(|member| member.index() as u32);
        let (least, most) = (ids().min()? as usize, ids().max()? as usize);
        let gap = |member: usize| member - self.rank(I::new(member));
        (gap(least) == gap(most)).then(|| gap(least))
    }

    /// The rank of `id`, if it is a member. It may be any id at all.
    pub fn find(&self, id: I) -> Option<usize> {
        (self.members.word(id.index() / 64) >> (id.index() % 64) & 1 == 1).then(|| self.rank(id))
    }

    /// The ranks of the members that are also in `wanted`.
    pub fn ranks_of<R: Id>(&self, wanted: &Bits<I>) -> Bits<R> {
        let mut ranks = Bits::none(self.len());
        let sparser = if self.len() < self.before.len() { &self.members } else { wanted };
        for (at, _) in sparser.occupied() {
            let wanted = wanted.word(at);
            match self.members.word(at) {
                u64::MAX => ranks.add_word(self.before[at] as usize, wanted),
                members => ones(at, members & wanted)
                    .for_each(|id| ranks.insert(R::new(self.rank(I::new(id))))),
            }
        }
        ranks
    }
}
