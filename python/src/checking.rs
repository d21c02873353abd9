//! Verifies and explains somebody's set or schedule.

use hgmis::{Candidate, Error, Explanation, Full, Hypergraph, Reason, Schedule};
use pyo3::prelude::*;

use crate::failure::Failure;
use crate::model::Model;
use crate::task;

/// What is to be checked.
#[derive(FromPyObject)]
pub enum Answer {
    /// A set's vertices, and whether they are its complement.
    Set(Vec<u32>, bool),
    Schedule(Vec<Vec<u32>>),
}

/// The wave that a hyperedge is full in, its name, its threshold, and the names that fill it.
type Obstacle = (Option<u32>, Option<String>, u32, Vec<String>);

#[pyfunction]
pub fn verify(py: Python<'_>, model: &Model, answer: Answer) -> PyResult<()> {
    let hypergraph = model.get()?.clone();
    task::run(py, move |_| match answer {
        Answer::Schedule(waves) => Ok(Schedule::new(&hypergraph, &waves)?.verify()?),
        Answer::Set(vertices, complement) => {
            let candidate = Candidate::new(&hypergraph, vertices, complement)?;
            let hint = candidate.hint().map(|hint| format!(". {hint}")).unwrap_or_default();
            candidate.verify().map_err(|cause| Failure::rejected(format!("{cause}{hint}")))
        }
    })
}

/// The explanation in words, its full hyperedges, and why the answer fails its check if it does.
#[pyfunction]
pub fn explain(
    py: Python<'_>,
    model: &Model,
    answer: Answer,
    vertex: u32,
) -> PyResult<(String, Vec<Obstacle>, Option<String>)> {
    let hypergraph = model.get()?.clone();
    task::run(py, move |_| {
        let (explanation, flaw) = judge(&hypergraph, answer, &hypergraph.name(vertex))?;
        let text = explanation.to_string();
        let obstacle = |wave, full: Full| (wave, full.hyperedge, full.threshold, full.members);
        let obstacles = match explanation.reason {
            Reason::Full(all) | Reason::NoWave(all) => {
                all.into_iter().map(|full| obstacle(None, full)).collect()
            }
            Reason::Wave { earlier, .. } => {
                let full = |(wave, full): (u32, Option<Full>)| Some(obstacle(Some(wave), full?));
                earlier.into_iter().filter_map(full).collect()
            }
            _ => Vec::new(),
        };
        Ok((text, obstacles, flaw.map(|flaw| flaw.to_string())))
    })
}

fn judge(
    hypergraph: &Hypergraph,
    answer: Answer,
    name: &str,
) -> Result<(Explanation, Option<Error>), Error> {
    Ok(match answer {
        Answer::Schedule(waves) => {
            let schedule = Schedule::new(hypergraph, &waves)?;
            (schedule.explain(name)?, schedule.verify().err())
        }
        Answer::Set(vertices, complement) => {
            let candidate = Candidate::new(hypergraph, vertices, complement)?;
            (candidate.explain(name)?, candidate.verify().err())
        }
    })
}
