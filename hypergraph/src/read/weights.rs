//! Vertex weights, gathered as a file gives them and scaled to integers.

use super::decimal::Decimal;
use super::{Context, Fault, ReadError, ReadOptions};
use crate::name::quoted;
use crate::{VertexId, Vertices};

/// The most decimal places that a weight keeps.
const DECIMALS: u32 = 18;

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
            return refuse("--weighted needs vertex weights, and there are none")
                .map(|()| vertices);
        };
        context.memory.spend_on(vertices.count.into(), 8, "vertex weights")?;
        let given = |vertex| self.given.get(place_of(vertex) as usize).copied().flatten();
        let scaled = |decimals| {
            let (mut weights, mut sum) = (Vec::with_capacity(vertices.count as usize), 0i64);
            for vertex in 0..vertices.count {
                let units = given(vertex).unwrap_or(Decimal::ONE).units(decimals)?;
                sum = sum.checked_add_unsigned(units)?;
                weights.push(units);
            }
            Some((weights, decimals))
        };
        let Some((weights, decimals)) = (0..=needed.min(DECIMALS)).rev().find_map(scaled) else {
            return refuse("the vertex weights sum to 2^63 or more: scale them down")
                .map(|()| vertices);
        };
        let missing = vertices.count as usize - self.given.iter().flatten().count();
        if weighted && missing > 0 {
            context.warn(None, &format!("{missing} of the vertices have no weight, and weigh 1"));
        }
        if weighted && decimals < needed {
            context.warn(None, &format!("the weights are rounded to {decimals} decimal places"));
        }
        (vertices.weights, vertices.weight_decimals) = (Some(weights), decimals);
        Ok(vertices)
    }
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
    Ok(context.warnings())
}
