//! The hops of shards that read their parts of an input themselves, before their job begins.

use hgmis_hypergraph::{Halt, Numbered, Team, united};

use crate::{Error, Exchange, Frame, ShardId};

/// The keys that each shard shows, by which all keys are divided.
const SAMPLES: usize = 64;

/// One shard's end of a [`Team`]. It only swaps frames, and so needs no clock.
pub struct Readers<'a> {
    exchange: &'a mut dyn Exchange,
    shard: ShardId,
    shards: usize,
    error: Option<Error>,
}

impl<'a> Readers<'a> {
    /// The end of `shard`, among so many `shards`.
    pub fn new(exchange: &'a mut dyn Exchange, shard: ShardId, shards: u32) -> Self {
        Self { exchange, shard, shards: shards as usize, error: None }
    }

    /// What lies behind a [`Halt::Elsewhere`].
    pub fn into_error(self) -> Error {
        self.error.unwrap_or_else(|| Error::Interrupted("another shard's part is at fault".into()))
    }

    fn halt(&mut self, error: Error) -> Halt {
        self.error = Some(error);
        Halt::Elsewhere
    }

    /// Sends each shard one of the `frames`, in their order, and gives each shard's frame for this.
    fn swap(&mut self, frames: impl Iterator<Item = Frame>) -> Result<Vec<Frame>, Error> {
        let mut heard = vec![Frame::new(); self.shards];
        for (from, frame) in self.exchange.swap((0..).map(ShardId).zip(frames).collect())? {
            heard[from.index()] = frame;
        }
        Ok(heard)
    }

    fn tell_all(&mut self, words: &[u64]) -> Result<Vec<Vec<u64>>, Error> {
        let frames = std::iter::repeat_n(to_frame(words), self.shards);
        self.swap(frames)?.into_iter().map(to_words).collect()
    }

    /// A sample sort. Each shard gets the keys of one range from all, and answers with their places
    /// in that range and with how many it has.
    fn sort(&mut self, keys: &[u64]) -> Result<Numbered, Error> {
        let own = keys.iter().copied().step_by(keys.len().div_ceil(SAMPLES).max(1));
        let mut samples = self.tell_all(&Vec::from_iter(own))?.concat();
        samples.sort_unstable();
        let start = |shard: usize| match samples.get(samples.len() * shard / self.shards) {
            Some(&first) => keys.partition_point(|&key| key < first),
            None => keys.len(),
        };
        let runs =
            Vec::from_iter((0..self.shards).map(|shard| &keys[start(shard)..start(shard + 1)]));

        let asked = self.swap(runs.iter().map(|run| to_frame(run)))?;
        let asked = asked.into_iter().map(to_words).collect::<Result<Vec<_>, _>>()?;
        let share = united(&asked);
        let answers = self.swap(asked.into_iter().map(|run| answer(&run, &share)))?;

        let (mut numbers, mut total) = (Vec::with_capacity(keys.len()), 0u64);
        for (answer, run) in answers.into_iter().zip(runs) {
            let answer =
                answer.split_first_chunk().filter(|(_, places)| places.len() == 4 * run.len());
            let (count, places) = answer.ok_or(Error::Malformed("numbers"))?;
            let places = places.as_chunks().0.iter().map(|&place| u32::from_le_bytes(place));
            numbers.extend(places.map(|place| place.wrapping_add(total as u32)));
            total = total.saturating_add(u64::from_le_bytes(*count));
        }
        Ok(Numbered { total, numbers, share })
    }
}

impl Team for Readers<'_> {
    fn part(&self) -> usize {
        self.shard.index()
    }

    fn parts(&self) -> usize {
        self.shards
    }

    fn share(&mut self, words: &[u64]) -> Result<Vec<Vec<u64>>, Halt> {
        self.tell_all(words).map_err(|error| self.halt(error))
    }

    fn number(&mut self, keys: &[u64]) -> Result<Numbered, Halt> {
        self.sort(keys).map_err(|error| self.halt(error))
    }
}

/// The length of `share`, and the place in it of each key of `run`.
fn answer(run: &[u64], share: &[u64]) -> Frame {
    let mut frame = Frame::with_capacity(8 + 4 * run.len());
    frame.extend((share.len() as u64).to_le_bytes());
    let mut place = 0;
    for key in run {
        place += share[place..].iter().take_while(|&other| other < key).count();
        frame.extend((place as u32).to_le_bytes());
    }
    frame
}

fn to_frame(words: &[u64]) -> Frame {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn to_words(frame: Frame) -> Result<Vec<u64>, Error> {
    match frame.as_chunks() {
        (words, []) => Ok(words.iter().map(|&word| u64::from_le_bytes(word)).collect()),
        _ => Err(Error::Malformed("keys")),
    }
}
