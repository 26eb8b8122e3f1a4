//! `--mpi`, on this machine. `.ci/mpirun` starts the jobs, with Open MPI or MPICH.

use std::io::{BufRead, BufReader};
use std::process::Command;

use crate::harness::{Folder, finish, is_under_way, number, signal};

/// A job of so many ranks. Each writes its process's number to `RANK.pid`.
fn launch(folder: &Folder, ranks: usize, arguments: &str) -> Command {
    let mpirun = concat!(env!("CARGO_MANIFEST_DIR"), "/../../.ci/mpirun");
    let rank = "echo $$ >${OMPI_COMM_WORLD_RANK:-$PMI_RANK}.pid; exec \"$@\"";
    folder.command_under(&[mpirun, "-n", &ranks.to_string(), "sh", "-c", rank, "sh"], arguments)
}

fn mpirun(folder: &Folder, ranks: usize, arguments: &str) -> Command {
    launch(folder, ranks, &format!("{arguments} --mpi --json --threads 1"))
}

fn process(folder: &Folder, rank: usize) -> u32 {
    folder.read(&format!("{rank}.pid")).trim().parse().unwrap()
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
        signal(process(&folder, lost), "KILL");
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
    signal(process(&folder, 1), "TERM");
    let stopped = finish(job).json();
    assert_eq!(stopped["reason"], "interrupt");
    assert_eq!(
        folder.run("solve hard.txt --json --checkpoint c --time-limit 0").json()["solution"],
        stopped["solution"]
    );
}

#[test]
fn sigterm_to_the_launcher_leaves_time_for_a_save() {
    let folder = Folder::with_hard_model();
    let solve = "solve hard.txt --time-limit 120 --checkpoint c --checkpoint-every 999";
    let mut job = mpirun(&folder, 3, solve).spawn().unwrap();
    let mut progress = BufReader::new(job.stderr.take().unwrap()).lines();
    assert!(progress.any(|line| line.unwrap().contains(" gap ")));
    signal(job.id(), "TERM");
    job.wait().unwrap();
    let again = folder.run("solve hard.txt --json --checkpoint c --time-limit 0").json();
    assert!(again["resumed"] == true && !again["solution"].is_null(), "{again}");
}

#[test]
fn tasks_that_mpi_has_not_joined_are_refused() {
    let folder = Folder::new();
    let job = |ranks, variable, tasks| {
        let mpirun = concat!(env!("CARGO_MANIFEST_DIR"), "/../../.ci/mpirun");
        let hidden = if ranks == "1" { "unset OMPI_COMM_WORLD_SIZE; " } else { "" };
        let task = format!("{hidden}{variable}={tasks} exec \"$@\"");
        let starter = [mpirun, "-n", ranks, "sh", "-c", &task, "sh"];
        finish(folder.command_under(&starter, "solve ukp.lp --mpi --json --checkpoint c").spawn().unwrap())
    };
    job("1", "OMPI_COMM_WORLD_SIZE", 4).assert_refused("4 tasks were started");
    assert!(!folder.path("c").exists());
    // As in a batch script without srun, and under an mpirun whose daemons srun has started.
    assert_eq!(job("1", "SLURM_NTASKS", 4).json()["objective"], "11");
    assert_eq!(job("2", "SLURM_STEP_NUM_TASKS", 7).json()["objective"], "11");
}

#[test]
fn a_launcher_s_terminal_gets_no_colours() {
    let folder = Folder::new();
    for solve in ["solve ukp.lp --mpi", "solve ukp.lp"] {
        let run = finish(launch(&folder, 2, solve).env("TERM", "xterm").spawn().unwrap());
        assert!(run.out.contains("optimal") && !run.out.contains('\x1b'), "{:?}", run.out);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ranks_share_the_cores_that_they_may_run_on() {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

    let (allowed, mut two) = (sched_getaffinity(None).unwrap(), CpuSet::new());
    (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).take(2).for_each(|core| two.set(core));
    sched_setaffinity(None, &two).unwrap();
    let threads = ["", "--threads 1"].map(|flag| {
        let folder = Folder::with_hard_model();
        let solve = format!("solve hard.txt --mpi --method split --time-limit 120 {flag}");
        let mut job = launch(&folder, 3, &solve).spawn().unwrap();
        let progress = BufReader::new(job.stderr.as_mut().unwrap()).lines();
        assert!(progress.map(Result::unwrap).filter(|line| line.contains(" gap ")).nth(1).is_some());
        let threads =
            [1, 2].map(|rank| std::fs::read_dir(format!("/proc/{}/task", process(&folder, rank))).unwrap().count());
        signal(process(&folder, 1), "TERM");
        assert_eq!(finish(job).code, 0);
        threads
    });
    assert_eq!(threads[0], threads[1]);
}
