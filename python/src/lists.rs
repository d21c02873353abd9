//! Numbers the members of Python's lists, as a `dict` tells them apart.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFrozenSet, PyList, PySet, PyTuple};

use crate::memory::Growth;

/// Lists of members, each a number.
#[pyclass(module = "hgmis._native")]
#[derive(Default)]
pub struct Lists {
    pub members: Vec<u32>,
    pub ends: Vec<usize>,
}

#[pymethods]
impl Lists {
    /// Takes `rows`, and adds their members to `numbers` as they first come. `members_of` gives those
    /// of a row that is no list, tuple or set, and takes the row and its place.
    #[new]
    fn new<'py>(
        rows: &Bound<'py, PyAny>,
        numbers: &Bound<'py, PyDict>,
        members_of: &Bound<'py, PyAny>,
    ) -> PyResult<Self> {
        let (mut lists, mut growth) = (Self::default(), Growth::default());
        for row in rows.try_iter()? {
            let mut row = row?;
            if !(row.is_instance_of::<PyList>()
                || row.is_instance_of::<PyTuple>()
                || row.is_instance_of::<PySet>()
                || row.is_instance_of::<PyFrozenSet>())
            {
                row = members_of.call1((row, lists.ends.len()))?;
            }
            for member in row.try_iter()? {
                let member = member?;
                lists.members.push(match numbers.get_item(&member)? {
                    Some(number) => number.extract()?,
                    None => {
                        let number = u32::try_from(numbers.len())?;
                        numbers.set_item(member, number).map(|()| number)?
                    }
                });
                growth.add(rows.py(), 8)?;
            }
            lists.ends.push(lists.members.len());
            growth.add(rows.py(), 8)?;
        }
        Ok(lists)
    }
}
