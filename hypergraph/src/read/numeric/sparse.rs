//! A sparse matrix in memory, whose rows the threads share.

use std::thread;

use crate::read::context::ZERO_ENTRY;
use crate::read::pins::sort_distinct;
use crate::read::weights::Weights;
use crate::read::{Condition, Context, Fault};
use crate::{Batch, Hypergraph, MAX_VERTICES, Matrix, VertexId, Vertices, limits};

pub(in crate::read) fn read(matrix: &Matrix, context: &mut Context) -> Result<Hypergraph, Fault> {
    context.expect_hyperedge_weights(false)?;
    let Matrix { columns, offsets, indices, values } = matrix;
    let rows = offsets.len().saturating_sub(1);
    if *columns > MAX_VERTICES.into() || rows > limits::HYPEREDGES as usize {
        return Err(Fault::new(format!("{rows} rows by {columns} columns are over the limits")));
    }
    if values.as_ref().is_some_and(|values| values.len() != indices.len()) {
        return Err(malformed());
    }
    context.memory.spend_on(indices.len() as u64, 8, "pins")?;
    context.memory.spend_on(rows as u64, 16, "hyperedges")?;

    let threads = context.options.threads.min(indices.len() / Batch::FULL).max(1);
    let share = |part: usize, mut context: Context| {
        let offsets = offsets.get(rows * part / threads..=rows * (part + 1) / threads);
        read_rows(matrix, offsets.unwrap_or_default(), &mut context).map(|rows| (rows, context))
    };
    let shares: Vec<_> = thread::scope(|scope| {
        let spawn = |part| {
            let fork = context.fork();
            thread::Builder::new().spawn_scoped(scope, move || share(part, fork))
        };
        let others: Vec<_> = (1..threads).map(spawn).collect();
        let first = share(0, context.fork());
        let others = others.into_iter().zip(1..).map(|(thread, part)| match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => share(part, context.fork()),
        });
        [first].into_iter().chain(others).collect()
    });
    let mut batches = Vec::new();
    for share in shares {
        let (rows, fork) = share?;
        batches.extend(rows);
        context.join(fork);
    }
    let vertices = Vertices::numbered(*columns as u32);
    Ok(Hypergraph { vertices: Weights::new(context).weigh(vertices, |v| v, context)?, batches })
}

/// The hyperedges of the rows between `offsets`.
fn read_rows(matrix: &Matrix, offsets: &[u64], context: &mut Context) -> Result<Vec<Batch>, Fault> {
    let (rule, mut read, mut row) = (context.rule(), Hypergraph::default(), Vec::new());
    let is_tested = matrix.values.is_some() || !context.options.conditions.is_empty();
    for bounds in offsets.windows(2) {
        let entries = bounds[0] as usize..bounds[1] as usize;
        let indices = matrix.indices.get(entries.clone()).ok_or_else(malformed)?;
        row.clear();
        if is_tested {
            for (entry, &column) in entries.zip(indices) {
                if is_pin(matrix.values.as_ref().map_or(1.0, |values| values[entry]), context)? {
                    row.push(VertexId(column));
                }
            }
        } else {
            row.extend(indices.iter().copied().map(VertexId));
        }
        if !row.is_sorted_by(|a, b| a < b) {
            sort_distinct(&mut row, context);
        }
        if row.last().is_some_and(|last| u64::from(last.0) >= matrix.columns) {
            return Err(malformed());
        }
        read.push(&row, rule.threshold(row.len() as u32, 0));
    }
    Ok(read.batches)
}

fn is_pin(value: f64, context: &mut Context) -> Result<bool, Fault> {
    if value.is_nan() {
        return Ok(false);
    }
    if !context.options.conditions.is_empty() {
        return Condition::all_hold(&context.options.conditions, &value.to_string());
    }
    if value == 0.0 {
        context.warn(None, ZERO_ENTRY);
    }
    Ok(value != 0.0)
}

fn malformed() -> Fault {
    Fault::new("the matrix's offsets, indices and values do not fit its shape")
}
