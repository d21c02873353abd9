//! Lets a value cross between two nodes once, however many of their shards mirror its vertex.
//!
//! The shards of one node are *siblings*. For each owner on another node, one of them is the
//! *gateway*, and the owner takes it for a shard that mirrors what any of them does. The gateway
//! hands the owner's values on, and folds the siblings' answers. That adds a hop within the node.

use std::collections::BTreeMap;
use std::ops::Range;

use bytemuck::Pod;

use super::column::{self, Column, Place};
use super::{Wire, find, records};
use crate::runtime::flat::{Bits, Ranks};
use crate::runtime::subset::Subset;
use crate::{Error, Frame, Frames, Job, ShardId};

/// One shard's part in the traffic between its node and the owners on other nodes.
#[derive(Clone)]
pub(super) struct Gateway {
    siblings: Range<u32>,
    /// The owners whose gateway this shard is, ascending.
    routes: Vec<(ShardId, Route)>,
}

/// One owner's vertices that any sibling mirrors. Their ranks are the places in its columns.
#[derive(Clone)]
struct Route {
    places: usize,
    /// The places that each sibling mirrors, in the order of the siblings.
    siblings: Vec<(ShardId, Subset<Place>)>,
}

/// For each owner, the frames that siblings have about it.
type ByOwner = BTreeMap<ShardId, Vec<(ShardId, Frame)>>;

impl Gateway {
    /// Takes the `frames` that tell each owner which of its vertices this shard mirrors. Returns
    /// those that it sends in their place.
    pub fn open(
        job: &Job,
        siblings: Range<u32>,
        wire: &mut Wire,
        frames: Frames,
    ) -> Result<(Self, Frames), Error> {
        let mut gateway = Self { siblings, routes: Vec::new() };
        let (mut frames, by_owner) = gateway.hand_in(wire, frames)?;
        for (owner, lists) in by_owner {
            let owned = job.owned_by(owner).len();
            let (mut any, mut each) = (Bits::<Place>::none(owned), Vec::new());
            for (sibling, list) in lists {
                let mirrored = Column::<()>::new(list, owned)?.places(owned);
                any.add(&mirrored);
                each.push((sibling, mirrored));
            }
            frames.push((owner, column::to_frame(&any, |_| ())));
            let any = Ranks::new(any);
            let places = any.len();
            let siblings = each.iter().map(|(s, its)| (*s, Subset::new(any.ranks_of(its), places)));
            gateway.routes.push((owner, Route { places, siblings: siblings.collect() }));
        }
        Ok((gateway, frames.into_iter().collect()))
    }

    /// Takes the `frames` in which owners have told this shard values. Returns the frames that they
    /// would have sent it without gateways.
    pub fn hand_on<V: Pod>(&self, wire: &mut Wire, frames: Frames) -> Result<Frames, Error> {
        let (mut told, mut bundles) = (Vec::new(), Frames::default());
        for (owner, frame) in frames {
            if self.siblings.contains(&owner.0) {
                told.push((owner, frame));
                continue;
            }
            let pack = |sibling, frame: &[u8]| bundle(owner, frame, bundles.entry(sibling));
            find(&self.routes, owner)?.split::<V>(frame, pack)?;
        }
        for (_, bundle) in wire.among_siblings(bundles)? {
            told.extend(unbundle(&bundle)?);
        }
        Ok(told.into_iter().collect())
    }

    /// Takes the `frames` in which this shard answers owners. Returns those that it sends in their
    /// place. Without a way to `fold` them, the siblings' answers follow one another.
    pub fn collect<A: Pod>(
        &self,
        wire: &mut Wire,
        frames: Frames,
        fold: Option<impl Fn(A, A) -> A>,
    ) -> Result<Frames, Error> {
        let (mut frames, by_owner) = self.hand_in(wire, frames)?;
        for (owner, answers) in by_owner {
            let route = find(&self.routes, owner)?;
            let read = |(sibling, frame)| {
                let mirrored = find(&route.siblings, sibling)?;
                Ok((mirrored, Column::<A>::new(frame, mirrored.len())?))
            };
            let answers = answers.into_iter().map(read).collect::<Result<Vec<_>, Error>>()?;
            match &fold {
                Some(fold) => frames.push((owner, route.join(&answers, fold))),
                None => {
                    frames.extend(answers.chunks(1).map(|one| (owner, route.join(one, |a, _| a))));
                }
            }
        }
        Ok(frames.into_iter().collect())
    }

