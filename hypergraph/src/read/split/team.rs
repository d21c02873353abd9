//! How the readers of an input's parts reach each other.

use crate::ReadError;

/// The readers of one input. All make the same calls in the same order.
pub trait Team {
    /// This reader's part, counted from zero.
    fn part(&self) -> usize;

    /// How many parts there are.
    fn parts(&self) -> usize;

    /// Tells all readers a few `words`, and gives those of each, in the order of the parts.
    fn share(&mut self, words: &[u64]) -> Result<Vec<Vec<u64>>, Halt>;

    /// Numbers the keys of all readers in ascending order. Each one's `keys` are ascending and
    /// distinct.
    fn number(&mut self, keys: &[u64]) -> Result<Numbered, Halt>;
}

/// What [`Team::number`] gives one reader.
#[derive(Debug, Default)]
pub struct Numbered {
    /// How many distinct keys all readers have.
    pub total: u64,
    /// The number of each of its own keys, if the total fits in 32 bits.
    pub numbers: Vec<u32>,
    /// Its share of all distinct keys. The readers' shares join end to end, ascending.
    pub share: Vec<u64>,
}

/// Why a part was not read.
#[derive(Debug)]
pub enum Halt {
    /// The input is at fault.
    Fault(ReadError),
    /// Another reader has the reason, or the team has broken up.
    Elsewhere,
}

impl From<ReadError> for Halt {
    fn from(error: ReadError) -> Self {
        Self::Fault(error)
    }
}

/// `outcome`, if every part has been sound. Of several faults, only the first is told.
pub(in crate::read) fn agree<T>(
    team: &mut dyn Team,
    outcome: Result<T, ReadError>,
) -> Result<T, Halt> {
    let failures = team.share(&[outcome.is_err().into()])?;
    match failures.iter().position(|has_failed| has_failed[..] != [0]) {
        Some(first) if first != team.part() => Err(Halt::Elsewhere),
        _ => Ok(outcome?),
    }
}

impl dyn Team + '_ {
    /// The sums of the readers' `counts`: over the parts before this one, and over all.
    pub(in crate::read) fn sums<const N: usize>(
        &mut self,
        counts: [u64; N],
    ) -> Result<[[u64; N]; 2], Halt> {
        let all = self.share(&counts)?;
        let sum = |parts: usize| {
            std::array::from_fn(|at| {
                let counts = all.iter().take(parts).filter_map(|counts| counts.get(at));
                counts.fold(0, |sum: u64, &count| sum.saturating_add(count))
            })
        };
        Ok([sum(self.part()), sum(all.len())])
    }
}
