//! Branch and bound on one small part, depth first.
//!
//! A branch is closed only on whole numbers: by a bound from the prices of its [`Tableau`], or
//! because its [`Decisions`] contradict each other or leave nothing open.

use super::decisions::Decisions;
use super::tableau::Tableau;
use crate::program::improve::bound::Scale;
use crate::runtime::flat::{Bits, Table};
use crate::runtime::gather::{Part, Vertex};
use crate::runtime::search::{Halt, Pace};

/// The most cells that waiting branches keep. The oldest beyond that start from a new tableau.
const MAX_KEPT_CELLS: usize = 1 << 21;
/// What earlier losses count for, beside the least loss that the tableau promises.
const TRUST: f64 = 0.3;

struct Branch {
    decisions: Decisions,
    tableau: Option<Tableau>,
    /// Of its sets that are heavier than the floor, none is heavier than this.
    bound: u64,
    /// Its part of the tree, if both sides of every fork were as large.
    part_of_tree: f64,
    fork: Option<Fork>,
}

/// The decision that began a branch.
#[derive(Clone, Copy)]
struct Fork {
    vertex: Vertex,
    is_in: bool,
    /// How far that moved the vertex's share, and the relaxation's weight before.
    moved: f64,
    objective: f64,
}

/// The mean of what it has cost to move a share by one unit.
#[derive(Clone, Copy, Default)]
struct Loss {
    sum: f64,
    count: f64,
}

pub(super) struct Tree {
    part: Part,
    scale: Scale,
    waiting: Vec<Branch>,
    /// Only heavier sets are of interest.
    pub floor: u64,
    /// The last set that raised the floor, for the caller to take.
    pub found: Option<Bits<Vertex>>,
    /// An estimate of how much of the tree is closed, from 0 to 1.
    pub closed: f64,
    /// For each vertex, and for all together: the loss of putting it out, and in.
    losses: Table<Vertex, [Loss; 2]>,
    all_losses: [Loss; 2],
}

impl Tree {
    pub fn new(part: Part) -> Self {
        let (decisions, bound) = (Decisions::none(&part), part.weights.values().iter().sum());
        Self {
            scale: Scale::of(bound),
            waiting: vec![Branch {
                decisions,
                tableau: None,
                bound,
                part_of_tree: 1.0,
                fork: None,
            }],
            floor: 0,
            found: None,
            closed: 0.0,
            losses: Table::new(part.vertex_count()),
            all_losses: Default::default(),
            part,
        }
    }

    /// No set of the part is heavier. It is the floor once every branch is closed.
    pub fn bound(&self) -> u64 {
        self.waiting.iter().map(|branch| branch.bound).fold(self.floor, u64::max)
    }

    /// Closes every branch. It can go on after a halt.
    pub fn run(&mut self, pace: &mut Pace) -> Result<(), Halt> {
        while let Some(mut branch) = self.waiting.pop() {
            let (mut work, mut has_forked) = (0, false);
            if branch.bound > self.floor {
                let new = || Tableau::new(&self.part, &branch.decisions);
                let mut tableau = branch.tableau.take().unwrap_or_else(new);
                if tableau.solve(self.floor as f64 + 0.9, pace).is_err() {
                    self.waiting.push(Branch { tableau: Some(tableau), ..branch });
                    return Err(Halt);
                }
                self.learn(branch.fork, tableau.objective);
                has_forked = self.tighten(&mut branch, &tableau) && self.fork(&branch, &tableau);
                work =
                    self.part.pins.entries().len() + usize::from(has_forked) * 6 * tableau.work();
            }
            self.closed += if has_forked { 0.0 } else { branch.part_of_tree };
            pace.spend(work)?;
        }
        Ok(())
    }

    fn learn(&mut self, fork: Option<Fork>, objective: f64) {
        let Some(fork) = fork else { return };
        for losses in [&mut self.losses[fork.vertex], &mut self.all_losses] {
            let loss = &mut losses[usize::from(fork.is_in)];
            loss.sum += (fork.objective - objective).max(0.0) / fork.moved;
            loss.count += 1.0;
        }
    }

