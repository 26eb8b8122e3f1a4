//! Bad calls and bad files: exit status 2, a cause, and nothing on standard output.

use crate::harness::Folder;

#[test]
fn a_bad_call_is_refused_with_its_cause() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("", "Usage"),
        ("solve", "<FILE>"),
        ("solve missing.lp", "cannot read missing.lp"),
        ("solve .", "error: ."),
        ("solve -", "standard input: the file is empty"),
        ("solve pair.txt --index 2", "holds 2 instances"),
        ("solve ukp.lp --index -1", "--index"),
        ("solve ukp.lp --method simplex", "auto, paper, split, join"),
        ("solve ukp.lp --format xml", "orlib"),
        ("solve ukp.lp --format mps", "ukp.lp: line "),
        ("solve ukp.lp --threads 100000", "--threads"),
        ("solve ukp.lp --time-limit -1", "seconds"),
        ("solve ukp.lp --time-limit nan", "seconds"),
        ("solve ukp.lp --memory-limit 0", "megabytes"),
        ("solve ukp.lp --gap -0.1", "from 0 up"),
        ("solve ukp.lp --gap 1%", "0.01 for 1%"),
        ("solve ukp.lp --maximize --minimize", "cannot be used with"),
        ("check - -", "both"),
        ("check ukp.lp missing.sol", "cannot read missing.sol"),
        ("check ukp.lp pair.txt", "pair.txt: line 1"),
        ("convert ukp.lp ukp.xml", ".mps or .lp"),
        ("convert pair.txt pair.lp", "--index"),
    ] {
        folder.run(arguments).assert_refused(cause);
    }
}

#[test]
fn a_broken_file_gets_its_name_and_line() {
    let folder = Folder::new();
    folder.write("broken.txt", "1\n3 1 0\n9 3 8\n10 five 7\n12\n");
    folder.run("solve broken.txt --json").assert_refused("broken.txt: line 4");
    folder.write("square.lp", "Maximize\n x + y\nSubject To\n x + [ y ^ 2 ] <= 1\nEnd\n");
    folder.run("solve square.lp").assert_refused("line 4: quadratic");
}

#[test]
fn a_method_that_cannot_take_the_model_says_why() {
    let mixed = "Maximize\n 2 x + 3 y\nSubject To\n 2 x + 5 y <= 8.5\n 7 x + 2 y <= 11.3\nGeneral\n y\nEnd\n";
    Folder::new()
        .run_with_input("solve - --method paper", mixed)
        .assert_refused("the paper method cannot take this model");
}

#[test]
fn a_disputed_reading_is_warned_of_on_standard_error() {
    let pulp = "*SENSE:Maximize\nNAME p\nROWS\n N obj\nCOLUMNS\n x obj 2\nRHS\nBOUNDS\n UP b x 4\nENDATA\n";
    let run = Folder::new().run_with_input("solve - --json --quiet", pulp);
    assert_eq!(run.json()["objective"], "8");
    assert!(run.err.starts_with("warning: standard input: line 1"), "{}", run.err);
}
