//! `docs/requeue.sbatch`, with stand-ins for Slurm's commands.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::UNIX_EPOCH;

use crate::harness::Folder;

/// Runs the script's own call of psa without `--mpi`, or with `KILLED` set ends as a step that has lost a rank does.
const SRUN: &str = r#"#!/bin/bash
[ -z "$KILLED" ] || exit 137
while [ "$1" != psa ]; do shift; done
shift
for word; do [ "$word" = --mpi ] || words+=("$word"); done
[ ${#words[@]} -lt $# ] && exec "$PSA" "${words[@]}"
"#;

/// Runs the script in an allocation of three seconds. Returns its exit status, and whether it asked to be queued again.
fn job(folder: &Folder, arguments: &str, variables: &[(&str, &str)]) -> (i32, bool) {
    let mut command = Command::new("bash");
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/requeue.sbatch")).args(arguments.split(' '));
    command.env("PATH", format!("{}:{}", folder.path("").display(), std::env::var("PATH").unwrap()));
    command.env("SLURM_JOB_END_TIME", (UNIX_EPOCH.elapsed().unwrap().as_secs() + 3).to_string());
    command.envs([("PSA", env!("CARGO_BIN_EXE_psa")), ("SLURM_JOB_ID", "7")]).envs(variables.iter().copied());
    let status = command.current_dir(folder.path("")).stderr(Stdio::null()).status().unwrap();
    (status.code().unwrap(), fs::remove_file(folder.path("requeue-7")).is_ok())
}

#[test]
fn the_script_requeues_until_the_proof_is_done() {
    let folder = Folder::with_hard_model();
    for (name, text) in [("srun", SRUN), ("scontrol", "#!/bin/sh\ntouch \"$1-$2\"\n")] {
        folder.write(name, text);
        fs::set_permissions(folder.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    assert_eq!(job(&folder, "a hard.txt --threads 1", &[]), (0, true));
    assert_eq!(job(&folder, "a hard.txt", &[("KILLED", "1")]), (0, true));
    assert_eq!(job(&folder, "a hard.txt", &[("KILLED", "1"), ("SLURM_RESTART_COUNT", "50")]), (137, false));
    assert_eq!(job(&folder, "a ukp.lp", &[]), (2, false));
    assert!(folder.read("a.json").contains("\"reason\":\"time\""));
    assert_eq!(job(&folder, "a hard.txt --gap 0.05", &[]), (0, false));
    assert!(folder.read("a.json").contains("\"resumed\":true"));
    assert_eq!(job(&folder, "b pair.txt --index 1", &[]), (0, false));
    assert!(folder.read("b.json").contains("\"objective\":\"4.5\""));
}
