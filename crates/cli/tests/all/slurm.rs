//! `docs/requeue.sbatch`, with stand-ins for Slurm's commands. `.ci/slurm` runs it under Slurm itself.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::Child;

use crate::harness::{Folder, finish, is_under_way, signal};

/// Becomes the script's own call of psa without `--mpi`. `LOST` is the status of a step that loses a rank at once, and
/// `STATUS` the one that the other ranks give it when they are killed after psa's end.
const SRUN: &str = r#"#!/bin/bash
[ -z "$LOST" ] || { echo 'srun: error: n1: task 1: Out Of Memory' >&2; exit "$LOST"; }
while [ "$1" != psa ]; do shift; done
for word; do [ "$word" = --mpi ] || words+=("$word"); done
[ ${#words[@]} -lt $# ] || exit 2
[ -n "$STATUS" ] || exec "${words[@]}"
"${words[@]}"
exit "$STATUS"
"#;

fn cluster() -> Folder {
    let folder = Folder::with_hard_model();
    for (name, text) in [("srun", SRUN), ("scontrol", "#!/bin/sh\ntouch \"$1-$2\"\n")] {
        folder.write(name, text);
        fs::set_permissions(folder.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    folder
}

fn start(folder: &Folder, variables: &str, arguments: &str) -> Child {
    let line = format!("PATH=$PWD:$PATH SLURM_JOB_ID=7 {variables} exec bash \"$SCRIPT\" {arguments}");
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/requeue.sbatch");
    folder.bash(&line).env("SCRIPT", script).process_group(0).spawn().unwrap()
}

/// The script's exit status, and whether it asked to be queued again.
fn end(folder: &Folder, job: Child) -> (i32, bool) {
    (finish(job).code, fs::remove_file(folder.path("requeue-7")).is_ok())
}

fn job(folder: &Folder, variables: &str, arguments: &str) -> (i32, bool) {
    end(folder, start(folder, variables, arguments))
}

const LONG: &str = "a hard.txt --threads 1 --checkpoint-every 0.01 --time-limit 120";

#[test]
fn the_warning_of_the_time_limit_saves_and_requeues() {
    let folder = cluster();
    let running = start(&folder, "", LONG);
    folder.await_file("a.ckpt", is_under_way);
    signal(running.id(), "USR1");
    assert_eq!(end(&folder, running), (0, true));
    assert!(folder.read("a.json").contains("\"reason\":\"interrupt\""));
    assert_eq!(job(&folder, "", "a hard.txt --gap 0.05"), (0, false));
    assert!(folder.read("a.json").contains("\"resumed\":true"));
    assert_eq!(folder.names(), ["a.ckpt", "a.json", "hard.txt", "pair.txt", "scontrol", "srun", "ukp.lp"]);
}

#[test]
fn a_cancelled_job_keeps_its_result_and_stays_cancelled() {
    let folder = cluster();
    let running = start(&folder, "", LONG);
    folder.await_file("a.ckpt", is_under_way);
    assert_eq!(folder.script(&format!("kill -TERM -- -{}", running.id())).code, 0);
    assert_eq!(end(&folder, running), (143, false));
    assert!(folder.read("a.json").contains("\"reason\":\"interrupt\""));
}

#[test]
fn a_lost_rank_requeues_unless_nothing_comes_of_it() {
    let folder = cluster();
    for status in [1, 137] {
        let ends = [(); 3].map(|()| job(&folder, &format!("LOST={status}"), "a ukp.lp"));
        assert_eq!(ends, [(0, true), (0, true), (status, false)]);
    }
    assert_eq!(job(&folder, "LOST=137 SLURM_RESTART_COUNT=50", "a ukp.lp"), (137, false));
}

#[test]
fn an_answer_or_an_error_ends_the_job_whatever_srun_returns() {
    let folder = cluster();
    assert_eq!(job(&folder, "STATUS=143", "a ukp.lp --no-such-flag"), (143, false));
    assert_eq!(job(&folder, "STATUS=143", "a pair.txt --index 1"), (0, false));
    assert_eq!(job(&folder, "", "a ukp.lp"), (2, false));
    assert!(folder.read("a.json").contains("\"objective\":\"4.5\""));
}
