//! Flags, `HGMIS_*` variables and `--config`.

use crate::fleet::{harness::Fleet, process::Process};
use crate::support::{Run, Sandbox};

const COORDINATOR: &str = "coordinator --listen 127.0.0.1:0";

#[test]
fn a_flag_beats_a_variable_which_beats_the_file() {
    for (flags, variable, winner) in [
        ("--data-dir by-flag", "by-variable", "by-flag"),
        ("", "by-variable", "by-variable"),
        ("", "", "by-file"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("hgmis.yaml", "data-dir: by-file\n");
        let mut command = sandbox.command(&format!("{COORDINATOR} --config hgmis.yaml {flags}"));
        command.env("HGMIS_DATA_DIR", variable);
        Process::start(command).url();
        assert!(sandbox.path(winner).is_dir(), "{winner}");
    }
}

#[test]
fn one_file_serves_servers_and_clients() {
    let mut fleet = Fleet::new();
    // As a YAML number, this token would lose its form.
    let file = "token: 012e3\nshards: 3\nmax-queue: 5\ninsecure: true\ntls-ca:\nwait-timeout: 5m\n";
    fleet.sandbox.write("hgmis.yaml", file);
    fleet.start_coordinator("--config hgmis.yaml");
    fleet.add_node("--config hgmis.yaml");
    assert_eq!(fleet.json("nodes --token 012e3")[0]["shards"], 3);
    let nodes = |name, value| Run::from(fleet.client("nodes").env(name, value).output().unwrap());
    nodes("HGMIS_CONFIG", "hgmis.yaml").succeeds();
    nodes("HGMIS_TOKEN", "012e3").succeeds();
    nodes("HGMIS_TOKEN", "").fails(1, "requires a token");
}

#[test]
fn a_bad_file_is_named_with_its_fault() {
    let sandbox = Sandbox::new();
    let start =
        || Process::start(sandbox.command(&format!("{COORDINATOR} --config hgmis.yaml"))).finish();
    start().fails(2, "hgmis.yaml: ");
    for (content, cause) in [
        ("tokn: sesame", "hgmis.yaml: unknown key `tokn`; the keys are admin-listen, "),
        ("config: other.yaml", "unknown key `config`"),
        ("seed: 1", "unknown key `seed`"),
        ("max-queue: many", "hgmis.yaml: max-queue: invalid value \"many\""),
        ("insecure: perhaps", "hgmis.yaml: insecure: invalid value"),
        ("token: sesame\ntoken: sesame", "duplicate"),
        ("token: [sesame]", "token: expected a single value"),
        ("token: sesamé", "printable ASCII"),
        ("sesame", "hgmis.yaml: expected"),
    ] {
        sandbox.write("hgmis.yaml", content);
        let run = start();
        assert!(!run.stderr.contains("sesam"), "{run:?}");
        run.fails(2, cause);
    }
}

#[test]
fn help_names_the_variables_and_shows_no_token() {
    let sandbox = Sandbox::new();
    sandbox.write("hgmis.yaml", "token: sesame");
    let mut command = sandbox.command("node --config hgmis.yaml --help");
    let help = Run::from(command.env("HGMIS_TOKEN", "sesame").output().unwrap()).succeeds();
    assert!(help.contains("HGMIS_ADVERTISE") && !help.contains("sesame"), "{help}");
}

#[test]
fn a_bad_value_is_blamed_on_where_it_came_from() {
    let sandbox = Sandbox::new();
    for (arguments, variable, blamed) in [
        (COORDINATOR, "HGMIS_MAX_QUEUE", "for 'HGMIS_MAX_QUEUE'"),
        (COORDINATOR, "HGMIS_LOG_FORMAT", "for 'HGMIS_LOG_FORMAT'"),
        (COORDINATOR, "HGMIS_INSECURE", "for 'HGMIS_INSECURE'"),
        ("result 0", "HGMIS_WAIT_TIMEOUT", "for 'HGMIS_WAIT_TIMEOUT'"),
        ("result 0 --wait-timeout many", "HGMIS_WAIT_TIMEOUT", "for '--wait-timeout <TIME>'"),
    ] {
        Run::from(sandbox.command(arguments).env(variable, "many").output().unwrap())
            .fails(2, blamed);
    }
}
