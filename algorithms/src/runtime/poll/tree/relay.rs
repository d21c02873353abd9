//! What each vertex and hyperedge of a tree does in one slot of a poll.

use super::build::Parents;
use crate::Error;
use crate::runtime::flat::Lists;
use crate::runtime::poll::{Key, merge_all};
use crate::runtime::shard::{End, Mail};

/// Part of one total, and where it has got to.
pub(super) type Count<E> = ((E, Key), u64);

/// A count as it travels: three variable-length integers. The key's first half is shifted by one,
/// which takes the mark of a maximum from five bytes to one.
type Encoded = (u32, u32, u64);
const LONGEST_ENCODED: usize = 5 + 5 + 10;

/// A shard's vertices, or its hyperedges, as relays in their trees.
pub(super) struct Relays<E: End> {
    parents: Parents<E>,
    /// The counts that have yet to go up.
    waiting: Vec<Count<E>>,
    /// The counts that have reached a leader.
    arrived: Vec<Count<E>>,
    /// The children that have sent counts in this poll, and so await its verdict.
    askers: Vec<(E, E::Peer)>,
}

impl<E: End> Relays<E> {
    pub fn new(parents: Parents<E>) -> Self {
        Self { parents, waiting: Vec::new(), arrived: Vec::new(), askers: Vec::new() }
    }

    #[inline]
    pub fn add(&mut self, relay: E, key: Key, amount: u64) {
        if amount > 0 {
            let is_leader = self.parents[relay].is_none();
            if is_leader { &mut self.arrived } else { &mut self.waiting }
                .push(((relay, key), amount));
        }
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// Each relay sends its parent what it has not sent before, as far as that fits the `budget`
    /// of bytes. The rest waits, and merges with what comes in the meantime.
    pub fn send_up(&mut self, budget: usize) -> Result<Mail<E>, Error> {
        let counts = merged(std::mem::take(&mut self.waiting));
        let (mut mail, mut message) = (Mail::new(), Vec::new());
        for of_relay in counts.chunk_by(|((a, _), _), ((b, _), _)| a == b) {
            for &((relay, key), amount) in of_relay {
                let encoded: Encoded = (key[0].wrapping_add(1), key[1], amount);
                let mut buffer = [0; LONGEST_ENCODED];
                let bytes = postcard::to_slice(&encoded, &mut buffer).map_err(malformed)?;
                if message.is_empty() || message.len() + bytes.len() <= budget {
                    message.extend_from_slice(bytes);
                } else {
                    self.waiting.push(((relay, key), amount));
                }
            }
            let ((relay, _), _) = of_relay[0];
            if let Some(parent) = self.parents[relay] {
                mail.push(relay, parent, &message);
            }
            message.clear();
        }
        Ok(mail)
    }

    /// Takes in what the children have sent up.
    pub fn receive(&mut self, mail: &Mail<E>) -> Result<(), Error> {
        for (relay, child, mut bytes) in mail.iter() {
            self.askers.push((relay, child));
            while !bytes.is_empty() {
                let (shifted, second, amount): Encoded;
                ((shifted, second, amount), bytes) =
                    postcard::take_from_bytes(bytes).map_err(malformed)?;
                self.add(relay, [shifted.wrapping_sub(1), second], amount);
            }
        }
        Ok(())
    }

    /// Ends the way up. Returns the leaders' totals in order, and each relay's asking children.
    pub fn finish(&mut self) -> (Vec<Count<E>>, Lists<E, E::Peer>) {
        let mut askers = std::mem::take(&mut self.askers);
        askers.sort_unstable();
        askers.dedup();
        (merged(std::mem::take(&mut self.arrived)), Lists::new(askers))
    }
}

/// Each relay repeats what it has `heard` to its `askers`.
pub(super) fn send_down<'a, E: End>(
    askers: &Lists<E, E::Peer>,
    heard: impl Iterator<Item = (E, &'a [u8])>,
) -> Mail<E> {
    let mut mail = Mail::new();
    for (relay, bytes) in heard {
        askers.of(relay).iter().for_each(|&child| mail.push(relay, child, bytes));
    }
    mail
}

/// One count for each relay and key, in their order.
fn merged<E: End>(mut counts: Vec<Count<E>>) -> Vec<Count<E>> {
    merge_all(&mut counts, |(_, key)| key);
    counts
}

fn malformed(_: postcard::Error) -> Error {
    Error::Malformed("counts")
}
