//! Annealing of a hypergraph that stays spread over the shards.
//!
//! Vertices fall into random *classes*. In each step, hyperedges tell one class what its moves would
//! cost, and all of it moves at once. Two moves that clash only overfill a hyperedge for a while.

use hgmis_hypergraph::VertexId;

use super::heat::{Cooling, TOLERANCE_BITS, penalty, rounded, tolerances};
use crate::program::improve::complete::complete;
use crate::program::improve::score::{Score, weigh};
use crate::runtime::flat::{Bits, Id, Rows, Table, id};
use crate::runtime::gather::mirror_ids;
use crate::runtime::random::{Draws, Purpose};
use crate::runtime::search::Allowance;
use crate::runtime::shard::{Held, Mirror, Owned, Rounds};
use crate::{Budget, Error, Vote};

/// With fewer, so many moves clash that a run never cools.
const CLASSES: u64 = 64;
/// The sweeps of the first run.
const FIRST_SWEEPS: u64 = 12;
/// The share of the budget by which annealing ends. Regions suit weights better.
const DEADLINE: f64 = 0.9;
const WEIGHTED_DEADLINE: f64 = 0.4;
/// A sweep counts as one step for so many vertices, and as so many for each of its rounds.
const VERTICES_PER_STEP: u32 = 8;
const STEPS_PER_ROUND: u64 = 8;
/// One vertex in so many misses its turn, or two of one class could move to and fro for ever.
const HESITATION: u64 = 8;

id! {
    /// A mirror's place in its class.
    Place
}

struct Class {
    owned: Bits<Owned>,
    mirrors: Bits<Mirror>,
    incidence: Rows<Place, Held>,
}

struct Run {
    classes: Vec<Class>,
    weights: Table<Mirror, i32>,
    members: Bits<Mirror>,
    /// Each one's threshold minus its members, and its penalty.
    hyperedges: Table<Held, (i32, i32)>,
    /// What each mirror's hyperedges charge for it to be in the set.
    charges: Table<Mirror, i32>,
    /// The vertices whose hyperedges have yet to hear of their moves.
    moved: Bits<Owned>,
}

/// Makes longer and longer runs while they gain. Returns an independent set that is no lighter than
/// `members`, and the steps that this shard counts.
pub(crate) fn improve(
    rounds: &mut Rounds,
    mut members: Bits<Owned>,
    allowance: &mut Allowance,
    score: &mut Score,
) -> Result<(Bits<Owned>, u64), Error> {
    let (shard, job) = (rounds.shard, rounds.shard.job);
    let steps_per_sweep = u64::from(job.vertices / VERTICES_PER_STEP) + CLASSES * STEPS_PER_ROUND;
    let first_run = FIRST_SWEEPS * steps_per_sweep;
    if score.ends(allowance)
        || matches!(allowance.budget(), Budget::Steps(steps) if steps < first_run)
    {
        return Ok((members, 0));
    }
    let deadline = if job.options.weighted { WEIGHTED_DEADLINE } else { DEADLINE };
    let mut run = Run::new(rounds, &members, score.standing().total)?;
    let mut now = agreed_share(rounds, allowance)?;
    let (mut next, mut all_sweeps, mut steps) =
        (Cooling::first(FIRST_SWEEPS as f64, now, deadline), 0, 0);

    while let Some(cooling) = next.filter(|_| !score.ends(allowance)) {
        let mut sweeps = 0;
        while cooling.progress(sweeps, now) < 1.0 && !allowance.is_spent() {
            let draws = Draws::new(job.options.seed, Purpose::Annealing, 1 + all_sweeps + sweeps);
            run.sweep(rounds, &tolerances(cooling.progress(sweeps + 1, now).min(1.0)), draws)?;
            steps += allowance.grant_steps(1, steps_per_sweep)[0].min(steps_per_sweep);
            (sweeps, now) = (sweeps + 1, agreed_share(rounds, allowance)?);
        }
        all_sweeps += sweeps;
        let found = run.independent_set(rounds)?;
        let found = complete(rounds, found)?;
        if weigh(rounds, &found)? <= score.standing().best {
            break;
        }
        members = found;
        score.update(rounds, allowance, &members)?;
        now = agreed_share(rounds, allowance)?;
        next = cooling.next(now);
    }
    Ok((members, if shard.id.0 == 0 { steps } else { 0 }))
}

/// Two rounds. Returns the share of the budget that is spent, by the most advanced watch.
fn agreed_share(rounds: &mut Rounds, allowance: &mut Allowance) -> Result<f64, Error> {
    allowance.tick(&mut rounds.wire, false)?;
    let share = allowance.gauge().share(allowance.granted());
    // The bits of a positive float are in the order of its value.
    Ok(f64::from_bits(rounds.wire.vote(Vote::max(share.to_bits()))?.vote.max))
}

