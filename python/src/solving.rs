//! The keywords that say how to solve, and solving on this machine.

use hgmis::client::Submission;
use hgmis::command::LocalFleet;
use hgmis::{Algorithm, PaperConstants, Phase, Rules};
use hgmis_algorithms::Job;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::failure::Failure;
use crate::keywords::Keywords;
use crate::model::Model;
use crate::solution::Solution;
use crate::task::{self, Searched};
use crate::{fleet, memory};

#[pyclass(module = "hgmis._native", frozen)]
pub struct Solver {
    pub solver: hgmis::Solver,
    processes: Option<u32>,
}

#[pymethods]
impl Solver {
    #[new]
    fn new(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let keywords = Keywords(keywords);
        let solver = hgmis::Solver::new()
            .seed(keywords.whole("seed", 0)?.unwrap_or(0))
            .congest(keywords.flag("congest")?)
            .waves(keywords.flag("waves")?)
            .rules(rules(&keywords)?);
        let solver = match keywords.text("algorithm")?.as_deref() {
            None => solver,
            Some("kuhn-zheng") => solver.algorithm(Algorithm::KuhnZheng),
            Some("local") => solver.algorithm(Algorithm::Local),
            Some("greedy") => solver.algorithm(Algorithm::Greedy),
            Some(_) => return refuse("algorithm must be 'kuhn-zheng', 'local' or 'greedy'"),
        };
        let solver = match (keywords.time("improve", false)?, keywords.whole("improve_steps", 1)?) {
            (Some(_), Some(_)) => return refuse("give improve or improve_steps, not both"),
            (Some(time), _) => solver.improve(time),
            (_, steps) => steps.into_iter().fold(solver, hgmis::Solver::improve_steps),
        };
        let (shards, processes) = (keywords.whole("shards", 1)?, keywords.whole("processes", 1)?);
        if shards.and(processes).is_some() {
            return refuse("give shards or processes, not both");
        }
        if processes > Some(Job::MAX_SHARDS) {
            return refuse(&format!("processes must be at most {}", Job::MAX_SHARDS));
        }
        Ok(Self { solver: shards.into_iter().fold(solver, hgmis::Solver::threads), processes })
    }

    fn warnings(&self, py: Python<'_>, model: &Model) -> PyResult<Vec<String>> {
        let (solver, hypergraph) = (self.solver.clone(), model.get()?.clone());
        task::run(py, move |_| Ok(solver.warnings(&hypergraph)))
    }

    /// It takes the hypergraph out of `model`.
    fn solve(&self, py: Python<'_>, model: &mut Model) -> PyResult<Searched<Solution>> {
        let (solver, processes, own) = (self.solver.clone(), self.processes, model.take()?);
        task::search(py, move |control| {
            let hypergraph = own()?;
            let Some(nodes) = processes else {
                let watcher = |at: hgmis::Progress| control.verdict(at.phase == Phase::Improving);
                return Ok(solver
                    .memory(memory::left())
                    .solve_watched(hypergraph, watcher)?
                    .into());
            };
            let submission = Submission::of(hypergraph, &solver)?.nodes(nodes);
            let local = LocalFleet::start(nodes)?;
            let mut client = fleet::heeding(local.client()?, control);
            let job = client.submit(submission)?;
            fleet::wait(&mut client, job.id(), true, control)?;
            Ok(client.solution(job, false)?.into())
        })
    }
}

fn rules(keywords: &Keywords) -> PyResult<Rules> {
    let (mut constants, mut given) = (PaperConstants::default(), None);
    for (name, constant) in [
        ("idle_exponent", &mut constants.idle_exponent),
        ("equitable_exponent", &mut constants.equitable_exponent),
        ("probability_exponent", &mut constants.probability_exponent),
        ("probability_cap", &mut constants.probability_cap),
    ] {
        if let Some(value) = keywords.get(name, "a number")? {
            (*constant, given) = (value, Some(name));
        }
    }
    if let Some(value) = keywords.whole("small_cluster", 0)? {
        (constants.small_cluster, given) = (value, Some("small_cluster"));
    }
    match (keywords.text("rules")?.as_deref(), given) {
        (Some("paper"), _) => Ok(Rules::Paper(constants)),
        (None | Some("tuned"), None) => Ok(Rules::Tuned),
        (None | Some("tuned"), Some(name)) => refuse(&format!("{name} needs --rules paper")),
        (Some(_), _) => refuse("rules must be 'tuned' or 'paper'"),
    }
}

fn refuse<T>(cause: &str) -> PyResult<T> {
    Err(Failure::input(cause).into())
}