    /// Bounds `branch`, and decides the vertices whose profits leave no choice. False if it holds
    /// no set above the floor.
    fn tighten(&mut self, branch: &mut Branch, tableau: &Tableau) -> bool {
        let (scale, decisions) = (self.scale, &mut branch.decisions);
        let mut sum = u128::from(scale.weight(decisions.weight));
        let mut charges = Table::<Vertex, u64>::new(self.part.vertex_count());
        for (hyperedge, price) in tableau.prices() {
            let price = scale.price(price);
            sum += u128::from(price) * u128::from(decisions.room[hyperedge]);
            for &vertex in self.part.pins.row(hyperedge) {
                charges[vertex] = charges[vertex].saturating_add(price);
            }
        }
        let profit = |vertex| (vertex, scale.profit(self.part.weights[vertex], charges[vertex]));
        let profits = Vec::from_iter(decisions.open.iter().map(profit));
        sum += profits.iter().map(|&(_, profit)| profit.max(0) as u128).sum::<u128>();
        branch.bound = branch.bound.min(scale.bound(sum));

        if branch.bound > self.floor && (branch.fork.is_none() || tableau.split().next().is_none())
        {
            self.offer(decisions, tableau.favored());
        }
        let Some(margin) = scale.margin(sum, self.floor) else { return false };
        profits.into_iter().all(|(vertex, profit)| {
            margin.verdict(profit).is_none_or(|is_in| decisions.decide(&self.part, vertex, is_in))
        })
    }

    /// Completes `decisions` to a set, the `favored` vertices first, and keeps it if it is the best.
    fn offer(&mut self, decisions: &Decisions, favored: impl Iterator<Item = Vertex>) {
        let mut set = decisions.members.clone();
        self.part.fill(&mut set, favored.chain(self.part.vertices()));
        let weight = self.part.weight_of(&set);
        if weight > self.floor {
            (self.floor, self.found) = (weight, Some(set));
        }
    }

    /// Splits `branch` on the vertex that promises to lower both sides most. False if none is open.
    fn fork(&mut self, branch: &Branch, tableau: &Tableau) -> bool {
        let decisions = &branch.decisions;
        let candidates = tableau.split().filter(|&(vertex, ..)| decisions.open.contains(vertex));
        let candidates = candidates.map(|(vertex, share, row)| {
            let least = tableau.least_costs(row);
            let loss = |side: usize| {
                let (own, all) = (self.losses[vertex][side], self.all_losses[side]);
                least[side] + TRUST * (own.sum + all.sum / all.count.max(1.0)) / (own.count + 1.0)
            };
            (vertex, share, [share * loss(0), (1.0 - share) * loss(1)])
        });
        let promise = |losses: [f64; 2]| losses[0] * losses[1];
        let best = candidates.max_by(|a, b| promise(a.2).total_cmp(&promise(b.2)));
        let heaviest = || decisions.open.iter().max_by_key(|&vertex| self.part.weights[vertex]);
        let Some((vertex, share, losses)) = best.or_else(|| Some((heaviest()?, 0.5, [0.0; 2])))
        else {
            self.offer(decisions, std::iter::empty());
            return false;
        };

        let in_first = losses[1] <= losses[0];
        for is_in in [!in_first, in_first] {
            let mut decisions = decisions.clone();
            decisions.decide(&self.part, vertex, is_in);
            let moved = if is_in { 1.0 - share } else { share };
            self.waiting.push(Branch {
                tableau: Some(tableau.narrowed(&decisions)),
                decisions,
                bound: branch.bound,
                part_of_tree: branch.part_of_tree / 2.0,
                fork: Some(Fork { vertex, is_in, moved, objective: tableau.objective }),
            });
        }
        let mut cells = 0;
        for branch in self.waiting.iter_mut().rev() {
            cells += branch.tableau.as_ref().map_or(0, Tableau::size);
            branch.tableau.take_if(|_| cells > MAX_KEPT_CELLS);
        }
        true
    }
}
