//! Why an input cannot be read.

use std::io;

use crate::printable;

/// An input that cannot be read: the file, the line where one is to blame, and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
pub struct ReadError {
    /// The file's name.
    pub file: String,
    /// The line, counted from one.
    pub line: Option<u64>,
    /// What is wrong, and how to mend it.
    pub cause: String,
}

/// A [`ReadError`] that does not know its file yet.
#[derive(Debug)]
pub(crate) struct Fault {
    line: Option<u64>,
    cause: String,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    pub fn at(line: u64, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    /// A JSON or YAML parser's message, without the place that it ends in. It may quote a value
    /// of any length, so it is cut short.
    pub fn from_serde(message: &str) -> Self {
        let cause = message.split(" at line ").next().unwrap_or(message);
        Self::new(cause.chars().take(300).collect::<String>())
    }

    /// Blames `line`.
    pub fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    /// Says whom the cause is about.
    pub fn about(self, subject: &str) -> Self {
        Self { cause: format!("{subject}: {}", self.cause), ..self }
    }

    pub fn with_advice(self, advice: &str) -> Self {
        Self { cause: format!("{}. {advice}", self.cause), ..self }
    }

    pub fn has_line(&self) -> bool {
        self.line.is_some()
    }

    pub fn into_cause(self) -> String {
        self.cause
    }

    /// The error in `file`, whose places may go `by_rows` of a table in place of lines.
    pub fn placed(self, file: &str, by_rows: bool) -> ReadError {
        match self.in_file(file) {
            ReadError { file, line: Some(row), cause } if by_rows => {
                ReadError { file, line: None, cause: format!("row {row}: {cause}") }
            }
            error => error,
        }
    }

    pub fn in_file(self, file: &str) -> ReadError {
        ReadError {
            file: printable(file).into(),
            line: self.line,
            cause: printable(&self.cause).into(),
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::new(error.to_string())
    }
}
