//! The calls to a coordinator. Each has a client of its own, so threads and forks share nothing.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use hgmis::Input;
use hgmis::client::{self, Client, JobStatus, Phase, Security, Submission, Tls, TlsFiles};
use hgmis::command::{job_json, node_json};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::Value;

use crate::failure::Failure;
use crate::keywords::Keywords;
use crate::model::Model;
use crate::reading::configured;
use crate::solution::Solution;
use crate::solving::Solver;
use crate::task::{self, Control, Searched};

/// How to reach a coordinator.
#[pyclass(module = "hgmis._native", frozen)]
#[derive(Clone)]
pub struct Connection {
    url: String,
    security: Security,
    patience: Duration,
}

/// A job that this process has submitted. The first result takes what it knows of the input.
#[pyclass(module = "hgmis._native", frozen)]
pub struct Submitted {
    #[pyo3(get)]
    id: String,
    /// Those of the upload.
    #[pyo3(get)]
    warnings: Vec<String>,
    job: Arc<Mutex<Option<client::Submitted>>>,
}

#[pymethods]
impl Connection {
    #[new]
    fn new(url: String, keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let keywords = Keywords(keywords);
        let files = TlsFiles {
            ca: keywords.get("tls_ca", "a path")?,
            cert: keywords.get("tls_cert", "a path")?,
            key: keywords.get("tls_key", "a path")?,
            server_name: keywords.text("tls_server_name")?,
            mutual: false,
        };
        // An error must not show the token.
        let token = keywords.text("token").map_err(|_| Failure::input("token must be a string"))?;
        let patience = keywords.time("wait_timeout", true)?.unwrap_or_default();
        task::run(keywords.0.py(), move |_| {
            let token =
                token.map(|token| token.parse()).transpose().map_err(client::Error::from)?;
            let tls = (files != TlsFiles::default()).then(|| Tls::load(&files)).transpose();
            let security =
                Security { token, tls: tls.map_err(client::Error::from)?, insecure: false };
            Client::new(&url, security.clone(), patience)?;
            Ok(Self { url, security, patience })
        })
    }

    /// It takes the hypergraph out of `model`.
    fn submit(
        &self,
        model: &mut Model,
        solver: &Solver,
        keywords: &Bound<'_, PyDict>,
    ) -> PyResult<Submitted> {
        let (own, solver) = (model.take()?, solver.solver.clone());
        self.send(keywords, move || Ok(Submission::of(own()?, &solver)?))
    }

    /// Leaves the input at `url` for the nodes to read. Its chosen vertices go by their names.
    fn submit_url(
        &self,
        url: PathBuf,
        solver: &Solver,
        chosen: (Vec<String>, Vec<String>),
        keywords: &Bound<'_, PyDict>,
    ) -> PyResult<Submitted> {
        let ((include, exclude), given) = (chosen, Keywords(keywords));
        let input = configured(client::input(url), &given)?.at_most(given.whole("at_most", 0)?);
        let input = include.into_iter().fold(input, Input::include);
        let (input, solver) =
            (exclude.into_iter().fold(input, Input::exclude), solver.solver.clone());
        self.send(keywords, move || Ok(Submission::open(input, &solver)?))
    }

    /// Waits for the job `id`. Ctrl-C ends its search only if it `is_own`.
    fn result(
        &self,
        py: Python<'_>,
        id: String,
        submitted: Option<&Submitted>,
        is_own: bool,
    ) -> PyResult<Searched<Solution>> {
        let (connection, job) = (self.clone(), submitted.map(|submitted| submitted.job.clone()));
        task::search(py, move |control| {
            let mut client = connection.client(connection.patience, control)?;
            let status = wait(&mut client, &id, is_own, control)?;
            let job = job.and_then(|job| job.lock().unwrap_or_else(PoisonError::into_inner).take());
            let solution = match job {
                Some(job) => client.solution(job, false),
                None => client.result(&status, false),
            };
            Ok(solution?.into())
        })
    }

    fn status(&self, py: Python<'_>, id: String) -> PyResult<String> {
        self.ask(py, move |client| Ok(job_json(&client.status(&id)?)))
    }

    fn stop(&self, py: Python<'_>, id: String) -> PyResult<String> {
        self.ask(py, move |client| Ok(job_json(&client.stop_strictly(&id)?)))
    }

    fn cancel(&self, py: Python<'_>, id: String) -> PyResult<String> {
        self.ask(py, move |client| Ok(job_json(&client.cancel_strictly(&id)?)))
    }

    fn jobs(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |client| Ok(client.jobs()?.iter().map(job_json).collect()))
    }

    fn nodes(&self, py: Python<'_>) -> PyResult<String> {
        self.ask(py, |client| Ok(client.nodes()?.iter().map(node_json).collect()))
    }
}

impl Connection {
    fn client(&self, patience: Duration, control: &Arc<Control>) -> Result<Client, Failure> {
        Ok(heeding(Client::new(&self.url, self.security.clone(), patience)?, control))
    }

    /// The JSON that `call` gives, in one attempt.
    fn ask(
        &self,
        py: Python<'_>,
        call: impl FnOnce(&mut Client) -> Result<Value, client::Error> + Send + 'static,
    ) -> PyResult<String> {
        let connection = self.clone();
        task::run(py, move |control| {
            Ok(call(&mut connection.client(Duration::ZERO, control)?)?.to_string())
        })
    }

    fn send(
        &self,
        keywords: &Bound<'_, PyDict>,
        prepare: impl FnOnce() -> Result<Submission, Failure> + Send + 'static,
    ) -> PyResult<Submitted> {
        let (connection, keywords) = (self.clone(), Keywords(keywords));
        let (name, nodes) = (keywords.text("name")?, keywords.whole("nodes", 1)?.unwrap_or(1));
        let time_limit = keywords.time("time_limit", false)?;
        task::run(keywords.0.py(), move |control| {
            let submission = name.iter().fold(prepare()?.nodes(nodes), |job, name| job.name(name));
            let submission = time_limit.into_iter().fold(submission, Submission::time_limit);
            let mut client = connection.client(connection.patience, control)?;
            let job = client.submit(submission)?;
            // Nobody would learn its id.
            if control.is_abandoned() {
                client.cancel(job.id())?;
            }
            let (id, warnings) = (job.id().into(), control.warnings());
            Ok(Submitted { id, warnings, job: Arc::new(Mutex::new(Some(job))) })
        })
    }
}

/// `client`, which leaves an upload or a wait once that is abandoned, and notes its warnings.
pub fn heeding(client: Client, control: &Arc<Control>) -> Client {
    let control = control.clone();
    client.on_event(move |event| match event {
        client::Event::Warning(warning) => control.warn(warning),
        _ => control.leave_if_abandoned(),
    })
}

/// Waits until the job `id` is done. Ctrl-C ends its search only if it `is_own`.
pub fn wait(
    client: &mut Client,
    id: &str,
    is_own: bool,
    control: &Control,
) -> Result<JobStatus, client::Error> {
    client.wait_watched(id, |status| {
        control.leave_if_abandoned();
        let is_searching = status.progress.is_some_and(|at| at.phase() == Phase::Improving);
        if is_own { control.verdict(is_searching) } else { ControlFlow::Continue(()) }
    })
}
