//! What one shard sends, or gets, in one hop.

use crate::ShardId;

/// What one shard tells another in one hop. Only the algorithms read it; it may be huge.
pub type Frame = Vec<u8>;

/// A frame for, or from, each of some shards, in the order of the shards.
///
/// An empty frame is the same as none, and the shards that have none cost nothing.
#[derive(Clone, Debug, Default)]
pub struct Frames(Vec<(ShardId, Frame)>);

impl Frames {
    /// The same `frame` for each of the first so many `shards`.
    pub fn for_first(shards: u32, frame: Frame) -> Self {
        (0..shards).map(ShardId).zip(std::iter::repeat_n(frame, shards as usize)).collect()
    }

    /// The frame of `shard`.
    pub fn get(&self, shard: ShardId) -> &[u8] {
        self.find(shard).map_or(&[], |at| &self.0[at].1)
    }

    /// The frame of `shard`, to write to.
    #[inline]
    pub fn entry(&mut self, shard: ShardId) -> &mut Frame {
        let at = self.find(shard).unwrap_or_else(|at| {
            self.0.insert(at, (shard, Frame::new()));
            at
        });
        &mut self.0[at].1
    }

    /// Each frame, after its shard.
    pub fn iter(&self) -> impl Iterator<Item = (ShardId, &[u8])> + Clone {
        self.0.iter().map(|(shard, frame)| (*shard, &frame[..])).filter(|(_, f)| !f.is_empty())
    }

    /// The length of all frames together.
    pub fn bytes(&self) -> usize {
        self.0.iter().map(|(_, frame)| frame.len()).sum()
    }

    #[inline]
    fn find(&self, shard: ShardId) -> Result<usize, usize> {
        self.0.binary_search_by_key(&shard, |(shard, _)| *shard)
    }
}

/// Frames of one shard join end to end.
impl FromIterator<(ShardId, Frame)> for Frames {
    fn from_iter<I: IntoIterator<Item = (ShardId, Frame)>>(frames: I) -> Self {
        let mut frames: Vec<_> = frames.into_iter().filter(|(_, f)| !f.is_empty()).collect();
        frames.sort_by_key(|(shard, _)| *shard);
        frames.dedup_by(|(shard, rest), (earlier, frame)| {
            if shard == earlier {
                frame.append(rest);
            }
            shard == earlier
        });
        Self(frames)
    }
}

impl IntoIterator for Frames {
    type Item = (ShardId, Frame);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(mut self) -> Self::IntoIter {
        self.0.retain(|(_, frame)| !frame.is_empty());
        self.0.into_iter()
    }
}
