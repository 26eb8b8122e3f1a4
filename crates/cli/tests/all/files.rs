//! `--solution`, `psa check` and `psa convert`.

use crate::harness::{Folder, UKP};

#[test]
fn a_written_solution_passes_the_check() {
    let folder = Folder::new();
    folder.write("x.sol", "an older and longer solution");
    assert_eq!(folder.run("solve ukp.lp --solution x.sol").code, 0);
    assert_eq!(folder.read("x.sol"), "=obj= 11\nx2 1\nx3 1\n");
    assert_eq!(folder.names(), ["pair.txt", "ukp.lp", "x.sol"]);
    let checked = folder.run("check ukp.lp x.sol");
    assert_eq!((checked.code, checked.out.lines().next()), (0, Some("feasible, with objective 11")));
}

#[test]
fn the_check_names_every_violation_however_small() {
    let checked = Folder::new().run_with_input("check ukp.lp -", "x2 1.000000000000000000001\nx3 1\n");
    assert_eq!(checked.code, 1);
    assert_eq!(
        checked.out,
        "not feasible: 2 violations
  variable \"x2\" is 1.000000000000000000001, not an integer
  row \"weight\" is 12.000000000000000000005, above its upper bound 12\n"
    );
}

#[test]
fn the_check_warns_of_a_misstated_objective() {
    let checked = Folder::new().run_with_input("check ukp.lp -", "=obj= 12\nx1 1\n");
    assert_eq!(checked.code, 0);
    assert!(checked.err.contains("states the objective 12, but its values give 9"), "{}", checked.err);
}

#[test]
fn a_bad_solution_path_is_refused_before_the_solve() {
    let folder = Folder::with_hard_model();
    folder.run("solve hard.txt --solution nowhere/x.sol").assert_refused("its folder does not exist");
    folder.run("solve hard.txt --solution .").assert_refused("it is a folder");
    folder.run("solve hard.txt --solution new/").assert_refused("names a folder");
    folder.run("solve ukp.lp --solution ./ukp.lp").assert_refused("the model's own file");
    folder.run("solve pair.txt --solution x.sol").assert_refused("--index");
    assert_eq!(folder.names(), ["hard.txt", "pair.txt", "ukp.lp"]);
    assert_eq!(folder.read("ukp.lp"), UKP);
}

#[test]
#[cfg(target_os = "linux")]
fn a_solution_that_cannot_be_saved_is_printed_in_full() {
    let folder = Folder::new();
    folder.write("many.txt", &format!("1\n1000 1 0\n{0}\n{0}\n1000\n", "1 ".repeat(1000)));
    let run = folder.run("solve many.txt --solution /dev/full");
    assert_eq!(run.code, 1);
    assert!(run.out.contains("x1000") && run.err.contains("cannot write /dev/full"), "{}{}", run.out, run.err);
}

#[test]
fn without_a_solution_the_file_is_untouched() {
    let folder = Folder::new();
    folder.write("x.sol", "old");
    let run = folder.run_with_input("solve - --json --solution x.sol", &UKP.replace("<= 12", "= 1"));
    assert_eq!(run.json()["status"], "infeasible");
    assert!(run.err.contains("no solution"), "{}", run.err);
    assert_eq!(folder.read("x.sol"), "old");
}

#[test]
#[cfg(unix)]
fn a_replaced_file_keeps_its_link_and_permissions() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    folder.write("real.sol", "old");
    fs::set_permissions(folder.path("real.sol"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.sol", folder.path("link.sol")).unwrap();
    assert_eq!(folder.run("solve ukp.lp --solution link.sol").code, 0);
    assert!(folder.path("link.sol").is_symlink() && folder.read("real.sol").starts_with("=obj= 11"));
    assert_eq!(fs::metadata(folder.path("real.sol")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn conversion_there_and_back_changes_nothing() {
    let folder = Folder::new();
    for arguments in ["pair.txt a.lp --index 1", "a.lp b.MPS", "b.MPS c.lp"] {
        let run = folder.run(&format!("convert {arguments}"));
        assert_eq!((run.code, run.out.as_str()), (0, ""), "{}", run.err);
    }
    assert!(folder.read("b.MPS").contains("COLUMNS"));
    assert_eq!(folder.read("a.lp"), folder.read("c.lp"));
    assert_eq!(folder.run("solve b.MPS --json").json()["objective"], "4.5");
}

#[test]
fn a_failed_conversion_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("out.mps", "old");
    folder.run_with_input("convert - out.mps", &UKP.replace("<= 12", "<=")).assert_refused("line");
    assert_eq!((folder.read("out.mps").as_str(), folder.names().len()), ("old", 3));
}
