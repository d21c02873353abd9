//! Lemma 2 with Figures 1 and 4: the colors run in order, and all clusters of one color at once.

mod paper;
mod tuned;

pub(crate) use paper::Paper;
pub(crate) use tuned::Tuned;

use crate::Error;
use crate::runtime::clusters::Decomposition;
use crate::runtime::degrees::Degrees;
use crate::runtime::flat::Bits;
use crate::runtime::poll::Poll;
use crate::runtime::random::{Draws, Purpose};
use crate::runtime::residual::{Included, Residual};
use crate::runtime::shard::{Owned, Rounds};

/// The part of an iteration in which the rule sets differ.
pub(crate) trait RuleSet {
    /// The rate of the decomposition's exponential draws in `phase`.
    fn beta(&self, phase: u32) -> f64;

    /// Part I, and the first half of Part II: idles vertices of high degree, and elects some of
    /// the others.
    fn elect(&mut self, iteration: Iteration<'_, '_, impl Poll>) -> Result<Bits<Owned>, Error>;
}

/// What a rule set works with in one iteration.
pub(crate) struct Iteration<'a, 'r, P> {
    pub rounds: &'a mut Rounds<'r>,
    pub poll: &'a mut P,
    pub residual: &'a Residual<'a>,
    /// Each undecided vertex's hyperedges in the residual hypergraph.
    pub degrees: &'a Degrees<'a>,
    pub draws: Draws,
    pub last: &'a Outcome,
}

/// What became of those whom the last iteration of this color elected.
#[derive(Default)]
pub(crate) struct Outcome {
    pub joined: Bits<Owned>,
    pub withdrawn: Bits<Owned>,
}

/// Decides every vertex. Returns the set and, over the colors, the slowest cluster's iterations.
pub(crate) fn solve(
    rounds: &mut Rounds,
    decomposition: &Decomposition,
    rules: &mut impl RuleSet,
    mut poll: impl Poll,
) -> Result<(Bits<Owned>, u64), Error> {
    let shard = rounds.shard;
    let mut included = Included::nobody(shard);
    let mut degrees = Degrees::new(shard);
    let mut iterations = 0;

    for color in 0..decomposition.colors.len() as u32 {
        let mut residual = poll.enter(rounds, decomposition, color, &mut included)?;
        let mut last = Outcome::default();
        loop {
            residual.shrink(rounds)?;
            let undecided =
                degrees.count(rounds, &residual.undecided_mirrors, residual.pins.entries())?;
            if undecided.sum == 0 {
                break;
            }

            // Parts I and II: elect, and withdraw wherever more are elected than there is room.
            let draws = Draws::new(shard.job.options.seed, Purpose::Election, iterations);
            let elected = rules.elect(Iteration {
                rounds,
                poll: &mut poll,
                residual: &residual,
                degrees: &degrees,
                draws,
                last: &last,
            })?;
            let crowded = residual.binding_among(rounds, &elected, |_, _| ())?;
            let (mut withdrawn, _) = rounds.flag(&crowded)?;
            // A faulty peer could flag any vertex, even one that no cluster of this color holds.
            withdrawn.intersect(&elected);
            last = Outcome { joined: elected.without(&withdrawn), withdrawn };

            // Part III: include the rest, and exclude whom they leave no room.
            residual.include(rounds, &last.joined)?;
            iterations += 1;
        }
    }
    Ok((included.vertices, iterations))
}
