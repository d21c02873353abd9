//! Sums that are too many for a vote.

use super::Wire;
use super::records::{from_frame, to_frame};
use crate::{Error, Frames, ShardId, Vote};

impl Wire<'_> {
    /// A whole round. Returns the sums of all shards' `counts`, which are equally many.
    pub fn add_up(&mut self, counts: &[u64]) -> Result<Vec<u64>, Error> {
        let frames = Frames::for_first(1, to_frame(counts));
        let mut sums = vec![0u64; counts.len()];
        let frames = self.out(Vote::default(), frames)?;
        for (_, frame) in frames.iter() {
            let counts = sums.iter_mut().zip(from_frame::<u64>(frame)?);
            counts.for_each(|(sum, count)| *sum = sum.saturating_add(count));
        }
        let answers = frames.iter().map(|(shard, _)| (shard, to_frame(&sums)));
        let (frames, _) = self.back(answers.collect())?;
        let sums: Vec<_> = from_frame(frames.get(ShardId(0)))?.collect();
        if sums.len() == counts.len() { Ok(sums) } else { Err(Error::Malformed("sums")) }
    }
}
