//! Where output goes.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::process::{Command, Stdio};

use crate::support::{Run, Sandbox};

const SET: &str = "1\n3\n";

fn with_input() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.hgr", "1 3\n2\n");
    sandbox
}

#[test]
fn a_failed_run_changes_no_file() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.hgr", "2 3\n1 2\n");
    sandbox.write("old", "kept");
    sandbox.run("solve bad.hgr -o old").fails(2, "bad.hgr");
    sandbox.run("solve bad.hgr -o new").fails(2, "bad.hgr");
    assert_eq!(sandbox.read("old"), "kept");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}

#[test]
fn a_signal_during_the_write_changes_no_file() {
    let sandbox = Sandbox::new();
    sandbox.write("old.hgr", "kept");
    // A limit on the size of files sends its signal in the midst of the write.
    assert_eq!(sandbox.run_under("-f 8", "generate grid 300 -o old.hgr").status, None);
    assert_eq!(sandbox.read("old.hgr"), "kept");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[test]
fn a_name_that_promises_another_form_draws_a_warning() {
    let sandbox = with_input();
    for (name, advice) in [
        ("set.json", "pass --output-format json"),
        ("SET.CSV", "pass --output-format csv"),
        ("set.hif.json", "pass --output-format hif"),
        ("set.xlsx", "pass --output-format csv"),
        ("set.txt.gz", "is not compressed"),
    ] {
        let run = sandbox.run(&format!("solve in.hgr -o {name}"));
        assert!(run.stderr.contains(&format!("warning: {name} ")), "{run:?}");
        assert!(run.stderr.contains(advice), "{run:?}");
        assert_eq!(sandbox.read(name), SET);
    }
    for output in ["set.txt", "json", "set.json --output-format lines"] {
        let run = sandbox.run(&format!("solve in.hgr -o {output}"));
        assert!(run.status == Some(0) && !run.stderr.contains("warning"), "{run:?}");
    }
}

#[test]
fn a_bad_path_is_caught_before_the_input_is_read() {
    let sandbox = Sandbox::new();
    symlink("loop", sandbox.path("loop")).unwrap();
    for path in ["absent/set", ".", "new/", "loop"] {
        sandbox
            .run(&format!("solve absent.hgr -o {path}"))
            .fails(2, &format!("cannot write {path}"));
    }
}

#[test]
fn a_link_is_written_through_and_permissions_stay() {
    let sandbox = with_input();
    symlink("target", sandbox.path("link")).unwrap();
    sandbox.run("solve in.hgr -o link --complement").succeeds();
    fs::set_permissions(sandbox.path("target"), fs::Permissions::from_mode(0o640)).unwrap();
    sandbox.run("solve in.hgr -o link").succeeds();
    assert!(sandbox.path("link").is_symlink());
    assert_eq!(sandbox.read("target"), SET);
    assert_eq!(fs::metadata(sandbox.path("target")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn streams_are_written_to_and_not_replaced() {
    let sandbox = with_input();
    for path in ["-", "/dev/stdout", "/dev/fd/1"] {
        assert_eq!(sandbox.run(&format!("solve in.hgr -o {path}")).succeeds(), SET);
    }
    let fifo = sandbox.path("fifo");
    assert!(Command::new("mkfifo").arg(&fifo).status().unwrap().success());
    let reader = std::thread::spawn(move || fs::read_to_string(fifo).unwrap());
    sandbox.run("solve in.hgr -o fifo").succeeds();
    assert!(fs::metadata(sandbox.path("fifo")).unwrap().file_type().is_fifo());
    assert_eq!(reader.join().unwrap(), SET);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("generate grid 300");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
}
