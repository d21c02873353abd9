//! All frames from one node to another in one hop, and the pieces in which they travel.

use std::{collections::BTreeMap, iter};

use bytes::Bytes;
use hgmis_algorithms::{Frame, ShardId};
use hgmis_proto::{
    PIECE_BYTES,
    fleet::{FramePiece, LinkMessage, ParcelPiece, link_message::Kind},
};

/// The most that a frame's address and length add to a message.
const ADDRESS_BYTES: usize = 16;

/// The frames, by the shards that they are from and for.
#[derive(Default)]
pub struct Parcel(BTreeMap<(ShardId, ShardId), Frame>);

impl Parcel {
    pub fn insert(&mut self, from: ShardId, to: ShardId, frame: Frame) {
        self.0.insert((from, to), frame);
    }

    /// Adds `piece` to the end of its frame.
    pub fn append(&mut self, piece: &FramePiece) -> Result<(), &'static str> {
        let frame = self.0.entry((ShardId(piece.from), ShardId(piece.to))).or_default();
        frame.try_reserve(piece.data.len()).map_err(|_| "its frame does not fit in memory")?;
        frame.extend_from_slice(&piece.data);
        Ok(())
    }

    /// The length of all frames together.
    pub fn bytes(&self) -> usize {
        self.0.values().map(Vec::len).sum()
    }

    pub fn into_frames(self) -> impl Iterator<Item = ((ShardId, ShardId), Frame)> {
        self.0.into_iter()
    }

    /// At least one piece, and only one unless the parcel is large. They point into the frames.
    pub fn into_pieces(self) -> impl Iterator<Item = LinkMessage> {
        let mut frames = self.into_frames().map(|(ends, f)| (ends, Bytes::from(f))).peekable();
        let mut more = true;
        iter::from_fn(move || {
            more.then(|| {
                let (mut pieces, mut room) = (Vec::new(), PIECE_BYTES);
                while room > 0
                    && let Some(((from, to), rest)) = frames.peek_mut()
                {
                    let data = rest.split_to(rest.len().min(room));
                    room = room.saturating_sub(data.len() + ADDRESS_BYTES);
                    pieces.push(FramePiece { from: from.0, to: to.0, data });
                    frames.next_if(|(_, rest)| rest.is_empty());
                }
                more = frames.peek().is_some();
                LinkMessage { kind: Some(Kind::Piece(ParcelPiece { frames: pieces, more })) }
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Sends frames of these `lengths`, and returns the number of pieces.
    fn pieces(lengths: &[usize]) -> usize {
        let (mut sent, mut arrived, mut ends) = (Parcel::default(), Parcel::default(), Vec::new());
        for (at, &length) in (0..).zip(lengths) {
            let frame = (0..length).map(|byte| (byte % 251) as u8).collect();
            sent.insert(ShardId(at / 300), ShardId(at % 300), frame);
        }
        for message in Parcel(sent.0.clone()).into_pieces() {
            let Some(Kind::Piece(piece)) = message.kind else { panic!("{message:?}") };
            piece.frames.iter().for_each(|frame| arrived.append(frame).unwrap());
            ends.push(!piece.more);
        }
        assert!(sent.0 == arrived.0);
        assert_eq!(ends.iter().position(|&is_last| is_last), Some(ends.len() - 1));
        ends.len()
    }

    #[test]
    fn only_a_large_parcel_goes_in_pieces() {
        assert_eq!([&[][..], &[5; 1000], &[PIECE_BYTES]].map(pieces), [1; 3]);
        assert_eq!(pieces(&[7, 2 * PIECE_BYTES, 9]), 3);
        assert_eq!(pieces(&[1; 40_000]), 3);
    }
}
