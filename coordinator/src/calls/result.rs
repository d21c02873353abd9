//! Reads a stored result back for a client.

use hgmis_algorithms::Placement;
use hgmis_proto::{
    api::{Outcome, ResultPart, ResultRequest},
    store::JobRecord,
};
use tonic::Status;

use crate::{queue::Entry, store::Store};

/// The bytes of the set's bitmap that make one message. Each becomes at most 40.
const BITMAP_BYTES: usize = 32 << 10;

/// Hands the result of a job that is done to `send`, part by part. Waits for the disk.
pub fn read(
    store: &Store,
    entry: &Entry,
    request: &ResultRequest,
    mut send: impl FnMut(ResultPart) -> Result<(), Status>,
) -> Result<(), Status> {
    let mut answer = store.answer(entry.id)?;
    let mut first_vertex = 0;
    let mut report_json = String::new();
    while let Some(piece) = answer.read()? {
        for bitmap in piece.members.chunks(BITMAP_BYTES) {
            send(ResultPart { members: members(bitmap, first_vertex), ..ResultPart::default() })?;
            first_vertex += 8 * bitmap.len() as u32;
        }
        if request.placements && !piece.placements.is_empty() {
            let placements = piece.placements.chunks_exact(size_of::<Placement>());
            let (colors, centers) = placements
                .map(bytemuck::pod_read_unaligned)
                .map(|Placement { color, center }| (color, center.0))
                .unzip();
            send(ResultPart { colors, centers, ..ResultPart::default() })?;
        }
        if !piece.waves.is_empty() {
            send(ResultPart { waves: piece.waves, ..ResultPart::default() })?;
        }
        report_json = piece.report_json;
    }
    if request.vertex_data {
        let mut vertices = store.vertices(entry.id)?;
        while let Some(data) = vertices.read()? {
            send(ResultPart { vertex_data: Some(data), ..ResultPart::default() })?;
        }
    }
    let JobRecord { weight_decimals, reading, .. } = entry.record();
    let outcome = Outcome { report_json, weight_decimals, reading };
    send(ResultPart { outcome: Some(outcome), ..ResultPart::default() })
}

fn members(bitmap: &[u8], first_vertex: u32) -> Vec<u32> {
    let mut members = Vec::new();
    for (&byte, first) in bitmap.iter().zip((first_vertex..).step_by(8)) {
        let mut bits = byte;
        while bits != 0 {
            members.push(first + bits.trailing_zeros());
            bits &= bits - 1;
        }
    }
    members
}