    /// Hands the `frames` for owners on other nodes to their gateways. Returns the rest of them, and
    /// what this gateway got.
    fn hand_in(
        &self,
        wire: &mut Wire,
        frames: Frames,
    ) -> Result<(Vec<(ShardId, Frame)>, ByOwner), Error> {
        let (mut rest, mut bundles) = (Vec::new(), Frames::default());
        for (owner, frame) in frames {
            let gateway = ShardId(self.siblings.start + owner.0 % self.siblings.len() as u32);
            match self.siblings.contains(&owner.0) {
                true => rest.push((owner, frame)),
                false => bundle(owner, &frame, bundles.entry(gateway)),
            }
        }
        let mut by_owner = ByOwner::new();
        for (sibling, bundle) in wire.among_siblings(bundles)? {
            for (owner, frame) in unbundle(&bundle)? {
                by_owner.entry(owner).or_default().push((sibling, frame));
            }
        }
        Ok((rest, by_owner))
    }
}

impl Route {
    /// Cuts each sibling's column out of the owner's `frame`.
    fn split<V: Pod>(
        &self,
        frame: Frame,
        mut hand_on: impl FnMut(ShardId, &[u8]),
    ) -> Result<(), Error> {
        let column = Column::<V>::new(frame, self.places)?;
        let mut told = None;
        for (sibling, mirrored) in &self.siblings {
            if let Subset::All(_) = mirrored {
                hand_on(*sibling, column.frame());
                continue;
            }
            let told = told.get_or_insert_with(|| Ranks::new(column.places(self.places)));
            let value = |place| column.value(told.rank(place));
            hand_on(*sibling, &column::among(mirrored, told.members(), value));
        }
        Ok(())
    }

    /// One column of all the siblings' `answers`, each after the places that its sibling mirrors.
    fn join<A: Pod>(
        &self,
        answers: &[(&Subset<Place>, Column<A>)],
        fold: impl Fn(A, A) -> A,
    ) -> Frame {
        let mut places = Bits::none(self.places);
        answers.iter().for_each(|(mirrored, column)| column.add_members(mirrored, &mut places));
        if size_of::<A>() == 0 {
            return column::to_frame(&places, |_| ());
        }
        let places = Ranks::new(places);
        let (mut values, mut filled) = (vec![A::zeroed(); places.len()], Bits::none(places.len()));
        for (mirrored, column) in answers {
            column.for_each(|rank, answer| {
                let at = places.rank(mirrored.member(rank));
                values[at] = if filled.contains(at) { fold(values[at], answer) } else { answer };
                filled.insert(at);
            });
        }
        let mut values = values.into_iter();
        column::to_frame(places.members(), |_| values.next().unwrap_or_else(A::zeroed))
    }
}

/// Adds a `frame` from or for `owner` to those that go to one sibling.
fn bundle(owner: ShardId, frame: &[u8], bundle: &mut Frame) {
    if !frame.is_empty() {
        records::push(&[owner.index(), frame.len()], bundle);
        bundle.extend_from_slice(frame);
    }
}

fn unbundle(mut bundle: &[u8]) -> Result<Vec<(ShardId, Frame)>, Error> {
    let mut frames = Vec::new();
    while let Some([owner, length]) = records::take::<[usize; 2]>(&mut bundle) {
        let frame = bundle.split_off(..length).ok_or(Error::Malformed("frame"))?;
        frames.push((ShardId(owner as u32), frame.to_vec()));
    }
    Ok(frames)
}
