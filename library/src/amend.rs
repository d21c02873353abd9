//! Gives a whole hypergraph other thresholds, weights and names.

use std::collections::HashMap;
use std::fmt::Write;

use hgmis_hypergraph::{Hyperedge, NameList, weigh};

use crate::{Error, Hypergraph, ThresholdRule};

/// ```
/// use hgmis_core::{Input, Solver, ThresholdRule};
///
/// let mut racks = Input::bytes("racks.txt", "a b c\nd e f\n").read()?;
/// racks.set_threshold(ThresholdRule::Count(1))?;
/// racks.set_thresholds([(1, ThresholdRule::Count(0))])?;
/// racks.set_decimal_weights([(racks.find("b")?, "1.5")])?;
/// assert_eq!(Solver::new().solve(&racks)?.names().collect::<Vec<_>>(), ["b"]);
/// # Ok::<(), hgmis_core::Error>(())
/// ```
impl Hypergraph {
    /// Gives every hyperedge its threshold by `rule`.
    ///
    /// # Errors
    /// [`Error::Setting`] for [`ThresholdRule::Weights`], which only reading can follow.
    pub fn set_threshold(&mut self, rule: ThresholdRule) -> Result<(), Error> {
        refuse_weights(rule)?;
        self.replace_thresholds(|hyperedge| rule.threshold(hyperedge.vertices.len() as u32, 0));
        Ok(())
    }

    /// Gives each hyperedge of `rules` its threshold, and the least if it has several. The others
    /// keep theirs.
    ///
    /// # Errors
    /// [`Error::Setting`] as above, or for an unknown hyperedge. It changes nothing.
    pub fn set_thresholds(
        &mut self,
        rules: impl IntoIterator<Item = (u64, ThresholdRule)>,
    ) -> Result<(), Error> {
        let sizes: Vec<_> = self.hyperedges().map(|vertices| vertices.len() as u32).collect();
        let mut given = HashMap::new();
        for (hyperedge, rule) in rules {
            refuse_weights(rule)?;
            let unknown = || Error::Setting(format!("there is no hyperedge {hyperedge}"));
            let threshold = rule.threshold(*sizes.get(hyperedge as usize).ok_or_else(unknown)?, 0);
            let least = given.entry(hyperedge).or_insert(threshold);
            *least = threshold.min(*least);
        }
        let mut thresholds = (0..).map(|hyperedge| given.get(&hyperedge).copied());
        self.replace_thresholds(|old| thresholds.next().flatten().unwrap_or(old.threshold));
        Ok(())
    }

    /// Like [`set_weights`](Self::set_weights), for vertices whose `weights` are written as in a
    /// file: `2.5`. Any other weighs 1. It returns what the user should know of them.
    ///
    /// # Errors
    /// [`Error::UnknownVertex`], or [`Error::Input`] for a weight that is no number from 0 up.
    pub fn set_decimal_weights<'a>(
        &mut self,
        weights: impl IntoIterator<Item = (u32, &'a str)>,
    ) -> Result<Vec<String>, Error> {
        let weights = weights.into_iter().map(|(vertex, text)| Ok((self.vertex(vertex)?, text)));
        let weights = weights.collect::<Result<Vec<_>, Error>>()?;
        Ok(weigh(&mut self.model.vertices, weights)?)
    }

    /// Names by their numbers the vertices and hyperedges that have no names, so that messages
    /// count them from 0 and not from 1.
    pub fn count_from_zero(&mut self) {
        let (vertices, hyperedges) = (0..self.vertex_count(), 0..self.hyperedge_count());
        self.model.vertices.names.get_or_insert_with(|| vertices.map(|v| v.to_string()).collect());
        let Some(details) = &mut self.details else { return };
        details.hyperedge_names.get_or_insert_with(|| {
            let (mut names, mut name) = (NameList::default(), String::new());
            for hyperedge in hyperedges {
                name.clear();
                _ = write!(name, "{hyperedge}");
                names.push(&name);
            }
            names
        });
    }

    fn replace_thresholds(&mut self, mut threshold: impl FnMut(Hyperedge) -> u32) {
        self.model.batches.iter_mut().for_each(|batch| batch.set_thresholds(&mut threshold));
        // The copies of the input would have the old ones.
        if let Some(details) = &mut self.details {
            details.copy = details.copy.as_ref().map(|_| self.model.batches.clone());
            details.original = None;
        }
    }
}

fn refuse_weights(rule: ThresholdRule) -> Result<(), Error> {
    match rule {
        ThresholdRule::Weights => {
            Err(Error::Setting("--threshold weights needs to be given for reading".into()))
        }
        _ => Ok(()),
    }
}
