//! A checked set or schedule, as numbers and words.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::failure::Failure;
use crate::task;

#[pyclass(module = "hgmis._native", frozen)]
pub struct Solution(Arc<hgmis::Solution>);

#[pymethods]
impl Solution {
    fn members<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        packed(py, self.0.members().len(), self.0.members().iter().copied())
    }

    fn complement<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        packed(py, self.0.complement().count(), self.0.complement())
    }

    fn waves(&self) -> Vec<Vec<u32>> {
        self.0.waves()
    }

    fn unscheduled(&self) -> Vec<u32> {
        self.0.unscheduled()
    }

    /// Every vertex's name, if the job has any.
    fn names(&self) -> Option<&[String]> {
        self.0.vertex_names()
    }

    /// What the user should know of how the input was read.
    fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    /// The report as JSON.
    fn report(&self) -> PyResult<String> {
        let json = serde_json::to_string(self.0.report());
        Ok(json.map_err(|why| Failure::internal(why.to_string()))?)
    }

    fn summary(&self, py: Python<'_>) -> PyResult<String> {
        self.tell(py, |solution| solution.summary(false))
    }

    fn page(&self, py: Python<'_>, title: String) -> PyResult<String> {
        self.tell(py, move |solution| solution.page(&title))
    }

    fn complement_warning(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.tell(py, hgmis::Solution::complement_warning)
    }

    fn unscheduled_warning(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.tell(py, hgmis::Solution::unscheduled_warning)
    }
}

impl Solution {
    fn tell<T: Send + 'static>(
        &self,
        py: Python<'_>,
        words: impl FnOnce(&hgmis::Solution) -> T + Send + 'static,
    ) -> PyResult<T> {
        let solution = self.0.clone();
        task::run(py, move |_| Ok(words(&solution)))
    }
}

impl From<hgmis::Solution> for Solution {
    fn from(solution: hgmis::Solution) -> Self {
        Self(Arc::new(solution))
    }
}

/// So many `numbers`, as a `memoryview` of the format `I` reads them.
pub fn packed(
    py: Python<'_>,
    count: usize,
    numbers: impl Iterator<Item = u32>,
) -> PyResult<Bound<'_, PyBytes>> {
    PyBytes::new_with(py, 4 * count, |bytes| {
        for (place, number) in bytes.as_chunks_mut().0.iter_mut().zip(numbers) {
            *place = number.to_ne_bytes();
        }
        Ok(())
    })
}
