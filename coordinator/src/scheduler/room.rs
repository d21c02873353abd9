//! Shares the nodes' memory out among jobs.
//!
//! A job may overtake an older one that waits, but only with memory that the older one will not
//! need. So that one starts, at the latest, when the jobs before it have ended.

use crate::plan::{Demand, NodeId, Offer, Share, plan};

/// The fleet's memory, during one pass over the queue from its oldest job on.
pub struct Room<'a> {
    offers: Vec<Offer>,
    /// The offers, with only the memory that the next job may take.
    free: Vec<Offer>,
    /// Each running job's place in the order of submission, and its shares.
    running: Vec<&'a (u64, Vec<Share>)>,
}

impl<'a> Room<'a> {
    pub fn new(offers: Vec<Offer>, running: impl Iterator<Item = &'a (u64, Vec<Share>)>) -> Self {
        let mut room = Self { free: offers.clone(), offers, running: running.collect() };
        for (_, shares) in room.running.clone() {
            room.subtract(shares);
        }
        room
    }

    /// The first of a job's `demands` that the whole fleet could meet, or else the last.
    pub fn most_of(&self, mut demands: Vec<Demand>) -> Option<Demand> {
        let least = demands.pop();
        demands.into_iter().find(|demand| plan(demand, &self.offers).is_ok()).or(least)
    }

    /// The shares of the job at the place `sequence`, if it can start now. If it only lacks memory
    /// that others hold, that memory is set aside for it.
    pub fn take(&mut self, demand: &Demand, sequence: u64) -> Option<Vec<Share>> {
        let alone = plan(demand, &self.offers).ok()?;
        let fits = |offer: &Offer| bytes_on(offer.node, &alone) <= offer.memory;
        // What a job gathers can decide its set, so it never makes do with less because of others.
        let will_do = |shares: &Vec<Share>| {
            shares.len() >= demand.nodes.min(alone.len()) && shares.iter().all(|share| share.ample)
        };
        let shares = match self.free.iter().all(fits) {
            true => Some(alone.clone()),
            false => plan(demand, &self.free).ok().filter(will_do),
        };
        match &shares {
            Some(shares) => self.subtract(shares),
            None => self.set_aside(&alone, sequence),
        }
        shares
    }

    fn subtract(&mut self, shares: &[Share]) {
        for free in &mut self.free {
            free.memory = free.memory.saturating_sub(bytes_on(free.node, shares));
        }
    }

    fn set_aside(&mut self, wanted: &[Share], sequence: u64) {
        let younger = self.running.iter().filter(|(other, _)| *other > sequence);
        let together = younger.map(|(_, shares)| shares.as_slice()).chain([wanted]);
        for (free, offer) in self.free.iter_mut().zip(&self.offers) {
            let taken = together.clone().map(|shares| bytes_on(offer.node, shares));
            free.memory = free.memory.min(taken.fold(offer.memory, u64::saturating_sub));
        }
    }
}

fn bytes_on(node: NodeId, shares: &[Share]) -> u64 {
    shares.iter().find(|share| share.node == node).map_or(0, |share| share.bytes)
}

#[cfg(test)]
mod tests {
    use hgmis_algorithms::{Budget, Job, Options};

    use super::*;

    const NODE: u64 = 10_000_000_000;

    /// A job that needs about `percent` of one node.
    fn demand(percent: u64, improve: Option<Budget>) -> Demand {
        let options = Options { improve, ..Options::default() };
        let job =
            |pins| Job { options: options.clone(), vertices: 9, hyperedges: 9, pins, shards: 1 };
        let mut jobs = (1..).map(|step| job(step * 100_000));
        let job = jobs.find(|job| job.memory_per_shard() >= NODE / 100 * percent).unwrap();
        Demand { job, shape: Default::default(), nodes: 1, cuts: Vec::new() }
    }

    fn offers(nodes: u64) -> Vec<Offer> {
        (0..nodes).map(|node| Offer { node: NodeId(node), shards: 1, memory: NODE }).collect()
    }

    fn on_first_node(sequence: u64, demand: &Demand) -> (u64, Vec<Share>) {
        (sequence, plan(demand, &offers(1)).unwrap())
    }

    /// Which of the `queued` jobs start on one node. Each job is its place, and its percent.
    fn starts(running: &[(u64, u64)], queued: &[(u64, u64)]) -> Vec<u64> {
        let running: Vec<_> = running
            .iter()
            .map(|&(place, size)| on_first_node(place, &demand(size, None)))
            .collect();
        let mut room = Room::new(offers(1), running.iter());
        let starts =
            |&&(place, size): &&(u64, u64)| room.take(&demand(size, None), place).is_some();
        queued.iter().filter(starts).map(|&(place, _)| place).collect()
    }

    #[test]
    fn jobs_start_while_they_fit() {
        assert_eq!(starts(&[(1, 30)], &[(2, 30), (3, 30), (4, 30)]), [2, 3]);
        assert_eq!(starts(&[], &[(1, 150), (2, 90)]), [2]);
    }

    #[test]
    fn a_job_overtakes_only_with_memory_that_the_older_one_will_not_need() {
        assert_eq!(starts(&[(1, 40)], &[(2, 75), (3, 10), (4, 10), (5, 10), (6, 1)]), [3, 4, 6]);
        assert_eq!(starts(&[(1, 40), (3, 10), (4, 10)], &[(2, 75), (5, 10)]), [0_u64; 0]);
        assert_eq!(starts(&[(3, 10), (4, 10)], &[(2, 75), (5, 10)]), [2]);
    }

    #[test]
    fn a_search_that_could_use_all_memory_leaves_some_for_small_jobs() {
        let search = demand(50, Some(Budget::Steps(u64::MAX)));
        let running = [on_first_node(1, &search)];
        let mut room = Room::new(offers(1), running.iter());
        assert_eq!(room.take(&search, 2), None);
        assert!(room.take(&demand(1, None), 3).is_some());
    }

    #[test]
    fn a_job_takes_the_nodes_that_have_room_unless_it_asks_for_more() {
        let running = [on_first_node(1, &demand(90, None))];
        let take = |nodes| {
            Room::new(offers(2), running.iter()).take(&Demand { nodes, ..demand(60, None) }, 2)
        };
        assert_eq!(Vec::from_iter(take(1).unwrap().iter().map(|share| share.node)), [NodeId(1)]);
        assert_eq!(take(2), None);
    }
}
