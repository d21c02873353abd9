//! A hypergraph of the library, and the changes that keywords make to it.

use std::sync::Arc;

use hgmis::Hypergraph;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList};

use crate::failure::Failure;
use crate::keywords::{Keywords, parse};
use crate::reading::name_list;
use crate::solution::packed;
use crate::{memory, task};

/// Copies share the hypergraph until one changes it. A job takes it away, to free it as it loads.
#[pyclass(module = "hgmis._native")]
pub struct Model(Option<Arc<Hypergraph>>);

#[pymethods]
impl Model {
    fn copy(&self) -> Self {
        Self(self.0.clone())
    }

    /// The numbers of vertices, hyperedges and pins.
    fn counts(&self) -> PyResult<(u32, u64, u64)> {
        let hypergraph = self.get()?;
        Ok((hypergraph.vertex_count(), hypergraph.hyperedge_count(), hypergraph.pin_count()))
    }

    fn format(&self) -> PyResult<Option<String>> {
        Ok(self.get()?.details().map(|details| details.format.to_string()))
    }

    fn warnings(&self) -> PyResult<&[String]> {
        Ok(self.get()?.warnings())
    }

    fn is_weighted(&self) -> PyResult<bool> {
        Ok(self.get()?.model().vertices.weights.is_some())
    }

    /// Whether the report of any set would name some of it: in a drawing, or as an empty hyperedge.
    fn is_shown(&self) -> PyResult<bool> {
        let details = self.get()?.details();
        Ok(details.is_some_and(|its| its.copy.is_some() || its.empty_hyperedges.count > 0))
    }

    fn names(&self) -> PyResult<Option<&[String]>> {
        Ok(self.get()?.model().vertices.names.as_deref())
    }

    fn names_hyperedges(&self) -> PyResult<bool> {
        Ok(self.get()?.details().is_some_and(|details| details.hyperedge_names.is_some()))
    }

    fn hyperedge_names(&self) -> PyResult<Option<Vec<&str>>> {
        let names = self.get()?.details().and_then(|details| details.hyperedge_names.as_ref());
        Ok(names.map(|names| names.iter().collect()))
    }

    /// In a table, the columns that name vertices, and those that name hyperedges.
    fn name_columns(&self) -> PyResult<(Vec<usize>, Vec<usize>)> {
        let columns = self.get()?.details().map(|details| details.name_columns.clone());
        Ok(columns.map(|columns| (columns.vertices, columns.hyperedges)).unwrap_or_default())
    }

    /// The first and the last vertex of each edge of a graph.
    fn ends<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let ends = self.get()?.hyperedges().flat_map(|mut vertices| {
            let first = vertices.next().unwrap_or_default();
            [first, vertices.last().unwrap_or(first)]
        });
        packed(py, 2 * self.get()?.hyperedge_count() as usize, ends)
    }

    fn count_from_zero(&mut self, py: Python<'_>) -> PyResult<()> {
        self.change(py, |hypergraph| {
            let (vertices, hyperedges) = (hypergraph.vertex_count(), hypergraph.hyperedge_count());
            memory::afford(64 * vertices as usize + 32 * hyperedges as usize)?;
            hypergraph.count_from_zero();
            Ok(())
        })
    }

    fn set_threshold(&mut self, py: Python<'_>, rule: &str) -> PyResult<()> {
        let rule = parse("threshold", rule)?;
        self.change(py, move |hypergraph| Ok(hypergraph.set_threshold(rule)?))
    }

    fn set_thresholds(&mut self, hyperedges: Vec<u64>, rules: &Bound<'_, PyList>) -> PyResult<()> {
        let (py, rules) = (rules.py(), name_list(rules)?);
        self.change(py, move |hypergraph| {
            memory::afford(64 * rules.len())?;
            let given = hyperedges.into_iter().zip(rules.iter()).map(|(hyperedge, text)| {
                let rule = text.parse().or_else(|_| {
                    let name = hypergraph.hyperedge_name(hyperedge);
                    parse(&format!("the threshold of hyperedge {name:?}"), text)
                });
                rule.map(|rule| (hyperedge, rule))
            });
            let given = given.collect::<Result<Vec<_>, _>>()?;
            Ok(hypergraph.set_thresholds(given)?)
        })
    }

    /// It gives the warnings.
    fn set_weights(
        &mut self,
        vertices: Vec<u32>,
        weights: &Bound<'_, PyList>,
    ) -> PyResult<Vec<String>> {
        let (py, weights) = (weights.py(), name_list(weights)?);
        self.change(py, move |hypergraph| {
            memory::afford(96 * hypergraph.vertex_count() as usize)?;
            Ok(hypergraph.set_decimal_weights(vertices.into_iter().zip(weights.iter()))?)
        })
    }

    fn choose(
        &mut self,
        include: Vec<u32>,
        exclude: Vec<u32>,
        start: Option<Vec<u32>>,
        keywords: &Bound<'_, PyDict>,
    ) -> PyResult<()> {
        let at_most: Option<u32> = Keywords(keywords).whole("at_most", 0)?;
        self.change(keywords.py(), move |hypergraph| {
            hypergraph.include(include)?;
            hypergraph.exclude(exclude)?;
            start.map(|start| hypergraph.set_start(start)).transpose()?;
            hypergraph.set_at_most(at_most);
            Ok(hypergraph.check_choices()?)
        })
    }
}

impl Model {
    pub fn get(&self) -> Result<&Arc<Hypergraph>, Failure> {
        self.0.as_ref().ok_or_else(taken)
    }

    /// A way to get the hypergraph for oneself, which may copy it and so is for another thread.
    pub fn take(
        &mut self,
    ) -> Result<impl FnOnce() -> Result<Hypergraph, Failure> + use<>, Failure> {
        let shared = self.0.take().ok_or_else(taken)?;
        Ok(|| {
            Arc::try_unwrap(shared).or_else(|shared| {
                let names = shared.model().vertices.names.as_ref().map_or(0, Vec::len);
                let rest = 4 * shared.pin_count() + 32 * shared.hyperedge_count();
                memory::afford(80 * names + rest as usize).map(|()| Hypergraph::clone(&shared))
            })
        })
    }

    fn change<T: Send + 'static>(
        &mut self,
        py: Python<'_>,
        change: impl FnOnce(&mut Hypergraph) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let own = self.take()?;
        let (changed, value) = task::run(py, |_| {
            let mut hypergraph = own()?;
            change(&mut hypergraph).map(|value| (hypergraph.into(), value))
        })?;
        *self = changed;
        Ok(value)
    }
}

impl From<Hypergraph> for Model {
    fn from(hypergraph: Hypergraph) -> Self {
        Self(Some(Arc::new(hypergraph)))
    }
}

fn taken() -> Failure {
    Failure::internal("a job has taken this hypergraph")
}
