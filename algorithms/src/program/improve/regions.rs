//! The search of a hypergraph that is too large for one shard, a region at a time.
//!
//! In each *pass*, every shard decides one region anew, with all other vertices frozen: it searches
//! the region's residual hypergraph (Lemma 2). Regions that meet in a hyperedge divide its slack
//! between them, so whatever they decide together is independent. Each pass has new regions.

use std::time::Duration;

use hgmis_hypergraph::VertexId;

use super::growth::{Regions, grow};
use super::kernel::Kernel;
use super::score::Score;
use super::search::Search;
use super::{Effort, search_bytes};
use crate::runtime::degrees::Degrees;
use crate::runtime::flat::{Bits, Id, Table};
use crate::runtime::gather::{Shipment, Vertex, mirror_ids};
use crate::runtime::random::{Draws, Purpose};
use crate::runtime::search::{Allowance, Dice};
use crate::runtime::shard::{Mirror, Owned, Rounds};
use crate::{Budget, Error, Job, Vote};

/// Beyond so many steps for each vertex of its kernel, a region gains less than a new one would.
const STEPS_PER_VERTEX: u64 = 20;
/// A pass counts for at least so many steps, so that every budget ends.
const LEAST_STEPS: u64 = 200;
/// Passes are short enough for the budget to bring each vertex into so many regions.
const VISITS: f64 = 4.0;
/// The time that stands for a step under a budget in time.
const STEP_NANOSECONDS: u64 = 1500;

/// Returns an independent set that is no lighter than `members`. In no region do the vertices'
/// `bytes` sum to more than `capacity`.
pub(super) fn improve(
    rounds: &mut Rounds,
    mut members: Bits<Owned>,
    bytes: &Table<Owned, u64>,
    capacity: u64,
    allowance: &mut Allowance,
    score: &mut Score,
) -> Result<(Bits<Owned>, Effort), Error> {
    let (shard, job) = (rounds.shard, rounds.shard.job);
    if score.ends(allowance) {
        return Ok((members, Effort::default()));
    }
    let ids = mirror_ids(rounds)?;
    let shards = u64::from(job.shards);
    let quota = capacity.min(bytes.values().iter().sum()) / shards;
    let most_steps = most_steps_per_pass(job, capacity, allowance.budget());

    let mut effort = Effort::default();
    while !score.ends(allowance) {
        let turn = effort.region_passes * shards + u64::from(shard.id.0);
        let mut dice = Dice::new(Draws::new(job.options.seed, Purpose::Regions, turn));
        let Some(regions) = grow(rounds, bytes, quota, &mut dice, allowance)? else { break };
        let (part, guests) = ship(rounds, &regions, &members, &ids, &mut dice)?.gather(rounds)?;

        let (wire, weight) = (&mut rounds.wire, part.weight_of(&guests.members));
        let kernel = allowance
            .side_by_side(wire, Duration::MAX, |p| Kernel::of(part, &guests.members, p))?;
        let size = kernel.as_ref().map_or(0, |kernel| kernel.part.vertex_count() as u64);
        let largest = wire.vote(Vote::max(size))?.vote.max;
        let steps = largest.saturating_mul(STEPS_PER_VERTEX).min(most_steps).max(LEAST_STEPS);
        let time = Duration::from_nanos(steps.saturating_mul(STEP_NANOSECONDS));
        let steps = allowance.grant_steps(job.shards as usize, steps)[shard.id.index()];
        let found = allowance.side_by_side(wire, time, |pace| {
            let kernel = kernel.ok()?;
            let mut search = Search::new(&kernel.part, &kernel.start, Vertex::new(0), dice);
            effort.steps += search.run(if size > 0 { steps } else { 0 }, pace);
            search.end_excursion();
            (kernel.lift_weight(search.best_weight()) >= weight).then(|| kernel.lift(search.best()))
        })?;

        members = members.filter(|vertex| regions.of_vertex[vertex].is_none());
        members.add(&guests.send_back(rounds, found.as_ref().unwrap_or(&guests.members))?);
        effort.region_passes += 1;
        score.update(rounds, allowance, &members)?;
    }
    Ok((members, effort))
}

fn most_steps_per_pass(job: &Job, capacity: u64, budget: Budget) -> u64 {
    let shards = f64::from(job.shards);
    let steps_per_shard = match budget {
        Budget::Steps(steps) => steps as f64 / shards,
        Budget::Time(time) => time.as_nanos() as f64 / STEP_NANOSECONDS as f64,
    };
    let all_bytes = search_bytes(job.vertices.into(), job.pins, job.pins, 1) as f64;
    let passes_per_visit = (all_bytes / (capacity as f64 * shards)).max(1.0);
    (steps_per_shard / (VISITS * passes_per_visit)) as u64
}

/// A whole step. Returns the most that each vertex can add to the memory of its region's search.
pub(super) fn vertex_bytes(rounds: &mut Rounds) -> Result<Table<Owned, u64>, Error> {
    let shard = rounds.shard;
    let (everyone, mut degrees) = (Bits::all(shard.owned_count()), Degrees::new(shard));
    rounds.signal(Vote::default(), &shard.no_owned())?;
    degrees.count(rounds, &Bits::all(shard.mirror_count()), shard.pins.entries())?;
    let degrees = everyone.iter().map(|vertex| u64::from(degrees.of(vertex)));
    Ok(Vec::from_iter(degrees.map(|degree| search_bytes(1, degree, degree, 1))).into())
}

/// A whole step. Returns each region's vertices and residual hyperedges, for its host.
fn ship<'a>(
    rounds: &mut Rounds<'a>,
    regions: &Regions,
    members: &Bits<Owned>,
    ids: &Table<Mirror, VertexId>,
    dice: &mut Dice,
) -> Result<Shipment<'a>, Error> {
    let shard = rounds.shard;
    let mut shipment = Shipment::new(shard);
    for vertex in (0..shard.owned_count()).map(Owned::new) {
        if let Some(host) = regions.of_vertex[vertex] {
            shipment.add_vertex(host, vertex, members.contains(vertex));
        }
    }

    let members = rounds.spread(members)?;
    let mut free = Vec::new();
    let outsiders_among =
        |pins: &[(_, Mirror)]| pins.iter().filter(|pin| !members.contains(pin.1)).count() as u64;
    for hyperedge in regions.touched.iter() {
        let row = shard.pins.row(hyperedge);
        let held = row.iter().filter(|&&mirror| members.contains(mirror)).count();
        let slack = u64::from(shard.thresholds[hyperedge]).saturating_sub(held as u64);
        free.clear();
        free.extend(row.iter().filter_map(|&mirror| Some((regions.of_mirror[mirror]?, mirror))));
        let outsiders = outsiders_among(&free);
        if outsiders <= slack {
            continue;
        }

        // A region's share of the slack follows its outsiders, and is rounded at random.
        let rounding = dice.below(outsiders as usize) as u64;
        let (mut served, mut shared) = (0, 0);
        free.sort_unstable();
        for pins in free.chunk_by(|a, b| a.0 == b.0) {
            let wanted = outsiders_among(pins);
            served += wanted;
            let share = (served * slack + rounding) / outsiders - shared;
            shared += share;
            if share < wanted {
                let room = pins.len() as u32 - (wanted - share) as u32;
                shipment.add_hyperedge(pins[0].0, room, pins.iter().map(|pin| ids[pin.1]));
            }
        }
    }
    Ok(shipment)
}
