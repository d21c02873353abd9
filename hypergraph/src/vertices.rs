//! What the input and the user say about the vertices.

use std::borrow::Cow;

use crate::name::quoted;
use crate::{Choices, VertexId};

/// The vertices of a hypergraph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vertices {
    /// How many there are, at most [`MAX_VERTICES`](crate::MAX_VERTICES).
    pub count: u32,
    /// Each vertex's name. Without names, a vertex goes by its number counted from one.
    pub names: Option<Vec<String>>,
    /// Each vertex's weight, in units of 10^-`weight_decimals`. The sum is below 2⁶³.
    pub weights: Option<Vec<u64>>,
    /// The decimal places of the weights, which are integers so that their sums are exact.
    pub weight_decimals: u32,
    /// What the user has settled of them.
    pub choices: Choices,
}

impl Vertices {
    /// `count` vertices with neither names nor weights.
    pub fn numbered(count: u32) -> Self {
        Self { count, ..Self::default() }
    }

    /// What the input calls `vertex`.
    pub fn name(&self, vertex: VertexId) -> Cow<'_, str> {
        match self.names.as_ref().and_then(|names| names.get(vertex.index())) {
            Some(name) => Cow::Borrowed(name),
            None => Cow::Owned((u64::from(vertex.0) + 1).to_string()),
        }
    }

    /// The vertex that the input calls `name`.
    pub fn find(&self, name: &str) -> Option<VertexId> {
        let index = match &self.names {
            Some(names) => names.iter().position(|known| known == name)? as u32,
            None => name.parse::<u32>().ok()?.checked_sub(1)?,
        };
        (index < self.count).then_some(VertexId(index))
    }

    /// The end of a message about a `name` that is not found: the nearest one, or how they count.
    pub fn hint(&self, name: &str) -> String {
        // Comparing two names takes the product of their lengths.
        let short = |name: &str| name.chars().take(64).collect::<String>().to_lowercase();
        let Some(names) = &self.names else {
            return format!(", whose {} vertices count from 1", self.count);
        };
        let (wanted, mut nearest, mut least) = (short(name), None, usize::MAX);
        for known in names {
            let other = short(known);
            if other.chars().count().abs_diff(wanted.chars().count()) < least {
                let distance = strsim::osa_distance(&wanted, &other);
                if distance < least {
                    (nearest, least) = (Some(known), distance);
                }
            }
        }
        nearest.map(|nearest| format!(". The nearest is {}", quoted(nearest))).unwrap_or_default()
    }
}
