//! Ctrl-C, and readers that go away.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};

use crate::harness::{Folder, UKP, finish, number, signal};

#[test]
fn ctrl_c_prints_and_saves_the_incumbent() {
    let folder = Folder::with_hard_model();
    let mut child =
        folder.command("solve hard.txt --json --threads 1 --solution x.sol --time-limit 60").spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.any(|line| line.unwrap().contains(" gap ")));
    signal(child.id(), "INT");
    let run = finish(child);
    let result = &run.lines()[0];
    assert_eq!((run.code, result["reason"].as_str()), (130, Some("interrupt")));
    assert!(folder.read("x.sol").starts_with(&format!("=obj= {}\n", number(&result["objective"]))));
}

#[test]
fn ctrl_c_ends_a_story_with_its_bound() {
    let folder = Folder::with_hard_model();
    let mut child = folder.command("explain hard.txt --steps 0 --time-limit 60").spawn().unwrap();
    let mut story = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(story.any(|line| line.starts_with("Level")));
    signal(child.id(), "INT");
    assert!(story.last().unwrap().starts_with("No solution beats"));
    assert_eq!(finish(child).code, 130);
}

#[test]
fn ctrl_c_ends_a_reading_that_waits() {
    let folder = Folder::new();
    let mut child = folder.command("solve - --solution x.sol").spawn().unwrap();
    // More than a pipe holds, so psa is reading by the time this returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&vec![b'\n'; 2 << 20]).unwrap();
    signal(child.id(), "INT");
    let run = finish(child);
    assert_eq!((run.code, run.out.as_str(), folder.names().len()), (130, "", 2));
}

#[test]
fn ctrl_c_ends_a_loop_of_the_shell() {
    let folder = Folder::with_hard_model();
    let lines = "for f in hard.txt ukp.lp; do psa solve $f --json --threads 1 --time-limit 60; done";
    let mut shell = folder.bash(lines).process_group(0).spawn().unwrap();
    let mut progress = BufReader::new(shell.stderr.take().unwrap()).lines();
    assert!(progress.any(|line| line.unwrap().contains(" gap ")));
    // A terminal signals the whole group.
    assert_eq!(folder.script(&format!("kill -INT -- -{}", shell.id())).code, 0);
    let output = shell.wait_with_output().unwrap();
    let out = String::from_utf8(output.stdout).unwrap();
    assert!(out.contains("interrupt") && out.lines().count() == 1, "{out}");
    assert_eq!(output.status.signal(), Some(libc::SIGINT));
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    let folder = Folder::new();
    let mut child = folder.bash("trap '' INT HUP TERM; exec psa solve - --json --checkpoint c").spawn().unwrap();
    // More than a pipe holds, so psa is reading by the time this returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&vec![b'\n'; 2 << 20]).unwrap();
    ["INT", "HUP", "TERM"].into_iter().for_each(|name| signal(child.id(), name));
    input.write_all(UKP.as_bytes()).unwrap();
    drop(input);
    assert_eq!(finish(child).json()["objective"], "11");
}

#[test]
fn a_closed_pipe_is_no_error_and_loses_no_solution() {
    for flags in ["--json", ""] {
        let folder = Folder::new();
        let mut child = folder.command(&format!("solve - --solution x.sol {flags}")).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(UKP.as_bytes()).unwrap();
        let run = finish(child);
        assert_eq!((run.code, run.err.as_str()), (0, ""));
        assert!(folder.read("x.sol").starts_with("=obj= 11"));
    }
}

#[test]
fn a_closed_standard_error_keeps_the_exit_status() {
    let folder = Folder::new();
    let mut child = folder.command("solve -").spawn().unwrap();
    drop(child.stderr.take());
    assert_eq!(finish(child).code, 2);
}
