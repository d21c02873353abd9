//! One shard of a job, and the rounds through which it talks to the others.
//!
//! A shard owns a range of vertices, and holds a run of hyperedges beside mirrors of their
//! vertices. Algorithms keep their own state in [tables](crate::runtime::flat) over [`Owned`], [`Mirror`]
//! and [`Held`], and move it with [`Rounds`].

mod column;
mod gateway;
mod given;
mod load;
mod mail;
mod meter;
pub(crate) mod records;
mod rounds;
mod sums;
mod wire;

use std::cell::OnceCell;
use std::ops::Range;

use hgmis_hypergraph::VertexId;

pub(crate) use given::Marked;
pub(crate) use mail::{End, Mail};
pub(crate) use meter::Meter;
pub(crate) use rounds::Rounds;
pub(crate) use wire::Wire;

use self::gateway::Gateway;
use crate::runtime::flat::{Bits, Id, Rows, Table, id};
use crate::runtime::subset::Subset;
use crate::{Error, Job, ShardId};

id! {
    /// A vertex that this shard owns.
    Owned
}
id! {
    /// A vertex that this shard's hyperedges may touch. Mirrors are in the order of their vertices.
    Mirror
}
id! {
    /// A hyperedge that this shard holds.
    Held
}

/// What a shard knows of the hypergraph. It does not change during a job.
pub(crate) struct Shard<'a> {
    pub job: &'a Job,
    pub id: ShardId,
    /// The vertices of each hyperedge.
    pub pins: Rows<Held, Mirror>,
    pub thresholds: Table<Held, u32>,
    pub weights: Option<Table<Owned, u64>>,
    pub marked: Marked,
    pub job_has: Marking,
    /// The hyperedge over all vertices that stands for `--at-most`, on the shard that holds it.
    pub at_most: Option<Held>,
    /// The bytes of memory that it may use.
    pub memory: u64,
    owned: Range<u32>,
    mirror_count: usize,
    first_own_mirror: usize,
    /// The shards whose vertices it mirrors, ascending, each with those mirrors.
    owners: Vec<(ShardId, Range<usize>)>,
    /// The shards that mirror its vertices, ascending, each with those vertices. Frames between the
    /// two address a vertex by its rank. A [`Gateway`] stands for all the shards of its node.
    holders: Vec<(ShardId, Subset<Owned>)>,
    gateway: Option<Gateway>,
    incidence: OnceCell<Rows<Mirror, Held>>,
}

/// Which kinds of marks any shard of the job has.
#[derive(Clone, Copy)]
pub(crate) struct Marking {
    /// Included or excluded vertices.
    pub rules: bool,
    pub start: bool,
}

/// What `shards`, which ascend, have for `shard`. One that is not among them has no frame to send.
#[inline]
fn find<T>(shards: &[(ShardId, T)], shard: ShardId) -> Result<&T, Error> {
    let at = shards.binary_search_by_key(&shard, |(shard, _)| *shard);
    at.map(|at| &shards[at].1).map_err(|_| Error::Malformed("frame"))
}

impl Shard<'_> {
    pub fn owned_count(&self) -> usize {
        self.owned.len()
    }

    pub fn mirror_count(&self) -> usize {
        self.mirror_count
    }

    pub fn no_owned(&self) -> Bits<Owned> {
        Bits::none(self.owned_count())
    }

    pub fn no_mirrors(&self) -> Bits<Mirror> {
        Bits::none(self.mirror_count())
    }

    /// The number of `vertex` in the whole hypergraph.
    #[inline]
    pub fn vertex(&self, vertex: Owned) -> VertexId {
        VertexId(self.owned.start + vertex.index() as u32)
    }

    /// What `vertex` counts for in a search: its weight if the job is weighted, and else 1.
    #[inline]
    pub fn worth(&self, vertex: Owned) -> u64 {
        let weights = self.weights.as_ref().filter(|_| self.job.options.weighted);
        weights.map_or(1, |weights| weights[vertex])
    }

    /// A shard mirrors all its own vertices.
    #[inline]
    pub fn mirror(&self, vertex: Owned) -> Mirror {
        Mirror::new(self.first_own_mirror + vertex.index())
    }

    /// Whether `mirror` is that of an owned vertex.
    pub fn owns(&self, mirror: Mirror) -> bool {
        mirror.index().wrapping_sub(self.first_own_mirror) < self.owned_count()
    }

    /// The mirrors of `vertices`.
    pub fn own_mirrors(&self, vertices: &Bits<Owned>) -> Bits<Mirror> {
        let mut mirrors = self.no_mirrors();
        mirrors.add_slice(self.first_own_mirror, vertices);
        mirrors
    }

    /// The owned vertices whose own mirrors are among `mirrors`.
    pub fn owned_among(&self, mirrors: &Bits<Mirror>) -> Bits<Owned> {
        mirrors.slice(self.first_own_mirror..self.first_own_mirror + self.owned_count())
    }

    /// The hyperedges at each mirror. They are built on first use, since `greedy` needs none.
    pub fn incidence(&self) -> &Rows<Mirror, Held> {
        self.incidence.get_or_init(|| self.pins.transpose(self.mirror_count()))
    }
}
