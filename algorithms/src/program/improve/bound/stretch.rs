//! A *stretch* of primal-dual steps (PDHG), reflected and drawn back to where it began (Halpern).
//!
//! In a step, each vertex moves its share along its profit and tells its hyperedges. Each of those
//! moves its price along its overload, and answers. A vertex whose profit is far from 0 sits the
//! stretch out. In a cover that is nearly all of them, which makes steps both cheaper and longer.

use super::peers::Peers;
use super::relaxation::{Holding, Problem, Relaxation, WHOLE_SHARE};
use crate::runtime::flat::{Bits, Id, Rows, Table, id};
use crate::{Error, Vote};

/// All weight together, as the whole number in which hyperedges answer.
const ALL_WEIGHT: f64 = (1u64 << 52) as f64;
/// A profit may come to 0 if it is within so many drifts, plus this share of the weight.
const DRIFTS: f64 = 2.0;
const NEAR: f64 = 0.02;
/// What hyperedges are told of a vertex that sits out, with a share of 0 or 1, or that takes part.
const OUT: i64 = 0;
const IN: i64 = 1;
const MOVING: i64 = 2;

id! {
    /// A hyperedge that takes part in a stretch.
    Row
}

/// A vertex or a hyperedge that takes part.
struct Mover<I> {
    id: I,
    /// Its share or its price.
    value: f64,
    step: f64,
    /// Its weight, or the room that those who sit out leave it.
    target: f64,
}

impl<H: Id, M: Id> Relaxation<'_, H, M> {
    /// Takes `length` steps, or fewer if the budget ends. False if it allowed none.
    pub fn advance(&mut self, length: usize, peers: &mut impl Peers<M>) -> Result<bool, Error> {
        if !peers.affords(2 * self.problem.pins.entries().len())? {
            return Ok(false);
        }
        let (moving, mut vertices) = self.moving_vertices(peers)?;
        let (pins, mut hyperedges) = self.moving_hyperedges(&moving);
        let Self { problem, holdings, prices, told, .. } = self;
        let unit = ALL_WEIGHT / problem.total.max(1) as f64;
        let mut charges = Table::<M, u64>::new(told.values().len());
        vertices.iter().for_each(|v| charges[v.id] = (holdings[v.id].charge * unit) as u64);

        let work = pins.entries().len() + 4 * (vertices.len() + hyperedges.len());
        let per_unit = 1.0 / unit;
        for step in 1..=length {
            let is_last = step == length || !peers.affords(work)?;
            let pull = 1.0 / (step + 1) as f64;
            let onward = |next: f64, reflected: f64, first: f64| match is_last {
                true => next,
                false => reflected + pull * (first - reflected),
            };
            for Mover { id, value, step, target } in &mut vertices {
                let charge = charges[*id] as i64 as f64 * per_unit;
                let next = (*value + *step * (*target - charge)).clamp(0.0, 1.0);
                let reflected = 2.0 * next - *value;
                told[*id] = (reflected * WHOLE_SHARE) as i64;
                *value = onward(next, reflected, holdings[*id].share);
            }
            peers.tell(&moving, told)?;
            moving.for_each(|mirror| charges[mirror] = 0);
            for (Mover { id, value, step, target }, (_, row)) in
                hyperedges.iter_mut().zip(pins.iter())
            {
                let load = row.iter().fold(0i64, |load, &mirror| load.wrapping_add(told[mirror]));
                let next = (*value + *step * (load as f64 / WHOLE_SHARE - *target)).max(0.0);
                *value = onward(next, 2.0 * next - *value, prices[*id]);
                // A reflected price may be negative, so these sums are in two's complement.
                let price = (*value * unit) as i64 as u64;
                if price != 0 {
                    row.iter()
                        .for_each(|&mirror| charges[mirror] = charges[mirror].wrapping_add(price));
                }
            }
            peers.answer(&moving, &mut charges, u64::wrapping_add)?;
            if is_last {
                break;
            }
        }

        // The next stretch's steps are balanced by how far each side has come in this one.
        let shares_moved = distance(&vertices, |vertex| holdings[vertex].share, peers)?;
        let prices_moved = distance(&hyperedges, |hyperedge| prices[hyperedge], peers)?;
        vertices.iter().for_each(|vertex| holdings[vertex.id].share = vertex.value);
        hyperedges.iter().for_each(|hyperedge| prices[hyperedge.id] = hyperedge.value);
        if shares_moved > 0.0 && prices_moved > 0.0 {
            self.balance *= (prices_moved / shares_moved).sqrt().clamp(0.25, 4.0);
        }
        Ok(true)
    }

    /// A whole step. Returns the mirrors that take part, and the owned vertices among them.
    fn moving_vertices(
        &mut self,
        peers: &mut impl Peers<M>,
    ) -> Result<(Bits<M>, Vec<Mover<M>>), Error> {
        let (Problem { weights, owned, .. }, mut vertices) = (&self.problem, Vec::new());
        owned.for_each(|id| {
            let Holding { share, charge, drift, degree } = self.holdings[id];
            let weight = weights[id] as f64;
            let reach = DRIFTS * f64::from(drift) + NEAR * weight;
            self.told[id] = match weight - charge {
                profit if profit > reach && share == 1.0 => IN,
                profit if profit < -reach && share == 0.0 => OUT,
                _ => {
                    let step = 1.0 / (self.balance * f64::from(degree));
                    vertices.push(Mover { id, value: share, step, target: weight });
                    MOVING
                }
            };
        });
        let mirrors = weights.values().len();
        peers.tell(owned, &mut self.told)?;
        peers.answer(&Bits::none(mirrors), &mut Table::new(mirrors), u64::max)?;
        Ok((Bits::all(mirrors).filter(|mirror: M| self.told[mirror] == MOVING), vertices))
    }

    /// The hyperedges that have a price or may get one, with their `moving` vertices.
    fn moving_hyperedges(&self, moving: &Bits<M>) -> (Rows<Row, M>, Vec<Mover<H>>) {
        let (Problem { pins, room, .. }, mut hyperedges) = (&self.problem, Vec::new());
        let rows = pins.select(&Bits::all(pins.len()), moving, pins.entries().len(), |id, size| {
            let held = pins.row(id).iter().filter(|&&mirror| self.told[mirror] == IN).count();
            let (value, target) = (self.prices[id], f64::from(room[id]) - held as f64);
            let takes_part = value > 0.0 || f64::from(size) > target;
            if takes_part {
                let step = self.balance / f64::from(size.max(1));
                hyperedges.push(Mover { id, value, step, target });
            }
            takes_part
        });
        (rows, hyperedges)
    }
}

/// Two rounds. Returns how far all shards' `movers` are from their `first` values, by their steps.
fn distance<I: Id, M>(
    movers: &[Mover<I>],
    first: impl Fn(I) -> f64,
    peers: &mut impl Peers<M>,
) -> Result<f64, Error> {
    const LARGEST: f64 = (1u64 << 24) as f64;
    let square = |mover: &Mover<I>| {
        let moved = mover.value - first(mover.id);
        moved * moved / mover.step
    };
    let largest = movers.iter().map(square).fold(0.0, f64::max);
    let unit = f64::from_bits(peers.vote(Vote::max(largest.to_bits()))?.max) / LARGEST;
    let sum = movers.iter().map(|mover| (square(mover) / unit) as u64).fold(0, u64::saturating_add);
    Ok((peers.vote(Vote { sum, max: 0 })?.sum as f64 * unit).sqrt())
}
