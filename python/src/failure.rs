//! Why a call fails, and the exception that says so.

use pyo3::prelude::*;

/// A failure that needs no interpreter until it is raised.
pub struct Failure {
    /// The name of its class in `hgmis._errors`.
    class: &'static str,
    cause: String,
}

impl Failure {
    pub fn input(cause: impl Into<String>) -> Self {
        Self { class: "InputError", cause: cause.into() }
    }

    pub fn too_large(cause: impl Into<String>) -> Self {
        Self { class: "TooLargeError", cause: cause.into() }
    }

    pub fn rejected(cause: impl Into<String>) -> Self {
        Self { class: "RejectedError", cause: cause.into() }
    }

    pub fn internal(cause: impl Into<String>) -> Self {
        Self { class: "Error", cause: cause.into() }
    }

    fn fleet(cause: impl Into<String>) -> Self {
        Self { class: "FleetError", cause: cause.into() }
    }
}

impl From<hgmis::Error> for Failure {
    fn from(error: hgmis::Error) -> Self {
        match error {
            hgmis::Error::TooLarge(cause) => Self::too_large(cause),
            hgmis::Error::Rejected(cause) => Self::rejected(cause),
            error if error.is_usage() => Self::input(error.to_string()),
            error => Self::internal(error.to_string()),
        }
    }
}

impl From<hgmis::client::Error> for Failure {
    fn from(error: hgmis::client::Error) -> Self {
        match error {
            hgmis::client::Error::Usage(cause) => Self::input(cause),
            error => Self::fleet(error.to_string()),
        }
    }
}

impl From<hgmis::command::Failure> for Failure {
    fn from(failure: hgmis::command::Failure) -> Self {
        match failure {
            hgmis::command::Failure::Usage(cause) => Self::input(cause),
            hgmis::command::Failure::Failed(cause) => Self::fleet(cause),
            hgmis::command::Failure::ClosedPipe => Self::fleet("a pipe has closed"),
        }
    }
}

impl From<Failure> for PyErr {
    fn from(Failure { class, cause }: Failure) -> Self {
        Python::attach(|py| {
            let errors = py.import("hgmis._errors")?;
            let cause = errors.call_method1("in_keywords", (cause,))?;
            errors.call_method1(class, (cause,)).map(Self::from_value)
        })
        .unwrap_or_else(|error| error)
    }
}
