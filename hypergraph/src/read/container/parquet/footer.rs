//! The footer, which describes the file.

use parquet::file::metadata::{
    ParquetMetaData, ParquetMetaDataOptions, ParquetMetaDataReader, ParquetStatisticsPolicy,
};

use super::damaged;
use super::delta::varint;
use crate::limits;
use crate::read::Fault;
use crate::read::allowance::Allowance;

/// The most memory that the crate reserves for a byte of the footer, while it parses that.
const PARSING: usize = 128;
/// The memory that the parsed footer keeps for each of its bytes.
const PARSED: usize = 16;

// The types of Thrift's compact protocol that a schema has.
const I32: u8 = 5;
const BINARY: u8 = 8;
const LIST: u8 = 9;
const STRUCT: u8 = 12;

pub(super) fn read(file: &[u8], memory: &mut Allowance) -> Result<ParquetMetaData, Fault> {
    let footer = match file {
        [.., b'P', b'A', b'R', b'E'] => {
            return Err(Fault::new("the Parquet file is encrypted: write it without encryption"));
        }
        [body @ .., a, b, c, d, b'P', b'A', b'R', b'1'] => {
            let length = u32::from_le_bytes([*a, *b, *c, *d]) as usize;
            body.len().checked_sub(length).map(|start| &body[start..])
        }
        _ => None,
    };
    let footer = footer.ok_or_else(|| damaged("it has no footer"))?;
    let mut rest = footer;
    let paths = survey_schema(&mut rest).ok_or_else(|| {
        damaged(format!("its schema is unsound, or nests over {} deep", limits::NESTING))
    })?;
    memory.spend(paths.saturating_add(PARSED * footer.len()))?;
    let mut parsing = memory.loan();
    parsing.add(PARSING * footer.len(), "the Parquet file's footer")?;
    let schema = ParquetMetaDataReader::decode_schema(&footer[..footer.len() - rest.len()])?;
    let options = ParquetMetaDataOptions::new()
        .with_schema(schema)
        .with_column_stats_policy(ParquetStatisticsPolicy::SkipAll)
        .with_size_stats_policy(ParquetStatisticsPolicy::SkipAll);
    Ok(ParquetMetaDataReader::decode_metadata_with_options(footer, Some(&options))?)
}

/// Passes over the version and the schema, and gives the bytes that the paths of its nodes take.
/// The crate follows the schema by recursion, so one that nests too deeply is `None`.
fn survey_schema(rest: &mut &[u8]) -> Option<usize> {
    (field(rest, 0)? == (1, I32)).then(|| varint(rest))??;
    (field(rest, 1)? == (2, LIST)).then_some(())?;
    let count = match rest.split_off_first()? >> 4 {
        15 => varint(rest)?,
        few => few.into(),
    };
    // For each open group, its children still to come and the bytes of its path.
    let (mut open, mut paths) = (Vec::<(u64, usize)>::new(), 0usize);
    for _ in 0..count {
        let (name, children) = survey_node(rest)?;
        let parent = open.last_mut().map_or(0, |(left, path)| {
            *left -= 1;
            *path
        });
        let path = parent + name + 2 * size_of::<String>();
        paths = paths.saturating_add(path);
        open.push((children, path));
        (open.len() <= limits::NESTING).then_some(())?;
        while open.pop_if(|(left, _)| *left == 0).is_some() {}
    }
    Some(paths)
}

/// Passes over a `SchemaElement`, and gives the length of its name and the number of its children.
fn survey_node(rest: &mut &[u8]) -> Option<(usize, u64)> {
    let (mut id, mut name, mut children) = (0, 0, 0);
    loop {
        let kind;
        (id, kind) = field(rest, id)?;
        match (id, kind) {
            (_, 0) => return Some((name, children)),
            (4, BINARY) => name = binary(rest)?,
            (5, I32) => children = varint(rest)? / 2,
            (1..=3 | 6..=9, I32) | (10, STRUCT) | (11.., _) => skip(rest, kind, 0)?,
            _ => return None,
        }
    }
}

/// The id and the type of the field after the one with the id `before`. The type 0 ends a struct.
fn field(rest: &mut &[u8], before: u64) -> Option<(u64, u8)> {
    let header = *rest.split_off_first()?;
    let id = match header {
        1..16 => varint(rest)? / 2,
        _ => before + u64::from(header >> 4),
    };
    (id <= i16::MAX as u64).then_some((id, header & 15))
}

fn binary(rest: &mut &[u8]) -> Option<usize> {
    let length = usize::try_from(varint(rest)?).ok()?;
    rest.split_off(..length).map(<[u8]>::len)
}

fn skip(rest: &mut &[u8], kind: u8, depth: usize) -> Option<()> {
    match kind {
        // A truth value is its type, 3 is a byte, and the rest up to 6 are longer integers.
        1 | 2 => Some(()),
        3 => rest.split_off_first().map(drop),
        4..=6 => varint(rest).map(drop),
        BINARY => binary(rest).map(drop),
        STRUCT if depth < limits::NESTING => loop {
            match field(rest, 0)? {
                (_, 0) => return Some(()),
                (_, kind) => skip(rest, kind, depth + 1)?,
            }
        },
        _ => None,
    }
}
