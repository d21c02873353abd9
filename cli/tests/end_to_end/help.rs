//! `--help`, completions and man pages.

use crate::support::Sandbox;

/// The commands that `hgmis --help` lists.
fn commands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.run("--help").succeeds();
    let list = help.split_once("Commands:\n").unwrap().1.split_once("\n\n").unwrap().0;
    let names = list.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names: Vec<_> = names.filter(|name| !["", "help"].contains(name)).map(Into::into).collect();
    assert!(names.contains(&"solve".into()), "{help}");
    names
}

#[test]
fn every_command_has_examples_whose_flags_exist() {
    let sandbox = Sandbox::new();
    for command in commands(&sandbox) {
        let help = sandbox.run(&format!("{command} --help")).succeeds();
        let (_, examples) = help.split_once("\nExamples:\n").unwrap_or_default();
        assert!(examples.contains(&format!("hgmis {command}")), "{command} has no example");
        for call in examples.split("hgmis ").skip(1) {
            // The parser stops at `--help`, after it has read all that comes before.
            let arguments = call.split(['\n', '|', '>', '#', ')', '&']).next().unwrap();
            sandbox.run(&format!("{arguments} --help")).succeeds();
        }
    }
    sandbox.run("solve x --no-such-flag --help").fails(2, "--no-such-flag");
}

#[test]
fn completions_know_every_command() {
    let sandbox = Sandbox::new();
    let commands = commands(&sandbox);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = sandbox.run(&format!("completions {shell}")).succeeds();
        assert!(commands.iter().all(|command| script.contains(command)), "{shell}");
        assert!(script.contains("threshold"), "{shell}");
    }
    sandbox.run("completions cmd").fails(2, "bash");
}

#[test]
fn every_command_has_a_man_page_with_its_examples() {
    let sandbox = Sandbox::new();
    sandbox.run("man --dir man/man1").succeeds();
    let read = |name: &str| sandbox.read(&format!("man/man1/{name}.1"));
    assert_eq!(read("hgmis"), sandbox.run("man").succeeds());
    assert_eq!(read("hgmis-solve"), sandbox.run("man solve").succeeds());
    for command in commands(&sandbox) {
        assert!(read("hgmis").contains(&format!("hgmis\\-{command}(1)")), "{command}");
        assert!(read(&format!("hgmis-{command}")).contains(".SH EXAMPLES"), "{command}");
    }
    sandbox.run("man dissolve").fails(2, "no command \"dissolve\"");
}
