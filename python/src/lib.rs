//! The native part of the Python package `hgmis`: it carries data to the library and the client, and
//! their answers back. Vertices cross as numbers, and `hgmis/_native.pyi` has the types.

#![cfg(feature = "extension")]

mod cells;
mod checking;
mod failure;
mod fleet;
mod keywords;
mod lists;
mod memory;
mod model;
mod reading;
mod solution;
mod solving;
mod task;

use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

/// It serves this module alone, and not the interpreter.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: hgmis::command::Allocator = hgmis::command::Allocator;

/// Runs the command line `words`, and gives the exit status.
#[pyfunction]
fn run_command(py: Python<'_>, words: Vec<OsString>) -> u8 {
    /// The exit status of a Rust program that panics.
    const PANICKED: u8 = 101;
    py.detach(|| {
        let status = std::panic::catch_unwind(|| hgmis::command::run(&words));
        // As Rust does after `main`, and as silently.
        _ = std::io::stdout().flush();
        status.unwrap_or(PANICKED)
    })
}

/// Says how to start the command in a child process.
#[pyfunction]
fn start_children_with(program: OsString, arguments: Vec<OsString>) {
    hgmis::command::start_children_with(program, arguments);
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        cells::Cells,
        checking::{explain, verify},
        fleet::{Connection, Submitted},
        lists::Lists,
        model::Model,
        reading::{is_rule, is_url, read_bytes, read_lists, read_matrix, read_path, read_table},
        run_command,
        solution::Solution,
        solving::Solver,
        start_children_with,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
