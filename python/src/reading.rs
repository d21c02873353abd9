//! Reads each kind of input, as the keywords say.

use std::mem::take;
use std::path::PathBuf;

use hgmis::data::{self, Data, Matrix, NameList};
use hgmis::{Input, ThresholdRule};
use hgmis_storage::Url;
use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyString};

use crate::cells::Cells;
use crate::keywords::{Keywords, parse};
use crate::lists::Lists;
use crate::memory::{self, Growth};
use crate::model::Model;
use crate::task;

#[pyfunction]
pub fn is_rule(text: &str) -> bool {
    text.parse::<ThresholdRule>().is_ok()
}

#[pyfunction]
pub fn is_url(location: PathBuf) -> bool {
    location.to_str().is_some_and(Url::is_meant)
}

#[pyfunction]
pub fn read_path(path: PathBuf, keywords: &Bound<'_, PyDict>) -> PyResult<Model> {
    read(hgmis::client::input(path), keywords)
}

#[pyfunction]
pub fn read_bytes(name: String, content: &[u8], keywords: &Bound<'_, PyDict>) -> PyResult<Model> {
    memory::afford(content.len())?;
    read(Input::bytes(name, content), keywords)
}

/// It empties the `columns`.
#[pyfunction]
pub fn read_table(
    name: String,
    mut columns: Vec<PyRefMut<'_, Cells>>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Model> {
    let columns = columns.iter_mut().map(|cells| take(&mut cells.column)).collect();
    read(Input::data(name, Data::Table(columns)), keywords)
}

/// It empties the `lists`.
#[pyfunction]
pub fn read_lists(
    name: String,
    mut lists: PyRefMut<'_, Lists>,
    vertices: &Bound<'_, PyList>,
    names: Option<&Bound<'_, PyList>>,
    are_edges: bool,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Model> {
    let Lists { members, ends } = take(&mut *lists);
    let (vertices, names) = (name_list(vertices)?, names.map(name_list).transpose()?);
    let lists = data::Lists { vertices, members, ends, names, are_edges };
    read(Input::data(name, Data::Lists(lists)), keywords)
}

#[pyfunction]
pub fn read_matrix(
    name: String,
    columns: u64,
    offsets: PyBuffer<u64>,
    indices: PyBuffer<u32>,
    values: Option<PyBuffer<f64>>,
    keywords: &Bound<'_, PyDict>,
) -> PyResult<Model> {
    let py = keywords.py();
    let (offsets, indices) = (copy(py, &offsets)?, copy(py, &indices)?);
    let values = values.map(|values| copy(py, &values)).transpose()?;
    read(Input::data(name, Data::Matrix(Matrix { columns, offsets, indices, values })), keywords)
}

/// Another thread may write to the array once the GIL is released.
fn copy<T: Element>(py: Python<'_>, array: &PyBuffer<T>) -> PyResult<Vec<T>> {
    memory::afford(array.len_bytes())?;
    array.to_vec(py)
}

pub fn name_list(names: &Bound<'_, PyList>) -> PyResult<NameList> {
    let (mut list, mut growth) = (NameList::default(), Growth::default());
    for name in names {
        let name = name.cast::<PyString>()?.to_str()?;
        growth.add(names.py(), 8 + name.len())?;
        list.push(name);
    }
    Ok(list)
}

fn read(input: Input, keywords: &Bound<'_, PyDict>) -> PyResult<Model> {
    let input = configured(input, &Keywords(keywords))?;
    task::run(keywords.py(), |control| {
        let input = input.memory(memory::left());
        Ok(input.read_watched(|_| control.leave_if_abandoned())?.into())
    })
}

/// `input`, to be read as the `keywords` say.
pub fn configured(input: Input, keywords: &Keywords) -> PyResult<Input> {
    let conditions: Vec<String> =
        keywords.get("where", "a string, or a list of them")?.unwrap_or_default();
    let conditions = conditions.iter().map(|condition| parse("where", condition));
    Ok(input
        .format(keywords.parsed("format")?)
        .threshold(keywords.parsed("threshold")?)
        .encoding(keywords.text("encoding")?.as_deref())
        .sheet(keywords.text("sheet")?.as_deref())
        .hyperedge_column(keywords.text("hyperedge_column")?.as_deref())
        .vertex_column(keywords.text("vertex_column")?.as_deref())
        .threshold_column(keywords.text("threshold_column")?.as_deref())
        .weight_column(keywords.text("weight_column")?.as_deref())
        .pair_columns(keywords.text("pair_columns")?.as_deref())
        .conditions(conditions.collect::<Result<Vec<_>, _>>()?)
        .graph(keywords.flag("graph")?)
        .drop_loops(keywords.flag("drop_loops")?)
        .transpose(keywords.flag("transpose")?)
        .neighborhoods(keywords.flag("neighborhoods")?)
        .weighted(keywords.flag("weighted")?))
}
