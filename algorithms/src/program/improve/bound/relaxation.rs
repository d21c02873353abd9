//! The linear relaxation, in which a set holds a *share* of each vertex, from 0 to 1.
//!
//! Shares and prices approach its optimum together, in [stretches](super::stretch). Whatever is
//! summed over hyperedges or shards is a whole number, so their order never matters.

use super::peers::Peers;
use super::{Prices, Scale};
use crate::runtime::flat::{Bits, Id, Rows, Table};
use crate::{Error, Vote};

/// A share of 1, as the whole number that hyperedges are told.
pub(super) const WHOLE_SHARE: f64 = (1u64 << 30) as f64;

/// What is left of a drift after a stretch.
const FADE: f32 = 0.7;

/// The hyperedges `H` that lie on this shard, over the mirrors `M`.
#[derive(Clone)]
pub(super) struct Problem<'a, H, M> {
    pub pins: &'a Rows<H, M>,
    pub room: &'a Table<H, u32>,
    /// Those of the `owned` vertices, whose shares this shard keeps.
    pub weights: &'a Table<M, u64>,
    pub owned: Bits<M>,
    /// The weight of all shards' vertices.
    pub total: u64,
}

/// What the owner of a vertex knows of it.
#[derive(Clone, Copy, Default)]
pub(super) struct Holding {
    pub share: f64,
    pub charge: f64,
    /// How far its charge has lately moved in a stretch.
    pub drift: f32,
    /// Its hyperedges that bind, or 1 if none does.
    pub degree: f32,
}

pub(super) struct Relaxation<'a, H, M> {
    pub problem: Problem<'a, H, M>,
    pub holdings: Table<M, Holding>,
    pub prices: Table<H, f64>,
    /// How far prices step, against shares.
    pub balance: f64,
    /// What each mirror was last told.
    pub told: Table<M, i64>,
}

impl<'a, H: Id, M: Id> Relaxation<'a, H, M> {
    /// Vertices offer an equal part of their weight to each hyperedge of the `least_size` or more.
    /// Its first price is the highest offer that it has no room for.
    pub fn guess(
        problem: Problem<'a, H, M>,
        least_size: usize,
        peers: &mut impl Peers<M>,
    ) -> Result<Self, Error> {
        let Problem { pins, room, weights, ref owned, total } = problem;
        let mirrors = weights.values().len();
        let binding = || {
            pins.iter().filter(|&(hyperedge, row)| {
                row.len() >= least_size.max(room[hyperedge] as usize + 1)
            })
        };
        let (everyone, mut told) = (Bits::all(mirrors), Table::new(mirrors));

        let mut degrees = Table::<M, u64>::new(mirrors);
        binding().for_each(|(_, row)| row.iter().for_each(|&mirror| degrees[mirror] += 1));
        peers.tell(&Bits::none(mirrors), &mut told)?;
        peers.answer(&everyone, &mut degrees, u64::saturating_add)?;
        let degree = |vertex| degrees[vertex].max(1) as f64;
        // The bits of a positive float are in the order of its value.
        owned.for_each(|vertex| {
            told[vertex] = (weights[vertex] as f64 / degree(vertex)).to_bits() as i64;
        });

        peers.tell(owned, &mut told)?;
        let (mut prices, mut offers) = (Table::new(pins.len()), Vec::new());
        let mut shares = Table::<M, u64>::new(mirrors);
        for (hyperedge, row) in binding() {
            offers.clear();
            offers.extend(row.iter().map(|&mirror| told[mirror]));
            let excess = row.len() - room[hyperedge] as usize;
            prices[hyperedge] = f64::from_bits(*offers.select_nth_unstable(excess - 1).1 as u64);
            let share = (WHOLE_SHARE * f64::from(room[hyperedge]) / row.len() as f64) as u64;
            row.iter().for_each(|&mirror| shares[mirror] += share);
        }
        peers.answer(&everyone, &mut shares, u64::saturating_add)?;

        let mut holdings = Table::new(mirrors);
        owned.for_each(|vertex| {
            let share = shares[vertex] as f64 / WHOLE_SHARE / degree(vertex);
            let (drift, degree) = (weights[vertex] as f32, degree(vertex) as f32);
            holdings[vertex] = Holding { share, charge: 0.0, drift, degree };
        });
        let pins = peers.vote(Vote::sum(binding().map(|(_, row)| row.len()).sum()))?.sum;
        let balance = total.max(1) as f64 / pins.max(1) as f64;
        Ok(Self { problem, holdings, prices, balance, told })
    }

    /// Rounds the prices, charges every vertex, and sums the bound. A sum that overflows stays at
    /// its largest value, which can only raise a profit, or put the bound above all weight.
    pub fn settle(&mut self, peers: &mut impl Peers<M>) -> Result<Prices<H, M>, Error> {
        let Problem { pins, room, weights, ref owned, total } = self.problem;
        let (scale, mirrors) = (Scale::of(total), weights.values().len());
        let prices = Vec::from_iter(self.prices.values().iter().map(|&price| scale.price(price)));
        let prices = Table::<H, u64>::from(prices);

        let (mut sum, mut charges) = (0u64, Table::<M, u64>::new(mirrors));
        for (hyperedge, row) in pins.iter().filter(|&(hyperedge, _)| prices[hyperedge] > 0) {
            let price = prices[hyperedge];
            sum = sum.saturating_add(price.saturating_mul(room[hyperedge].into()));
            row.iter().for_each(|&mirror| charges[mirror] = charges[mirror].saturating_add(price));
        }
        peers.tell(&Bits::none(mirrors), &mut self.told)?;
        peers.answer(&Bits::all(mirrors), &mut charges, u64::saturating_add)?;

        owned.for_each(|vertex| {
            sum = sum.saturating_add(scale.weight(weights[vertex]).saturating_sub(charges[vertex]));
            let (holding, charge) = (&mut self.holdings[vertex], scale.roughly(charges[vertex]));
            holding.drift = (holding.drift * FADE).max((charge - holding.charge).abs() as f32);
            holding.charge = charge;
        });
        let sum = peers.vote(Vote { sum, max: 0 })?.sum;
        Ok(Prices { scale, prices, charges, shares: Table::new(0), sum, total })
    }
}
