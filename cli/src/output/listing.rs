//! Shows jobs and nodes, as tables or as JSON.

use std::io::Write;
use std::time::{Duration, SystemTime};

use bytesize::ByteSize;
use hgmis::client::{JobStatus, NodeStatus, State};
use hgmis_hypergraph::printable;
use serde_json::{Value, json};

use super::file::OutputFile;
use crate::failure::Failure;

/// A job as `--json` shows it.
pub fn job_json(job: &JobStatus) -> Value {
    let progress = job.progress.map(|progress| {
        json!({
            "phase": progress.phase().word(),
            "color": u64::from(progress.color) + 1,
            "settled": progress.settled,
            "round": progress.round,
        })
    });
    json!({
        "id": job.id,
        "name": job.name,
        "state": job.state().word(),
        "reason": Some(&job.reason).filter(|reason| !reason.is_empty()),
        "progress": progress,
        "vertices": job.vertices,
        "hyperedges": job.hyperedges,
        "pins": job.pins,
        "size": job.size,
        "restarts": job.starts.saturating_sub(1),
        "submitted": time(job.submitted_at),
        "ended": job.ended_at.and_then(time),
    })
}

/// A node as `--json` shows it.
pub fn node_json(node: &NodeStatus) -> Value {
    json!({
        "address": node.address,
        "shards": node.shards,
        "memory": node.memory,
        "job": Some(&node.job).filter(|job| !job.is_empty()),
        "jobs": jobs_of(node),
        "joined": time(node.joined_at),
    })
}

/// A coordinator that runs one job at a time fills in only `job`.
fn jobs_of(node: &NodeStatus) -> &[String] {
    let has_only_job = node.jobs.is_empty() && !node.job.is_empty();
    if has_only_job { std::slice::from_ref(&node.job) } else { &node.jobs }
}

pub fn print_json(value: &Value) -> Result<(), Failure> {
    OutputFile::stdout().write(|out| writeln!(out, "{value:#}"))
}

pub fn print_jobs(jobs: &[JobStatus]) -> Result<(), Failure> {
    let heading = ["JOB", "STATE", "NAME", "VERTICES", "PINS", "RESTARTS", "SUBMITTED", "DETAIL"];
    let row = |job: &JobStatus| {
        [
            job.id.clone(),
            job.state().word().into(),
            job.name.clone(),
            job.vertices.to_string(),
            job.pins.to_string(),
            job.starts.saturating_sub(1).to_string(),
            time(job.submitted_at).unwrap_or("-".into()),
            detail(job),
        ]
    };
    print_table(heading, jobs.iter().map(row))
}

pub fn print_nodes(nodes: &[NodeStatus]) -> Result<(), Failure> {
    let row = |node: &NodeStatus| {
        [
            node.address.clone(),
            node.shards.to_string(),
            ByteSize(node.memory).to_string(),
            time(node.joined_at).unwrap_or("-".into()),
            if node.job.is_empty() { "-".into() } else { jobs_of(node).join(",") },
        ]
    };
    print_table(["NODE", "SHARDS", "MEMORY", "JOINED", "JOB"], nodes.iter().map(row))
}

fn detail(job: &JobStatus) -> String {
    match (job.state(), job.progress, job.size) {
        (State::Running, Some(progress), _) => {
            format!("{}, round {}", progress.phase().word(), progress.round)
        }
        (State::Done, _, Some(size)) => format!("size {size}"),
        _ => job.reason.clone(),
    }
}

/// In RFC 3339. A job whose record is unreadable has no time.
fn time(unix_millis: u64) -> Option<String> {
    const YEAR_10000: u64 = 253_402_300_800_000;
    (1..YEAR_10000).contains(&unix_millis).then(|| {
        let time = SystemTime::UNIX_EPOCH + Duration::from_millis(unix_millis);
        humantime::format_rfc3339_seconds(time).to_string()
    })
}

fn print_table<const N: usize>(
    heading: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> Result<(), Failure> {
    // Other clients chose the names, which must not steer this terminal.
    let escaped = |row: [String; N]| row.map(|cell| printable(&cell).into_owned());
    let rows: Vec<_> =
        std::iter::once(heading.map(String::from)).chain(rows.map(escaped)).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    OutputFile::stdout().write(|out| {
        rows.iter().try_for_each(|row| {
            let padding =
                |cell: &String, width: usize| " ".repeat(width + 2 - cell.chars().count());
            let cells =
                row.iter().zip(widths).map(|(cell, width)| cell.clone() + &padding(cell, width));
            writeln!(out, "{}", cells.collect::<String>().trim_end())
        })
    })
}
