//! Runs `hgmis` in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A temporary folder in which `hgmis` runs.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder whose `in.hgr` is what `generate` makes of `kind`.
    pub fn generated(kind: &str) -> Self {
        let sandbox = Self::new();
        sandbox.run(&format!("generate {kind} -o in.hgr")).succeeds();
        sandbox
    }

    /// The path of `name` in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// `hgmis` with the blank-separated `arguments`, and none of the caller's `HGMIS_*` settings.
    pub fn command(&self, arguments: &str) -> Command {
        self.prepared(Command::new(env!("CARGO_BIN_EXE_hgmis")), arguments)
    }

    /// Like [`run`](Self::run), under a `limit` that is spelled as for `ulimit`.
    #[cfg(unix)]
    pub fn run_under(&self, limit: &str, arguments: &str) -> Run {
        let mut shell = Command::new("sh");
        let script = format!(r#"ulimit -c 0 && ulimit {limit} && exec "$0" "$@""#);
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_hgmis")]);
        self.prepared(shell, arguments).output().unwrap().into()
    }

    fn prepared(&self, mut command: Command, arguments: &str) -> Command {
        command.args(arguments.split_whitespace()).current_dir(self.path(""));
        for (name, _) in std::env::vars_os() {
            if name.to_string_lossy().starts_with("HGMIS_") {
                command.env_remove(name);
            }
        }
        command
    }

    /// Runs [`command`](Self::command) to its end.
    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }
}

/// What a finished process left.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    /// Asserts success, and gives the standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.status, Some(0), "{self:?}");
        self.stdout
    }

    /// Asserts the exit `status`, no output, and `cause` on standard error.
    #[track_caller]
    pub fn fails(self, status: i32, cause: &str) {
        assert_eq!((self.status, self.stdout.as_str()), (Some(status), ""), "{self:?}");
        assert!(self.stderr.contains(cause), "no {cause:?} in {self:?}");
    }
}
