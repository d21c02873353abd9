//! The `hgmis` binary.

use std::process::ExitCode;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: hgmis::command::Allocator = hgmis::command::Allocator;

fn main() -> ExitCode {
    hgmis::command::run(&Vec::from_iter(std::env::args_os())).into()
}
