//! `--checkpoint`, with real processes, signals and files.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Child;
use std::time::Instant;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::harness::{Folder, finish, is_under_way, number, signal};

#[test]
fn a_run_killed_at_any_moment_resumes_to_the_optimum() {
    let (folder, mut random) = (Folder::new(), ChaCha8Rng::seed_from_u64(1));
    folder.generate("split.txt", 80, 10);
    folder.generate("join.txt", 400, 5);
    // So little memory makes a join long enough to be halved.
    for solve in ["solve split.txt --json", "solve join.txt --json --method join --memory-limit 7"] {
        let start = Instant::now();
        let unbroken = folder.run(&format!("{solve} --threads 1")).json();
        let whole = start.elapsed();
        assert_eq!((unbroken["status"].as_str(), unbroken.get("resumed")), (Some("optimal"), None));

        let mut inside = 0;
        for moment in 0..10 {
            let solve = format!("{solve} --checkpoint {moment}.ckpt");
            let mut child = folder.command(&format!("{solve} --checkpoint-every 0.002 --threads 1")).spawn().unwrap();
            std::thread::sleep(whole.mul_f64(random.random_range(0.0..0.9)));
            child.kill().unwrap();
            child.wait().unwrap();
            let saved = fs::read_to_string(folder.path(&format!("{moment}.ckpt"))).ok();
            inside += usize::from(saved.as_ref().is_some_and(|text| text.contains("\"boxes\":[[")));

            let resumed = folder.run(&format!("{solve} --threads {}", 1 + moment % 3)).json();
            assert_eq!((&resumed["status"], &resumed["objective"]), (&unbroken["status"], &unbroken["objective"]));
            assert_eq!(resumed.get("resumed").is_some(), saved.is_some());
            fs::remove_file(folder.path(&format!("{moment}.ckpt"))).unwrap();
        }
        assert!(inside > 0, "no kill of `{solve}` fell inside a window");
    }
    assert_eq!(folder.names(), ["join.txt", "pair.txt", "split.txt", "ukp.lp"]);
}

#[test]
fn a_limit_and_each_signal_save_what_they_print() {
    let others = [("HUP", libc::SIGHUP), ("USR1", libc::SIGUSR1), ("USR2", libc::SIGUSR2), ("XCPU", libc::SIGXCPU)];
    for (name, code) in
        [("", 0), ("INT", 130), ("TERM", 143)].into_iter().chain(others.map(|(name, n)| (name, 128 + n)))
    {
        let folder = Folder::with_hard_model();
        let solve = "solve hard.txt --json --threads 1 --checkpoint c";
        let limit = if name.is_empty() { "--gap 0.05" } else { "--time-limit 120" };
        let mut child = folder.command(&format!("{solve} {limit} --checkpoint-every 1000")).spawn().unwrap();
        if !name.is_empty() {
            let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
            assert!(progress.any(|line| line.unwrap().contains(" gap ")));
            signal(child.id(), name);
        }
        let run = finish(child);
        let (first, again) = (&run.lines()[0], folder.run(&format!("{solve} --time-limit 0")).json());
        assert_eq!((run.code, first["reason"].as_str()), (code, Some(if code == 0 { "gap" } else { "interrupt" })));
        assert_eq!((&again["solution"], &again["resumed"]), (&first["solution"], &true.into()));
        assert_eq!(number(&again["bound"]), number(&first["bound"]));
    }
}

#[test]
fn a_finished_run_gives_its_answer_again() {
    let folder = Folder::new();
    assert!(!folder.run("solve ukp.lp --checkpoint c").out.contains("resumed"));
    let again = folder.run("solve ukp.lp --checkpoint c --solution x.sol");
    assert!(again.out.contains("optimal") && again.out.contains("resumed from the checkpoint"), "{}", again.out);
    assert!(folder.read("x.sol").starts_with("=obj= 11"));
}

#[test]
fn a_bad_checkpoint_is_refused_and_left_untouched() {
    let folder = Folder::new();
    folder.run("solve ukp.lp --json --checkpoint c").json();
    let good = folder.read("c");
    let cases = [
        (&good[..good.len() - 9], "ukp.lp", "cut off after"),
        ("", "ukp.lp", "cut off after 0 bytes"),
        (&good.replace("[0,1,1]", "[0,1,0]"), "ukp.lp", "checksum does not match"),
        (&good.replace("checkpoint 1", "checkpoint 7"), "ukp.lp", "format version 7"),
        ("my notes\n", "ukp.lp", "not a checkpoint"),
        (&good, "pair.txt --index 0", "another model"),
        (&good, "ukp.lp --minimize", "another model"),
        (&good, "ukp.lp --best 2", "for the 2 best"),
    ];
    for (text, arguments, cause) in cases {
        folder.write("c", text);
        let run = folder.run(&format!("solve {arguments} --checkpoint c"));
        run.assert_refused(cause);
        run.assert_refused("cannot resume from c: ");
        assert_eq!(folder.read("c"), text);
    }
}

#[test]
fn a_bad_call_is_refused_before_any_work() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("pair.txt --checkpoint c", "--index"),
        ("ukp.lp --checkpoint-every 5", "--checkpoint"),
        ("ukp.lp --checkpoint c --checkpoint-every -1", "seconds"),
        ("ukp.lp --checkpoint ukp.lp", "the model's own file"),
        ("ukp.lp --checkpoint c --solution ./c", "--solution file too"),
        ("ukp.lp --checkpoint nowhere/c", "folder does not exist"),
        ("ukp.lp --checkpoint /dev/null", "not a regular file"),
        #[cfg(not(feature = "mpi"))]
        ("ukp.lp --mpi", "--features mpi"),
    ] {
        folder.run(&format!("solve {arguments}")).assert_refused(cause);
    }
    assert_eq!(folder.names(), ["pair.txt", "ukp.lp"]);
}