impl Run {
    /// Two steps. All vertices together weigh `total`.
    fn new(rounds: &mut Rounds, members: &Bits<Owned>, total: u64) -> Result<Self, Error> {
        let (shard, job) = (rounds.shard, rounds.shard.job);
        let (ids, draws) =
            (mirror_ids(rounds)?, Draws::new(job.options.seed, Purpose::Annealing, 0));
        let (incidence, all_held) = (shard.incidence(), Bits::all(shard.pins.len()));
        let class = |class| {
            let is_in = |vertex: VertexId| draws.bits(vertex) % CLASSES == class;
            let mirrors = Bits::all(shard.mirror_count()).filter(|mirror| is_in(ids[mirror]));
            let pins = incidence.entries().len() / CLASSES as usize;
            let incidence = incidence.select(&mirrors, &all_held, pins + pins / 8, |_, _| true);
            Class { owned: shard.owned_among(&mirrors), mirrors, incidence }
        };
        let classes = (0..CLASSES).map(class).collect();

        let weight = |vertex| rounded(shard.worth(vertex), job.vertices as usize, total);
        let mut weights = Table::new(shard.mirror_count());
        let told = rounds.tell(Vote::default(), &Bits::all(shard.owned_count()), weight)?;
        told.for_each(|mirror, weight| weights[mirror] = weight);
        rounds.flag(&shard.no_mirrors())?;
        let mut row_weights = Vec::new();
        let hyperedges = Vec::from_iter(shard.pins.iter().map(|(hyperedge, row)| {
            row_weights.clear();
            row_weights.extend(row.iter().map(|&mirror| weights[mirror]));
            let threshold = shard.thresholds[hyperedge].min(row.len() as u32);
            (threshold as i32, penalty(&mut row_weights, threshold))
        }));
        Ok(Self {
            classes,
            weights,
            members: shard.no_mirrors(),
            hyperedges: hyperedges.into(),
            charges: Table::new(shard.mirror_count()),
            moved: members.clone(),
        })
    }

    /// A step for each class.
    fn sweep(
        &mut self,
        rounds: &mut Rounds,
        tolerances: &[i32],
        draws: Draws,
    ) -> Result<(), Error> {
        let shard = rounds.shard;
        for class in 0..self.classes.len() {
            self.tell_moves(rounds)?;
            let Self { classes, weights, members, hyperedges, charges, moved } = self;
            let Class { owned, mirrors, incidence } = &classes[class];
            let mut charged = shard.no_mirrors();
            for (mirror, (_, incident)) in mirrors.iter().zip(incidence.iter()) {
                let own_place = i32::from(members.contains(mirror));
                let charge = incident.iter().fold(0i32, |sum, &hyperedge| {
                    let (slack, penalty) = hyperedges[hyperedge];
                    sum.wrapping_add(penalty * i32::from(slack + own_place <= 0))
                });
                charges[mirror] = charge;
                charged.insert_if(mirror, charge != 0);
            }
            let answers = rounds.answer_others(&charged, |m| charges[m], i32::wrapping_add)?;
            answers.for_each(|vertex, charge| {
                let sum = &mut charges[shard.mirror(vertex)];
                *sum = sum.wrapping_add(charge);
            });
            *moved = owned.filter(|vertex| {
                let (mirror, bits) = (shard.mirror(vertex), draws.bits(shard.vertex(vertex)));
                let gain = weights[mirror].wrapping_sub(charges[mirror]);
                let loss = if members.contains(mirror) { gain } else { gain.wrapping_neg() };
                (loss <= tolerances[(bits >> (64 - TOLERANCE_BITS)) as usize])
                    & (bits % HESITATION != 0)
            });
        }
        Ok(())
    }

    /// Begins a step, in which hyperedges hear of the last moves.
    fn tell_moves(&mut self, rounds: &mut Rounds) -> Result<(), Error> {
        let incidence = rounds.shard.incidence();
        rounds.signal(Vote::default(), &self.moved)?.for_each(|mirror| {
            self.members.toggle(mirror);
            let change = if self.members.contains(mirror) { -1 } else { 1 };
            incidence
                .row(mirror)
                .iter()
                .for_each(|&hyperedge| self.hyperedges[hyperedge].0 += change);
        });
        self.moved.clear();
        Ok(())
    }

    /// A step. Returns the members, but for the lightest ones of each overfull hyperedge.
    fn independent_set(&mut self, rounds: &mut Rounds) -> Result<Bits<Owned>, Error> {
        let shard = rounds.shard;
        self.tell_moves(rounds)?;
        let (mut evicted, mut held) = (shard.no_mirrors(), Vec::new());
        for (hyperedge, row) in shard.pins.iter().filter(|&(e, _)| self.hyperedges[e].0 < 0) {
            held.clear();
            held.extend(row.iter().filter(|&&m| self.members.contains(m) && !evicted.contains(m)));
            held.sort_unstable_by_key(|&mirror: &Mirror| (self.weights[mirror], mirror.index()));
            evicted.insert_each(
                &held[..held.len().saturating_sub(shard.thresholds[hyperedge] as usize)],
            );
        }
        Ok(shard.owned_among(&self.members).without(&rounds.flag(&evicted)?.0))
    }
}
