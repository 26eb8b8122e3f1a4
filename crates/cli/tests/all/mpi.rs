//! `--mpi`, under Open MPI's `mpirun` on this machine.

use std::os::unix::fs::MetadataExt;
use std::process::Command;

use crate::harness::{Folder, finish, is_under_way, number, signal};

/// A job of so many ranks. Each writes its process's number to `RANK.pid`.
fn mpirun(folder: &Folder, ranks: usize, arguments: &str) -> Command {
    let line =
        format!("mpirun --oversubscribe --bind-to none --mca btl self,vader --mca oob_tcp_if_include lo -n {ranks}");
    let mut starter: Vec<&str> = line.split(' ').collect();
    if folder.path("").metadata().unwrap().uid() == 0 {
        starter.push("--allow-run-as-root");
    }
    starter.extend(["sh", "-c", "echo $$ >$OMPI_COMM_WORLD_RANK.pid; exec \"$@\"", "sh"]);
    folder.command_under(&starter, &format!("{arguments} --mpi --json --threads 1"))
}

#[test]
fn split_and_join_give_one_result_on_any_number_of_ranks() {
    let folder = Folder::new();
    folder.generate("split.txt", 70, 10);
    folder.generate("join.txt", 400, 5);
    for (ranks, solve) in [
        (3, "solve split.txt --method split"),
        (3, "solve join.txt --method join"),
        (4, "solve split.txt --best 3"),
        (1, "solve split.txt"),
        (2, "solve pair.txt"),
    ] {
        let run = finish(mpirun(&folder, ranks, solve).spawn().unwrap());
        let answers = |lines: Vec<serde_json::Value>| -> Vec<_> {
            lines.iter().map(|line| (line["status"].clone(), number(&line["objective"]))).collect()
        };
        let expected = answers(folder.run(&format!("{solve} --json")).lines());
        assert_eq!((run.code, answers(run.lines())), (0, expected), "{solve}: {}", run.err);
    }
}

#[test]
fn a_bad_file_is_reported_once_and_ends_every_rank() {
    let folder = Folder::new();
    let run = finish(mpirun(&folder, 3, "solve missing.lp").spawn().unwrap());
    run.assert_refused("cannot read missing.lp");
    assert_eq!(run.err.matches("cannot read").count(), 1);
}

#[test]
fn a_job_that_loses_a_rank_resumes_from_its_checkpoint() {
    let folder = Folder::new();
    folder.generate("m.txt", 100, 10);
    let optimum = folder.run("solve m.txt --json").json()["objective"].clone();
    let solve = "solve m.txt --checkpoint c --checkpoint-every 0.01";
    for lost in [2, 0] {
        let _ = std::fs::remove_file(folder.path("c"));
        let job = mpirun(&folder, 3, solve).spawn().unwrap();
        let mut saves = Vec::new();
        folder.await_file("c", |text| {
            saves.extend(Some(text.to_owned()).filter(|text| is_under_way(text) && saves.last() != Some(text)));
            saves.len() > 4
        });
        signal(folder.read(&format!("{lost}.pid")).trim().parse().unwrap(), "KILL");
        assert_ne!(finish(job).code, 0);
        assert!(folder.read("c").contains("\"end\":null"));

        let resumed = finish(mpirun(&folder, 2 + lost, solve).spawn().unwrap()).json();
        assert_eq!((&resumed["objective"], &resumed["bound"], &resumed["resumed"]), (&optimum, &optimum, &true.into()));
    }
}

#[test]
fn sigterm_to_a_working_rank_saves_and_ends_the_job() {
    let folder = Folder::with_hard_model();
    let job =
        mpirun(&folder, 3, "solve hard.txt --time-limit 120 --checkpoint c --checkpoint-every 0.05").spawn().unwrap();
    folder.await_file("c", is_under_way);
    signal(folder.read("1.pid").trim().parse().unwrap(), "TERM");
    let stopped = finish(job).json();
    assert_eq!(stopped["reason"], "interrupt");
    assert_eq!(
        folder.run("solve hard.txt --json --checkpoint c --time-limit 0").json()["solution"],
        stopped["solution"]
    );
}
