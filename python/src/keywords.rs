//! A call's keywords as typed values. An error names the keyword.

use std::str::FromStr;
use std::time::Duration;

use pyo3::conversion::FromPyObjectOwned;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict};

use crate::failure::Failure;

/// A keyword that is `None` counts as not given.
pub struct Keywords<'a, 'py>(pub &'a Bound<'py, PyDict>);

impl<'py> Keywords<'_, 'py> {
    /// The value of `name`, which must be what `expected` says.
    pub fn get<T: FromPyObjectOwned<'py>>(
        &self,
        name: &str,
        expected: &str,
    ) -> PyResult<Option<T>> {
        // Python would take `True` for the number 1.
        self.take(name, expected, |value| {
            value.extract().ok().filter(|_| !value.is_instance_of::<PyBool>())
        })
    }

    pub fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.take(name, "True or False", |value| value.extract().ok())?.unwrap_or(false))
    }

    pub fn text(&self, name: &str) -> PyResult<Option<String>> {
        self.get(name, "a string")
    }

    /// A whole number from `least` up.
    pub fn whole<T: TryFrom<u64>>(&self, name: &str, least: u64) -> PyResult<Option<T>> {
        let expected = format!("a whole number from {least} up, in {} bits", 8 * size_of::<T>());
        self.take(name, &expected, |value| {
            let number = value.extract::<u64>().ok().filter(|_| !value.is_instance_of::<PyBool>());
            number.filter(|&number| number >= least)?.try_into().ok()
        })
    }

    /// Seconds, a `timedelta`, or a time as a flag takes it. It is 0 only if it `may_be_zero`.
    pub fn time(&self, name: &str, may_be_zero: bool) -> PyResult<Option<Duration>> {
        let least = if may_be_zero { "from 0 up" } else { "above 0" };
        self.take(name, &format!("a number of seconds {least}, or a time such as '5m'"), |value| {
            let seconds = value.call_method0("total_seconds").unwrap_or_else(|_| value.clone());
            let time = hgmis::command::duration(&seconds.str().ok()?.to_string_lossy()).ok();
            time.filter(|time| may_be_zero || !time.is_zero())
        })
    }

    pub fn parsed<T: FromStr<Err = String>>(&self, name: &str) -> PyResult<Option<T>> {
        Ok(self.text(name)?.map(|text| parse(name, &text)).transpose()?)
    }

    fn take<T>(
        &self,
        name: &str,
        expected: &str,
        convert: impl FnOnce(&Bound<'py, PyAny>) -> Option<T>,
    ) -> PyResult<Option<T>> {
        let Some(value) = self.0.get_item(name)?.filter(|value| !value.is_none()) else {
            return Ok(None);
        };
        match convert(&value) {
            Some(converted) => Ok(Some(converted)),
            None => {
                let found: String = value.repr()?.to_string_lossy().chars().take(60).collect();
                Err(Failure::input(format!("{name} must be {expected}, not {found}")).into())
            }
        }
    }
}

/// What `text`, a value of the keyword `name`, spells.
pub fn parse<T: FromStr<Err = String>>(name: &str, text: &str) -> Result<T, Failure> {
    text.parse().map_err(|why| Failure::input(format!("{name} cannot be {text:?}: {why}")))
}
