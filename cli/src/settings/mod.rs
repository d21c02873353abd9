//! Connection and server settings: a flag beats its `HGMIS_*` variable, which beats `--config`.
//!
//! The flags are the only list. Every flag of a server is a setting, and so is any other flag that
//! declares a variable. The file's values become their flags' defaults, and clap does the rest.

mod connection;
mod file;
mod logging;
mod server;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use clap::error::{ContextKind, ContextValue};
use clap::{Arg, ArgAction, Command, Parser};

pub use self::connection::{ConnectionFlags, DEFAULT_COORDINATOR, WaitFlags};
use self::file::ConfigFile;
pub use self::server::ServerFlags;
use crate::failure::Failure;

/// The id of `--config`.
const CONFIG: &str = "config";
/// The id of a flag that all servers have, and only they.
const SERVER_MARK: &str = "log_format";

/// Like [`Parser::parse_from`], with the variables and the file beneath the flags.
pub fn parse<Cli: Parser>(words: &[OsString]) -> Result<Cli, Failure> {
    let mut command = with_variables(Cli::command());
    if let Some((name, path)) = config_path(&command, words) {
        command = with_defaults(command, &name, &ConfigFile::read(path)?)?;
    }
    let mut command = without_empty_variables(command);
    let matches = command.try_get_matches_from_mut(words);
    let matches =
        matches.unwrap_or_else(|error| discreet(blaming_variable(&command, words, error)).exit());
    Cli::from_arg_matches(&matches).map_err(|error| error.exit())
}

/// `error`, with a variable in place of its flag if the bad value came from there.
fn blaming_variable(command: &Command, words: &[OsString], mut error: clap::Error) -> clap::Error {
    let (Some(ContextValue::String(blamed)), Some(ContextValue::String(value))) =
        (error.get(ContextKind::InvalidArg), error.get(ContextKind::InvalidValue))
    else {
        return error;
    };
    let long = blamed.split([' ', '=']).next().unwrap_or_default();
    let typed = |word: &OsString| word.to_string_lossy().split('=').next() == Some(long);
    let flags = command.get_subcommands().flat_map(Command::get_arguments);
    let variable = flags
        .filter(|flag| flag.get_long() == long.strip_prefix("--"))
        .filter_map(Arg::get_env)
        .find(|variable| std::env::var_os(variable).is_some_and(|set| set == value.as_str()));
    if let Some(variable) = variable.filter(|_| !words.iter().any(typed)) {
        error.insert(ContextKind::InvalidArg, ContextValue::String(variable.display().to_string()));
    }
    error
}

/// `error`, without a value that may hold a password.
fn discreet(mut error: clap::Error) -> clap::Error {
    if let Some(ContextValue::String(value)) = error.get(ContextKind::InvalidValue) {
        error.insert(ContextKind::InvalidValue, ContextValue::String(shown(value)));
    }
    error
}

/// A bad `value` as a message quotes it. Of a URL that may hold a secret, that is the scheme.
fn shown(value: &str) -> String {
    match value.split_once("://") {
        Some((scheme, _)) if scheme.trim() == "s3" || value.contains(['@', '?']) => {
            format!("{scheme}://…")
        }
        _ => value.into(),
    }
}

/// Gives each flag of a server its variable: `--data-dir` gets `HGMIS_DATA_DIR`.
pub fn with_variables(command: Command) -> Command {
    command.mut_subcommands(|subcommand| {
        let is_server = subcommand.get_arguments().any(|flag| flag.get_id() == SERVER_MARK);
        subcommand.mut_args(|flag| {
            let variable = match (flag.get_env(), flag.get_long()) {
                (Some(declared), _) => declared.to_owned(),
                (None, Some(long)) if is_server && !flag.is_hide_set() => {
                    format!("HGMIS_{}", long.replace('-', "_").to_uppercase()).into()
                }
                _ => return flag,
            };
            // `--help` would otherwise print the token.
            let flag = flag.env(variable).hide_env_values(true);
            match flag.get_action() {
                ArgAction::SetTrue => flag.value_parser(BoolishValueParser::new()),
                _ => flag,
            }
        })
    })
}

/// Compose passes an unset variable on as an empty one, so empty means unset.
fn without_empty_variables(command: Command) -> Command {
    command.mut_subcommands(|subcommand| {
        subcommand.mut_args(|flag| match flag.get_env().and_then(std::env::var_os) {
            Some(value) if value.is_empty() => flag.env(None),
            _ => flag,
        })
    })
}

/// The subcommand's name and its `--config`, from a first look at the command line.
fn config_path(command: &Command, words: &[OsString]) -> Option<(String, PathBuf)> {
    let lenient = without_empty_variables(command.clone()).ignore_errors(true);
    let (name, matches) = lenient.try_get_matches_from(words).ok()?.remove_subcommand()?;
    Some((name, matches.try_get_one::<PathBuf>(CONFIG).ok()??.clone()))
}

/// Makes the values in `file` the defaults of the subcommand `name`. The keys of other subcommands
/// are allowed, so that one file can serve a whole fleet and its clients.
fn with_defaults(command: Command, name: &str, file: &ConfigFile) -> Result<Command, Failure> {
    let all_flags = command.get_subcommands().flat_map(Command::get_arguments);
    file.check_keys(&all_flags.filter_map(key).collect::<BTreeSet<_>>())?;
    let value = |flag: &Arg| file.value(key(flag)?);
    for flag in command.find_subcommand(name).into_iter().flat_map(Command::get_arguments) {
        if let (Some(key), Some(Err(cause))) = (key(flag), value(flag).map(|v| check(flag, v))) {
            return Err(file.error(format_args!("{key}: {cause}")));
        }
    }
    Ok(command.mut_subcommand(name, |subcommand| {
        subcommand.mut_args(|flag| match value(&flag) {
            Some(value) => flag.default_value(value.to_owned()).required(false),
            None => flag,
        })
    }))
}

/// The file's key for `flag`, if it is a setting.
fn key(flag: &Arg) -> Option<&str> {
    flag.get_env().and(flag.get_long()).filter(|_| flag.get_id() != CONFIG)
}

/// Tries `value` on `flag` alone, so that a complaint can name the file and not the command line.
fn check(flag: &Arg, value: &str) -> Result<(), String> {
    let alone = Arg::new("value").value_parser(flag.get_value_parser().clone());
    let alone = alone.value_delimiter(flag.get_value_delimiter());
    match Command::new("hgmis").arg(alone).try_get_matches_from(["hgmis", "--", value]) {
        Ok(_) => Ok(()),
        Err(_) => Err(format!("invalid value {:?} (see --help)", shown(value))),
    }
}
