//! Copies a column of a data frame, as the texts that a file would have.

use std::fmt::Write;

use hgmis::data::Column;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList, PyString};

use crate::memory::Growth;

/// One column of a table.
#[pyclass(module = "hgmis._native")]
pub struct Cells {
    pub column: Column,
    /// Whether a cell or an item is a string, and whether one is a number.
    #[pyo3(get)]
    has_strings: bool,
    #[pyo3(get)]
    has_numbers: bool,
    growth: Growth,
}

#[pymethods]
impl Cells {
    #[new]
    fn new(heading: String) -> Self {
        let (column, growth) = (Column::new(heading), Growth::default());
        Self { column, has_strings: false, has_numbers: false, growth }
    }

    /// Appends `values`. The text of one that is no string or number is in `known`, or else comes
    /// from `spell`, which may also give a list to take its place.
    fn extend<'py>(
        &mut self,
        values: &Bound<'py, PyAny>,
        known: &Bound<'py, PyDict>,
        spell: &Bound<'py, PyAny>,
    ) -> PyResult<()> {
        let other = |value: &Bound<'py, PyAny>, is_item: bool| match known.get_item(value) {
            Ok(Some(text)) => Ok(text),
            _ => spell.call1((value, is_item)),
        };
        let mut text = String::new();
        for value in values.try_iter()? {
            let mut value = value?;
            if !self.spell_plain(&value, &mut text)? {
                if !value.is_instance_of::<PyList>() {
                    value = other(&value, false)?;
                }
                if let Ok(items) = value.cast::<PyList>() {
                    let mut texts = Vec::new();
                    for item in items {
                        if !self.spell_plain(&item, &mut text)? {
                            text = other(&item, true)?.extract()?;
                        }
                        texts.push(text.clone());
                    }
                    self.column.push_list(texts);
                    continue;
                }
                text = value.extract()?;
            }
            self.column.push(&text);
        }
        Ok(())
    }
}

impl Cells {
    /// Has `text` spell `value`, and says whether that is a plain string, a number or missing.
    fn spell_plain(&mut self, value: &Bound<'_, PyAny>, text: &mut String) -> PyResult<bool> {
        self.growth.add(value.py(), 24 + text.len())?;
        text.clear();
        if let Ok(Ok(string)) = value.cast_exact::<PyString>().map(|string| string.to_str()) {
            self.has_strings = true;
            text.push_str(string);
        } else if let Ok(Ok(whole)) = value.cast_exact::<PyInt>().map(|int| int.extract::<i64>()) {
            self.has_numbers = true;
            text.push_str(itoa::Buffer::new().format(whole));
        } else if let Ok(number) = value.cast_exact::<PyFloat>().map(|float| float.value()) {
            // A whole number has no point and zero no sign, as those are integers in a frame that
            // has a gap. NaN is the gap.
            if !number.is_nan() {
                self.has_numbers = true;
                _ = write!(text, "{}", number + 0.0);
            }
        } else {
            return Ok(value.is_none());
        }
        Ok(true)
    }
}
