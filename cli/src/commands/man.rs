//! `hgmis man`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::{fs, iter};

use clap::{Args, Command, CommandFactory};

use crate::command::Cli;
use crate::failure::Failure;
use crate::output::{Out, OutputFile};
use crate::settings;

/// Print the man page of hgmis or of one command, or write them all
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis man | man -l -
  hgmis man solve | man -l -
  hgmis man --dir ~/.local/share/man/man1")]
pub struct Man {
    /// The command [default: hgmis itself]
    command: Option<String>,

    /// Write every page into DIR, which is made if it is missing
    #[arg(long, value_name = "DIR", conflicts_with = "command")]
    dir: Option<PathBuf>,
}

impl Man {
    pub fn run(self) -> Result<(), Failure> {
        let mut hgmis = settings::with_variables(Cli::command()).disable_help_subcommand(true);
        hgmis.build();
        if let Some(dir) = self.dir {
            let cannot = |error| Failure::usage(format!("cannot make {}: {error}", dir.display()));
            fs::create_dir_all(&dir).map_err(cannot)?;
            return with_descendants(&hgmis).into_iter().try_for_each(|command| {
                let file = dir.join(page(command).get_filename());
                OutputFile::create(&file)?.write(|out| write_page(command, out))
            });
        }
        let command = match &self.command {
            None => &hgmis,
            Some(name) => hgmis.find_subcommand(name).ok_or_else(|| {
                Failure::usage(format!("there is no command {name:?}: `hgmis --help` lists them"))
            })?,
        };
        OutputFile::stdout().write(|out| write_page(command, out))
    }
}

fn with_descendants(command: &Command) -> Vec<&Command> {
    iter::once(command).chain(command.get_subcommands().flat_map(with_descendants)).collect()
}

fn page(command: &Command) -> clap_mangen::Man {
    clap_mangen::Man::new(command.clone()).source(concat!("hgmis ", env!("CARGO_PKG_VERSION")))
}

/// The generator files the examples as prose, under EXTRA.
fn write_page(command: &Command, out: &mut Out) -> io::Result<()> {
    let mut roff = Vec::new();
    page(command).render(&mut roff)?;
    let roff = String::from_utf8_lossy(&roff);
    out.write_all(roff.replace(".SH EXTRA\nExamples:\n", ".SH EXAMPLES\n.nf\n").as_bytes())
}
