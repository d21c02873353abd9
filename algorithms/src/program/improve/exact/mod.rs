//! Proves a set of a kernel optimal, or finds a better one, one connected component at a time.
//!
//! Prices bound each component, and decide its vertices whose profits are far from 0. If few
//! enough are left, a [`Tree`] decides those.

mod component;
mod decisions;
mod tableau;
mod tree;

use std::rc::Rc;

use self::component::Component;
use self::tree::Tree;
use super::bound::Prices;
use super::piece::Cutter;
use crate::runtime::flat::{Bits, Id};
use crate::runtime::gather::{Part, Vertex};
use crate::runtime::search::{Halt, Pace};

/// The most vertices times hyperedges of a tree. Each branch has its own copy of the vertices, so
/// fewer hyperedges than these do not make room for more.
const MAX_CELLS: usize = 1 << 19;
const LEAST_ROWS: usize = 64;

/// The search of one component's undecided vertices, for a set heavier than the best one.
struct Attempt {
    tree: Tree,
    open: Vec<Vertex>,
    /// The vertices that every heavier set holds, and their weight.
    included: Vec<Vertex>,
    included_weight: u64,
    /// How far the bound from the prices was above the best set at first.
    gap: u64,
    work: u64,
}

pub(super) struct Proof {
    part: Rc<Part>,
    prices: Rc<Prices>,
    cutter: Cutter,
    /// The components whose optimum is not known, smallest last.
    unproved: Vec<Component>,
    /// Those that were too large in this pass over them, smallest first.
    deferred: Vec<Component>,
    /// In each component, the heaviest set seen.
    best: Bits<Vertex>,
    is_ahead: bool,
    /// The sum of all components' bounds.
    bound: u64,
    /// That of the last unproved component.
    attempt: Option<Attempt>,
}

impl Proof {
    pub fn new(part: &Rc<Part>, prices: &Rc<Prices>) -> Self {
        let mut unproved = Vec::from_iter(Component::all(part, prices));
        unproved.sort_by_key(|component| std::cmp::Reverse(component.vertices.len()));
        Self {
            part: part.clone(),
            prices: prices.clone(),
            cutter: Cutter::new(part),
            best: part.nobody(),
            is_ahead: false,
            bound: unproved.iter().map(|component| component.bound).sum(),
            unproved,
            deferred: Vec::new(),
            attempt: None,
        }
    }

    /// No set of the kernel is heavier.
    pub fn bound(&self) -> u64 {
        self.bound
    }

    pub fn best(&self) -> &Bits<Vertex> {
        &self.best
    }

    /// Whether its best set may beat, in some component, the one that its last run was given.
    pub fn is_ahead(&self) -> bool {
        self.is_ahead || self.unproved.is_empty()
    }

    /// An estimate of the work that the tree at hand still needs. `None` if there is no tree.
    pub fn work_left(&self) -> Option<f64> {
        self.attempt.as_ref().map(|attempt| attempt.work as f64 * (1.0 / attempt.tree.closed - 1.0))
    }

    /// Makes one pass over the components, or a part of one, helped by the independent set `known`.
    pub fn run(&mut self, known: &Bits<Vertex>, pace: &mut Pace) -> Result<(), Halt> {
        self.is_ahead = false;
        while let Some(mut component) = self.unproved.pop() {
            let before = component.bound;
            let outcome = self.work_on(&mut component, known, pace);
            self.bound -= before - component.bound;
            if outcome.is_err() {
                self.unproved.push(component);
                return outcome;
            }
            self.attempt = None;
            self.deferred.extend(component.too_large_at.is_some().then_some(component));
        }
        self.unproved.extend(self.deferred.drain(..).rev());
        Ok(())
    }

    /// Lowers the bound of `component` to its best set, unless it is too large.
    fn work_on(
        &mut self,
        component: &mut Component,
        known: &Bits<Vertex>,
        pace: &mut Pace,
    ) -> Result<(), Halt> {
        let [own, given] = [&self.best, known].map(|set| component.weight_of(&self.part, set));
        if given > own {
            component.copy(&mut self.best, |vertex| known.contains(vertex));
        }
        let weight = own.max(given);
        pace.note(4 * component.vertices.len());
        if component.too_large_at == Some(weight) {
            return Ok(());
        }
        component.too_large_at = None;
        // A much smaller gap decides more vertices, which is worth a new start.
        let gap = self.prices.scale.bound(component.priced).saturating_sub(weight);
        self.attempt
            .take_if(|attempt| gap < attempt.gap - attempt.gap / 4 && attempt.tree.closed < 0.25);
        if self.attempt.is_none() && component.bound > weight {
            self.attempt = self.attempt(component, weight, gap, pace);
        }
        let Some(Attempt { tree, open, included, included_weight, work, .. }) = &mut self.attempt
        else {
            if component.too_large_at.is_none() {
                component.bound = component.bound.min(weight);
            }
            return Ok(());
        };

        let mut found = None;
        match weight.checked_sub(*included_weight) {
            Some(floor) => tree.floor = tree.floor.max(floor),
            None => found = Some(Bits::none(open.len())),
        }
        let before = pace.spent();
        let outcome = tree.run(pace);
        *work += pace.spent() - before;
        if let Some(found) = tree.found.take().or(found) {
            component.copy(&mut self.best, |_| false);
            self.is_ahead = true;
            self.best.insert_each(included);
            found.for_each(|vertex| self.best.insert(open[vertex.index()]));
        }
        component.bound = component.bound.min(*included_weight + tree.bound());
        outcome
    }

    /// `None` if no set of `component` is heavier than `weight`, or if it is marked as too large.
    fn attempt(
        &mut self,
        component: &mut Component,
        weight: u64,
        gap: u64,
        pace: &mut Pace,
    ) -> Option<Attempt> {
        let Self { part, prices, cutter, .. } = self;
        let margin = prices.scale.margin(component.priced, weight)?;
        let (mut open, mut included) = (Vec::new(), Vec::new());
        for &vertex in &component.vertices {
            pace.note(part.incidence.row(vertex).len());
            match margin.verdict(prices.scale.profit(part.weights[vertex], prices.charges[vertex]))
            {
                None => open.push(vertex),
                Some(true) => included.push(vertex),
                Some(false) => {}
            }
        }
        let piece = cutter.cut(part, &open, &included)?;
        if open.len() * piece.pins.len().max(LEAST_ROWS) > MAX_CELLS {
            component.too_large_at = Some(weight);
            return None;
        }
        let included_weight = included.iter().map(|&vertex| part.weights[vertex]).sum();
        Some(Attempt { tree: Tree::new(piece), open, included, included_weight, gap, work: 0 })
    }
}

#[cfg(test)]
mod tests;
