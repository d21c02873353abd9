//! Vertex weights, gathered as a file gives them and scaled to integers.

use super::decimal::Decimal;
use super::{Context, Fault, Halt, ReadError, ReadOptions, Team};
use crate::name::quoted;
use crate::{VertexId, Vertices};

/// The most decimal places that a weight keeps.
const DECIMALS: u32 = 18;

pub(super) const NO_WEIGHTS: &str = "--weighted needs vertex weights, and there are none";
const TOO_HEAVY: &str = "the vertex weights sum to 2^63 or more: scale them down";

/// The weights so far. A run that does not use them is never stopped by them.
pub(super) struct Weights {
    wanted: bool,
    given: Vec<Option<Decimal>>,
}

impl Weights {
    pub fn new(context: &Context) -> Self {
        Self {
            wanted: context.options.weighted || context.options.keep_original,
            given: Vec::new(),
        }
    }

    /// Gives the vertex in `place` the weight that `text` spells.
    pub fn set(&mut self, place: u32, text: &str, context: &mut Context) -> Result<(), Fault> {
        if !self.wanted {
            return Ok(());
        }
        let place = place as usize;
        if place >= self.given.len() {
            context.memory.spend((place + 1 - self.given.len()) * 48)?;
            self.given.resize(place + 1, None);
        }
        let stored = Decimal::parse(text, "weight").and_then(|weight| {
            if self.given[place].replace(weight).is_some_and(|earlier| earlier != weight) {
                return Err(Fault::new("it has two different weights"));
            }
            Ok(())
        });
        if stored.is_err() && !context.options.weighted {
            *self = Self { wanted: false, given: Vec::new() };
            return Ok(());
        }
        stored
    }

    /// Weighs `vertices`, each of which had its weight set under the place that `place_of` gives.
    pub fn weigh(
        self,
        mut vertices: Vertices,
        place_of: impl Fn(u32) -> u32,
        context: &mut Context,
    ) -> Result<Vertices, Fault> {
        let weighted = context.options.weighted;
        let refuse = |cause| if weighted { Err(Fault::new(cause)) } else { Ok(()) };
        let Some(needed) = self.given.iter().flatten().map(|weight| weight.decimals()).max() else {
            return refuse(NO_WEIGHTS).map(|()| vertices);
        };
        context.memory.spend_on(vertices.count.into(), 8, "vertex weights")?;
        let given = |vertex| self.given.get(place_of(vertex) as usize).copied().flatten();
        let scaled = |decimals| Some((scaled((0..vertices.count).map(given), decimals)?, decimals));
        let Some((weights, decimals)) = (0..=needed.min(DECIMALS)).rev().find_map(scaled) else {
            return refuse(TOO_HEAVY).map(|()| vertices);
        };
        let missing = vertices.count as usize - self.given.iter().flatten().count();
        if weighted && missing > 0 {
            context.warn(None, &format!("{missing} of the vertices have no weight, and weigh 1"));
        }
        if weighted && decimals < needed {
            warn_of_rounding(decimals, context);
        }
        (vertices.weights, vertices.weight_decimals) = (Some(weights), decimals);
        Ok(vertices)
    }

    /// The weights of one part, at the decimal places that suit all parts of the `team`, and those.
    pub fn weigh_part(
        self,
        context: &mut Context,
        team: &mut dyn Team,
    ) -> Result<(Vec<u64>, u32), Halt> {
        if !context.options.weighted {
            return Ok((Vec::new(), 0));
        }
        let own = self.given.iter().flatten().map(|weight| weight.decimals()).max().unwrap_or(0);
        let needed = team.share(&[own.into()])?.into_iter().flatten().max().unwrap_or(0) as u32;
        for decimals in (0..=needed.min(DECIMALS)).rev() {
            let weights = scaled(self.given.iter().copied(), decimals);
            let [_, [sum]] = team.sums([weights.as_ref().map_or(u64::MAX, |w| w.iter().sum())])?;
            if let Some(weights) = weights.filter(|_| sum < 1 << 63) {
                if decimals < needed && team.part() == 0 {
                    warn_of_rounding(decimals, context);
                }
                return Ok((weights, decimals));
            }
        }
        Err(context.error(Fault::new(TOO_HEAVY)).into())
    }
}

/// The `given` weights in units of 10^-`decimals`, if their sum is below 2⁶³. A missing one is 1.
fn scaled(
    given: impl ExactSizeIterator<Item = Option<Decimal>>,
    decimals: u32,
) -> Option<Vec<u64>> {
    let (mut weights, mut sum) = (Vec::with_capacity(given.len()), 0i64);
    for weight in given {
        let units = weight.unwrap_or(Decimal::ONE).units(decimals)?;
        sum = sum.checked_add_unsigned(units)?;
        weights.push(units);
    }
    Some(weights)
}

fn warn_of_rounding(decimals: u32, context: &mut Context) {
    context.warn(None, &format!("the weights are rounded to {decimals} decimal places"));
}

/// Gives `vertices` the weights that are spelled beside them, by the rules of a file, and returns the
/// warnings. A failure changes nothing.
pub fn weigh<'a>(
    vertices: &mut Vertices,
    given: impl IntoIterator<Item = (VertexId, &'a str)>,
) -> Result<Vec<String>, ReadError> {
    let options = ReadOptions { weighted: true, ..ReadOptions::default() };
    let mut context = Context::new("the weights".into(), options);
    let mut weights = Weights::new(&context);
    let noted = given.into_iter().try_for_each(|(vertex, text)| {
        let noted = weights.set(vertex.0, text, &mut context);
        noted.map_err(|fault| fault.about(&format!("vertex {}", quoted(&vertices.name(vertex)))))
    });
    let numbered = Vertices::numbered(vertices.count);
    let weighed = noted.and_then(|()| weights.weigh(numbered, |vertex| vertex, &mut context));
    let weighed = weighed.map_err(|fault| context.error(fault))?;
    (vertices.weights, vertices.weight_decimals) = (weighed.weights, weighed.weight_decimals);
    Ok(context.warnings().iter().map(ToString::to_string).collect())
}
