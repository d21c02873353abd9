//! A file's columns, as its writer showed them.

use parquet::basic::{LogicalType, Type};
use parquet::file::metadata::FileMetaData;
use parquet::schema::types::ColumnDescriptor;
use serde::Deserialize;

use crate::limits;
use crate::read::Fault;
use crate::read::container::too_many_columns;

/// How pandas starts the heading of an index that has no name.
const UNNAMED_INDEX: &str = "__index_level_";

pub(super) struct Column {
    pub heading: String,
    /// Its leaf of the schema, if it holds plain values or lists of them.
    pub leaf: Option<usize>,
}

/// The columns in order. Each field of a struct is one.
pub(super) fn of(file: &FileMetaData) -> Result<Vec<Column>, Fault> {
    let schema = file.schema_descr();
    if schema.num_columns() > limits::COLUMNS {
        return Err(too_many_columns());
    }
    let leaves: Vec<usize> = (0..schema.num_columns()).collect();
    let has_one_root =
        |&a: &usize, &b: &usize| schema.get_column_root_idx(a) == schema.get_column_root_idx(b);
    let mut columns = Vec::new();
    for leaves in leaves.chunk_by(has_one_root) {
        let root = schema.get_column_root(leaves[0]).name();
        let has_lists = leaves.iter().any(|&leaf| schema.column(leaf).max_rep_level() > 0);
        if leaves.len() > 1 && has_lists {
            columns.push(Column { heading: root.into(), leaf: None });
            continue;
        }
        for &leaf in leaves {
            let column = schema.column(leaf);
            let is_integer = matches!(column.physical_type(), Type::INT32 | Type::INT64);
            let heading = match root.starts_with(UNNAMED_INDEX) {
                // These are the numbers that the rows had before some were dropped.
                true if is_integer => continue,
                _ if has_lists => root.into(),
                _ => column.path().string(),
            };
            columns.push(Column { heading, leaf: is_readable(&column).then_some(leaf) });
        }
    }
    // pandas writes the index last, but shows it first, as it does in a CSV file.
    let index = pandas_index(file).unwrap_or_default();
    columns.sort_by_cached_key(|column| !index.iter().any(|name| name == &column.heading));
    for column in columns.iter_mut().filter(|column| column.heading.starts_with(UNNAMED_INDEX)) {
        column.heading.clear();
    }
    Ok(columns)
}

fn is_readable(column: &ColumnDescriptor) -> bool {
    column.max_rep_level() <= 1 && column.logical_type_ref() != Some(&LogicalType::Float16)
}

fn pandas_index(file: &FileMetaData) -> Option<Vec<String>> {
    #[derive(Deserialize)]
    struct Frame {
        index_columns: Vec<String>,
    }
    let entry = file.key_value_metadata()?.iter().find(|entry| entry.key == "pandas")?;
    let frame: Frame = serde_json::from_str(entry.value.as_ref()?).ok()?;
    Some(frame.index_columns).filter(|index| index.len() <= limits::NESTING)
}