#[test]
fn a_failed_write_keeps_the_last_good_file_and_the_search() {
    let folder = Folder::new();
    folder.generate("m.txt", 60, 10);
    let solve = "solve m.txt --json --threads 1 --checkpoint c --checkpoint-every 0.001";
    assert_eq!(folder.run(&format!("{solve} --gap 0.05")).json()["reason"], "gap");
    let good = folder.read("c");

    // A limit on the size of files fails a write as a full disk does.
    let full_disk = ["sh", "-c", "ulimit -f 0; exec \"$@\"", "sh"];
    let run = finish(folder.command_under(&full_disk, solve).spawn().unwrap());
    assert_eq!((run.code, run.lines()[0]["status"].as_str()), (1, Some("optimal")));
    assert_eq!(run.err.matches("warning: cannot write c: ").count(), 1, "{}", run.err);
    assert!(run.err.contains("the last checkpoint was not saved"), "{}", run.err);
    assert_eq!((folder.read("c"), folder.names().len()), (good, 4));
    assert_eq!(folder.run(solve).json()["objective"], run.lines()[0]["objective"]);
}

#[test]
fn saving_goes_on_after_a_failure() {
    let folder = Folder::with_hard_model();
    fs::create_dir(folder.path("disk")).unwrap();
    let solve = "solve hard.txt -q --json --threads 1 --time-limit 120 --checkpoint disk/c --checkpoint-every 0.01";
    let mut child = folder.command(solve).spawn().unwrap();
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines();
    folder.await_file("disk/c", is_under_way);
    fs::rename(folder.path("disk"), folder.path("gone")).unwrap();
    assert!(messages.any(|line| line.unwrap().contains("cannot write disk/c")));
    fs::create_dir(folder.path("disk")).unwrap();
    assert!(messages.any(|line| line.unwrap().contains("being saved again")));
    signal(child.id(), "TERM");
    // The signal may fall between two windows, so the file need not have open units.
    let (run, again) = (finish(child), folder.run("solve hard.txt --json --checkpoint disk/c --time-limit 0").json());
    assert_eq!((run.code, &again["resumed"]), (143, &true.into()));
    assert_eq!((&again["solution"], &again["bound"]), (&run.lines()[0]["solution"], &run.lines()[0]["bound"]));
    assert!(!again["solution"].is_null());
}

/// A run of `hard.txt` that has begun to search and has not saved yet, with the rest of its messages.
fn searching(folder: &Folder, checkpoint: &str) -> (Child, impl Iterator<Item = String> + use<>) {
    let solve = format!("solve hard.txt --threads 1 --time-limit 120 --checkpoint {checkpoint} --checkpoint-every 999");
    let mut child = folder.command(&solve).spawn().unwrap();
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(messages.any(|line| line.contains(" gap ")));
    (child, messages)
}

#[test]
fn a_second_run_is_refused_until_the_first_is_dead() {
    let (folder, long) = (Folder::with_hard_model(), "c".repeat(250));
    let second = |name: &str| folder.run(&format!("solve hard.txt --json --time-limit 0 --checkpoint {name}"));
    std::os::unix::fs::symlink(&long, folder.path("link")).unwrap();
    let (mut first, _messages) = searching(&folder, &long);
    second(&long).assert_refused("another run is using it");
    second("link").assert_refused("another run is using it");
    second(&format!("{long}2")).json();
    first.kill().unwrap();
    first.wait().unwrap();
    second(&long).json();
    assert!(folder.names().iter().all(|name| !name.starts_with('.')), "{:?}", folder.names());

    fs::hard_link(folder.path(&long), folder.path("twin")).unwrap();
    let (first, _messages) = searching(&folder, "twin");
    second(&long).assert_refused("another run is using it");
    signal(first.id(), "TERM");
    assert_eq!((finish(first).code, folder.read("twin")), (143, folder.read(&long)));
}

/// As where locks do not reach from one machine to another.
#[test]
fn what_another_run_has_saved_meanwhile_is_left_alone() {
    for other in ["ukp.lp", "hard.txt --gap 0.05"] {
        let folder = Folder::with_hard_model();
        let (child, mut messages) = searching(&folder, "c");
        folder.run(&format!("solve {other} --json --checkpoint other")).json();
        fs::copy(folder.path("other"), folder.path("c")).unwrap();
        signal(child.id(), "TERM");
        assert!(messages.any(|line| line.contains("another run has saved")));
        assert_eq!((finish(child).code, folder.read("c")), (1, folder.read("other")));
    }
}

#[test]
fn a_file_that_was_torn_in_place_is_mended_from_its_draft() {
    let folder = Folder::new();
    folder.run("solve ukp.lp --json --checkpoint c").json();
    let good = folder.read("c");
    folder.write(".c.psa-draft-abcdef", &good);
    folder.write("c", "notes of mine, longer than a header's start");
    folder.run("solve ukp.lp --checkpoint c").assert_refused("not a checkpoint");
    folder.write("c", &format!("{good}the end of an older and longer one"));
    assert_eq!(folder.run("solve ukp.lp --json --checkpoint c").json()["resumed"], true);
    assert_eq!((folder.read("c"), folder.names().len()), (good, 3));
}

#[test]
fn a_limit_on_processor_time_ends_the_run_with_a_save() {
    let folder = Folder::with_hard_model();
    let run = folder.script("ulimit -t 2; psa solve hard.txt --json --threads 1 --checkpoint c");
    assert_eq!((run.code, run.lines()[0]["reason"].as_str()), (128 + libc::SIGXCPU, Some("interrupt")));
    assert!(folder.read("c").starts_with("psa-checkpoint"));
}
