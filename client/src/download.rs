//! Fetches the result of a job that is done.

use hgmis_algorithms::{self as algorithms, Placement, Report};
use hgmis_core::{Hypergraph, Solution};
use hgmis_hypergraph::{Choices, VertexId, VertexSet, Vertices};
use hgmis_proto::Checksum;
use hgmis_proto::api::{JobStatus, Marks, Reading, ResultRequest, VertexData};

use crate::hitch::Hitch;
use crate::line::Line;
use crate::{Client, Error, Event, Submitted};

impl Client {
    /// The solution of a `job` that this process has submitted, and that is done. It has the
    /// decomposition only if `clusters` asks for it.
    pub fn solution(&mut self, job: Submitted, clusters: bool) -> Result<Solution, Error> {
        let Some((vertices, details)) = job.rest else {
            let status = self.wait(&job.id)?;
            return self.result(&status, clusters);
        };
        let request = ResultRequest { id: job.id, placements: clusters, vertex_data: false };
        let (found, ..) = self.call(async |line| download(line, &request, vertices.count).await)?;
        Ok(Solution::new(found, vertices, details))
    }

    /// Like [`solution`](Self::solution) for any `job`: it fetches the vertices' names too.
    pub fn result(&mut self, job: &JobStatus, clusters: bool) -> Result<Solution, Error> {
        let request = ResultRequest { id: job.id.clone(), placements: clusters, vertex_data: true };
        let (found, vertices, reading) =
            self.call(async |line| download(line, &request, job.vertices).await)?;
        let details = reading.map(|reading| reading.into_details(job.hyperedges, job.pins));
        let details = details.transpose().map_err(Error::failed)?;
        for warning in details.iter().flat_map(|details| &details.warnings) {
            (self.listener)(Event::Warning(warning));
        }
        Ok(Solution::new(found, vertices, details))
    }

    /// Like [`result`](Self::result), with the job's `input`, which HIF repeats and the page draws.
    /// Fails if that is another hypergraph.
    pub fn result_with_input(
        &mut self,
        job: &JobStatus,
        clusters: bool,
        input: Hypergraph,
    ) -> Result<Solution, Error> {
        let checksum = Checksum::default().with(input.model().hyperedges());
        if job.checksum.is_some_and(|stored| Checksum(stored) != checksum) {
            return Err(Error::usage(format!("--input is not the input of job {}", job.id)));
        }
        Ok(self.result(job, clusters)?.with_input(&job.id, input)?)
    }
}

async fn download(
    line: Line,
    request: &ResultRequest,
    count: u32,
) -> Result<(algorithms::Solution, Vertices, Option<Reading>), Hitch> {
    let misfit = || Error::failed("the coordinator's result does not fit the job");
    let mut parts = line.reply(line.stub().get_result(request.clone())).await?;
    let mut set = VertexSet::new(count);
    let (mut placements, mut waves, mut choices) = (Vec::new(), Vec::new(), Choices::default());
    let mut data = VertexData::default();
    let outcome = loop {
        let part = line.expect_next(&mut parts).await?;
        if part.members.iter().chain(&part.centers).any(|&vertex| vertex >= count) {
            return Err(misfit().into());
        }
        for vertex in part.members {
            set.insert(VertexId(vertex));
        }
        let places = part.colors.into_iter().zip(part.centers.into_iter().map(VertexId));
        placements.extend(places.map(|(color, center)| Placement { color, center }));
        waves.extend(part.waves);
        let VertexData { names, weights, marks } = part.vertex_data.unwrap_or_default();
        let Marks { included, excluded, .. } = marks.unwrap_or_default();
        for (list, set) in [(included, &mut choices.included), (excluded, &mut choices.excluded)] {
            for vertex in list {
                set.insert((vertex < count).then_some(VertexId(vertex)).ok_or_else(misfit)?);
            }
        }
        data.names.extend(names);
        data.weights.extend(weights);
        if let Some(outcome) = part.outcome {
            break outcome;
        }
    };
    let report: Report = serde_json::from_str(&outcome.report_json)
        .map_err(|error| Error::failed(format!("cannot read the job's report: {error}")))?;
    let lengths = [placements.len(), data.names.len(), data.weights.len()];
    let whole = lengths.iter().all(|&length| length == 0 || length == count as usize);
    let scheduled = report.waves.map_or(0, |_| count as usize) == waves.len()
        && report.waves <= Some(count)
        && waves.iter().all(|&wave| Some(wave) <= report.waves);
    if !whole || !scheduled || (report.vertices, report.size) != (count, set.len() as u64) {
        return Err(misfit().into());
    }
    let vertices = Vertices {
        count,
        names: Some(data.names).filter(|names| !names.is_empty()),
        weights: Some(data.weights).filter(|weights| !weights.is_empty()),
        weight_decimals: outcome.weight_decimals,
        choices: Choices { at_most: report.at_most, ..choices },
    };
    Ok((algorithms::Solution { set, placements, waves, report }, vertices, outcome.reading))
}
