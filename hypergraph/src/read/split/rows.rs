//! Rows of Parquet files, from their ids to hyperedges.

use std::hash::BuildHasher;

use super::ids::{HIGH, Places};
use super::schema::{Limit, Schema};
use crate::read::container::{Lists, StoredParquet};
use crate::read::named::own_rule;
use crate::read::pins::sort_distinct;
use crate::read::{Context, Fault};
use crate::{Batch, Hypergraph, ThresholdRule, VertexId};

/// The memory of an id until it has a number: itself, and its copy while that is sorted.
const ID: usize = 16;

/// Rows whose ids have no numbers yet.
#[derive(Default)]
pub(super) struct Rows {
    lists: Vec<Lists>,
    /// Each row's own threshold, if the table has them.
    rules: Vec<Option<ThresholdRule>>,
    /// A hash of each row's name, if they have names.
    pub names: Vec<u64>,
    pub has_negative: bool,
    /// Whether an id is 2⁶³ or more.
    pub has_huge: bool,
}

impl Rows {
    /// Adds a row `group` of `file`, which has so many rows `before` it.
    pub fn read(
        &mut self,
        (file, schema): (&StoredParquet, &Schema),
        (group, before): (usize, u64),
        context: &mut Context,
    ) -> Result<(), Fault> {
        let mut rows = 0;
        file.lists(group, schema.members, |lists| {
            context.memory.spend(ID * lists.integers.len() + 24 * lists.ends.len())?;
            for &row in &lists.with_null {
                context.warn(before + rows + row as u64 + 1, "a null among the ids is left out");
            }
            if lists.integers.iter().fold(0, |bits, id| bits | id) >= HIGH {
                *(if lists.is_unsigned { &mut self.has_huge } else { &mut self.has_negative }) =
                    true;
            }
            rows += lists.ends.len() as u64;
            self.lists.push(lists);
            Ok(())
        })?;
        let mut row = before;
        let mut limit = |text: &str| {
            row += 1;
            rule(text, row, context).map(|rule| self.rules.push(rule))
        };
        match &schema.limit {
            Some(Limit::Column(column)) => file.cells(group, *column, limit)?,
            Some(Limit::Partition(value)) => (0..rows).try_for_each(|_| limit(value))?,
            None => {}
        }
        let Some(column) = schema.name else { return Ok(()) };
        file.cells(group, column, |name| {
            self.names.push(foldhash::quality::FixedState::default().hash_one(name.trim()));
            Ok(())
        })
    }

    /// Turns the ids into their keys, and gives the distinct ones, ascending.
    pub fn keys(&mut self, has_negative: bool) -> Vec<u64> {
        let mut keys = Vec::with_capacity(self.lists.iter().map(|l| l.integers.len()).sum());
        for Lists { integers, .. } in &mut self.lists {
            if has_negative {
                integers.iter_mut().for_each(|id| *id ^= HIGH);
            }
            keys.extend_from_slice(integers);
        }
        keys.sort_unstable();
        keys.dedup();
        keys.shrink_to_fit();
        keys
    }

    /// The hyperedges. A vertex is its key's place, or the one of `numbers` that stands there.
    pub fn into_batches(
        self,
        (places, numbers): (&Places, Option<&[u32]>),
        keeps_empty: bool,
        context: &mut Context,
    ) -> Vec<Batch> {
        let (mut hypergraph, mut row) = (Hypergraph::default(), Vec::new());
        let mut rules = self.rules.into_iter();
        for Lists { ends, integers, .. } in self.lists {
            let mut pins = places.of(&integers);
            if let Some(numbers) = numbers {
                pins.iter_mut().for_each(|pin| *pin = numbers[*pin as usize]);
            }
            for (&start, &end) in [0].iter().chain(&ends).zip(&ends) {
                row.clear();
                row.extend(pins[start..end].iter().copied().map(VertexId));
                sort_distinct(&mut row, context);
                let rule = rules.next().flatten().unwrap_or(context.rule());
                if keeps_empty || !row.is_empty() {
                    hypergraph.push(&row, rule.threshold(row.len() as u32, 0));
                }
            }
        }
        hypergraph.batches
    }
}

/// The threshold that `text` gives its `row`.
fn rule(text: &str, row: u64, context: &mut Context) -> Result<Option<ThresholdRule>, Fault> {
    match own_rule(context.options.threshold, Some(text), Some(text)) {
        Some(rule) => rule.map(Some).map_err(|fault| fault.on_line(row)),
        None if context.by_weights() => {
            Err(Fault::at(row, "it has no weight, which --threshold weights needs"))
        }
        None => {
            context.warn(row, "it has no threshold; without one, all but one vertex may join");
            Ok(None)
        }
    }
}
