//! `hgmis completions`.

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::command::Cli;
use crate::failure::Failure;
use crate::output::OutputFile;

/// Print a script that completes hgmis's commands and flags in a shell
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  source <(hgmis completions bash)
  hgmis completions zsh > ~/.zfunc/_hgmis
  hgmis completions fish > ~/.config/fish/completions/hgmis.fish")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<(), Failure> {
        // The generator would panic on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "hgmis", &mut script);
        OutputFile::stdout().write(|out| out.write_all(&script))
    }
}
