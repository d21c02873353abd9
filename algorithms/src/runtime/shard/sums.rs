//! Sums that are too many for a vote.

use super::Wire;
use super::records::{from_frame, to_frame};
use crate::{Error, Vote};

impl Wire<'_> {
    /// A whole round. Returns the sums of all shards' `counts`, which are equally many.
    pub fn add_up(&mut self, counts: &[u64]) -> Result<Vec<u64>, Error> {
        let mut frames = self.silence();
        frames[0] = to_frame(counts);
        let mut sums = vec![0u64; counts.len()];
        let frames = self.out(Vote::default(), frames)?;
        for frame in &frames {
            let counts = sums.iter_mut().zip(from_frame::<u64>(frame)?);
            counts.for_each(|(sum, count)| *sum = sum.saturating_add(count));
        }
        let answer = |frame: &Vec<u8>| if frame.is_empty() { Vec::new() } else { to_frame(&sums) };
        let (frames, _) = self.back(frames.iter().map(answer).collect())?;
        let sums: Vec<_> = from_frame(&frames[0])?.collect();
        if sums.len() == counts.len() { Ok(sums) } else { Err(Error::Malformed("sums")) }
    }
}
