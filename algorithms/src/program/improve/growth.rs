//! Grows one region for each shard, breadth first from random seeds.
//!
//! Each owner gives each region the same quota of its vertices, counted in the bytes that they will
//! take on their host. So no region outgrows its host, and nothing needs summing across shards.

use crate::runtime::flat::{Bits, Id, Table};
use crate::runtime::search::{Allowance, Dice};
use crate::runtime::shard::{Held, Mirror, Owned, Rounds};
use crate::{Error, ShardId, Vote};

/// The most levels of growth.
const LEVELS: u64 = 32;
/// After so many, a round of its own asks whether the search must end.
const LEVELS_PER_TICK: u64 = 4;

/// A hyperedge leads to at most so many of its vertices, lest one large one fill a region.
const MAX_NEIGHBORS: usize = 64;

/// The regions of one pass. Vertices that are in none are frozen.
pub(super) struct Regions {
    /// The shard that hosts each vertex's region.
    pub of_vertex: Table<Owned, Option<ShardId>>,
    pub of_mirror: Table<Mirror, Option<ShardId>>,
    /// The hyperedges that have a vertex in a region.
    pub touched: Bits<Held>,
}

/// Grows regions to which this shard gives `quota` bytes each. Returns `None` if the search must
/// end first.
pub(super) fn grow(
    rounds: &mut Rounds,
    bytes: &Table<Owned, u64>,
    quota: u64,
    dice: &mut Dice,
    allowance: &mut Allowance,
) -> Result<Option<Regions>, Error> {
    let shard = rounds.shard;
    let mut claims = Claims {
        bytes,
        hosts: vec![None; shard.owned_count()].into(),
        frontier: shard.no_owned(),
        left: vec![quota; shard.job.shards as usize],
        gained: vec![0; shard.job.shards as usize],
    };
    let mut of_mirror = Table::from(vec![None; shard.mirror_count()]);
    let mut touched = Bits::none(shard.pins.len());
    let mut offers = Table::<Mirror, u32>::new(shard.mirror_count());

    for level in 1..=LEVELS {
        // These least gains sum to the quota. Where neighborhoods grow fast, few seeds are needed.
        claims.plant(3 * level * level * quota / LEVELS.pow(3), dice);

        let host = |vertex| claims.hosts[vertex].map_or(0, |host| host.0);
        let told = rounds.tell(Vote::sum(claims.frontier.len()), &claims.frontier, host)?;
        let mut offered = shard.no_mirrors();
        told.for_each(|mirror, host: u32| {
            of_mirror[mirror] = (host < shard.job.shards).then_some(ShardId(host));
            for &hyperedge in shard.incidence().row(mirror) {
                if !touched.contains(hyperedge) {
                    touched.insert(hyperedge);
                    for neighbor in dice.rotate(shard.pins.row(hyperedge)).take(MAX_NEIGHBORS) {
                        offers[neighbor] = host;
                        offered.insert_if(neighbor, of_mirror[neighbor].is_none());
                    }
                }
            }
        });
        let answers = rounds.answer(&offered, |mirror| offers[mirror])?;
        if level % LEVELS_PER_TICK == 0 {
            allowance.tick(&mut rounds.wire, false)?;
        }
        if allowance.is_spent() {
            return Ok(None);
        }
        if level == LEVELS || answers.vote.sum == 0 {
            break;
        }

        let mut invited = Vec::new();
        answers.for_each(|vertex, host| invited.push((vertex, ShardId(host))));
        claims.frontier.clear();
        claims.gained.fill(0);
        dice.rotate(&invited).for_each(|(vertex, host)| _ = claims.claim(vertex, host));
    }
    Ok(Some(Regions { of_vertex: claims.hosts, of_mirror, touched }))
}

/// The regions' claims on this shard's vertices.
struct Claims<'a> {
    bytes: &'a Table<Owned, u64>,
    hosts: Table<Owned, Option<ShardId>>,
    /// The vertices claimed in this level.
    frontier: Bits<Owned>,
    /// For each region: what is left of its quota, and the bytes that it has gained in this level.
    left: Vec<u64>,
    gained: Vec<u64>,
}

impl Claims<'_> {
    /// Gives `vertex` to the region of `host`, if it is free and fits.
    fn claim(&mut self, vertex: Owned, host: ShardId) -> bool {
        let bytes = self.bytes[vertex];
        let fits = self.left.get(host.index()).is_some_and(|&left| bytes <= left);
        if !fits || self.hosts[vertex].is_some() {
            return false;
        }
        self.hosts[vertex] = Some(host);
        self.frontier.insert(vertex);
        self.left[host.index()] -= bytes;
        self.gained[host.index()] += bytes;
        true
    }

    /// Gives random vertices to each region until it has gained more than `least` in this level.
    fn plant(&mut self, least: u64, dice: &mut Dice) {
        const MISSES: usize = 16;
        let owned = self.bytes.values().len();
        for host in (0..self.left.len() as u32).map(ShardId).filter(|_| owned > 0) {
            while self.gained[host.index()] <= least
                && (0..MISSES).any(|_| self.claim(Owned::new(dice.below(owned)), host))
            {
            }
        }
    }
}
