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

#[test]
fn conversion_keeps_digits_and_conditions() {
    let folder = Folder::new();
    let text = "Maximize\n x + y\nSubject To\n c: 0.333333333333 x + y <= 2\nBounds\n x <= 1e30\n\
                SOS\n s: S1:: x:1 y:2\nEnd\n";
    assert_eq!(folder.run_with_input("convert - a.mps", text).err, "");
    assert_eq!(folder.run("convert a.mps b.lp").err, "");
    for kept in ["0.333333333333 x", "x <= 1e+30", "s: S1:: x:1 y:2"] {
        assert!(folder.read("b.lp").contains(kept), "{}", folder.read("b.lp"));
    }
}

#[test]
fn a_portable_file_is_linear_and_says_what_changed() {
    let folder = Folder::new();
    folder.write("semi.lp", "Maximize\n 5 - e1\nst\n e1 >= 1\nBounds\n 3 <= e1 <= 9\nSemi-Continuous\n e1\nEnd\n");
    for (out, optimum) in [("p.lp", "2"), ("p.mps", "-2")] {
        let run = folder.run(&format!("convert semi.lp {out} --portable"));
        assert!(run.code == 0 && run.err.contains("1 new 0-1 variable"), "{}", run.err);
        assert_eq!(run.err.contains("negated"), out == "p.mps");
        assert!(!folder.read(out).contains("Semi") && !folder.read(out).contains(" SC "));
        assert_eq!(folder.run(&format!("solve {out} --json")).json()["objective"], optimum);
    }
    let solution = "Optimal - objective value 2\n 0 _e1 3 0\n 1 psa_helper_1 1 0\n 2 psa_constant 1 0\n";
    for model in ["semi.lp", "p.lp"] {
        assert!(
            folder
                .run_with_input(&format!("check {model} -"), solution)
                .out
                .starts_with("feasible, with objective 2\n")
        );
    }
}

const THIRDS: &str = "Maximize\n x + y\nSubject To\n c: 3 x + 7 y <= 8\n leak: z - 1000000 y <= 0\nGeneral\n y\nEnd\n";

#[test]
fn another_solvers_rounded_values_pass_and_the_report_says_how_they_were_read() {
    let folder = Folder::new();
    folder.write("m.lp", THIRDS);
    for solution in [
        "Optimal - objective value 2.66666667\n 0 x 2.6666667 0\n",
        "# Objective value = 2.67\nx 2.666666666667\ny 1e-09\nz -1e-12\n",
        "objective value: 2.66666666666667\nx 2.66666666666667 (obj:1)\n",
    ] {
        let run = folder.run_with_input("check m.lp -", solution);
        assert_eq!((run.code, run.out.lines().next(), run.err.as_str()), (0, Some("feasible, with objective 8/3"), ""));
        assert!(run.out.contains("not feasible as printed") && run.out.contains(" is read as "), "{}", run.out);
        assert_eq!(folder.run_with_input("check m.lp - --literal", solution).code, 1);
    }
}

#[test]
fn rounding_excuses_neither_a_real_violation_nor_a_leak_through_a_big_m() {
    let folder = Folder::new();
    folder.write("m.lp", THIRDS);
    for (values, violation) in [
        ("0 x 2.66668 0", "row \"c\" is 8.00004"),
        ("0 x 2.6666667 0\n1 y 1e-07 0\n2 z 0.1 0", "row \"leak\" is 0.1"),
        ("1 y 0.9999 0", "variable \"y\" is 0.9999"),
    ] {
        let run = folder.run_with_input("check m.lp -", &format!("Optimal - objective value 0\n{values}\n"));
        assert!(
            run.code == 1 && run.out.starts_with(&format!("not feasible: 1 violation\n  {violation}")),
            "{}",
            run.out
        );
        assert!(run.out.contains("No point within CBC's rounding"), "{}", run.out);
    }
}

#[test]
fn our_own_form_is_exact_unless_it_is_said_to_be_rounded() {
    let folder = Folder::new();
    folder.write("m.lp", THIRDS);
    folder.write("m.sol", "=obj= 2.6666667\nx 2.6666667\n");
    let exact = folder.run("check m.lp m.sol");
    assert!(exact.code == 1 && exact.err.contains("--rounded"), "{}", exact.err);
    assert!(folder.run("check m.lp m.sol --rounded").out.starts_with("feasible, with objective 8/3"));
}

#[test]
fn a_code_page_may_be_named_and_an_opb_file_needs_no_header() {
    let folder = Folder::new();
    std::fs::write(folder.path("m.lp"), b"max\n \xe4\xe0\nst\n \xe4\xe0 <= 3\nend").unwrap();
    assert_eq!(folder.run("solve m.lp --encoding windows-1251 --solution m.sol").err, "");
    assert_eq!(folder.read("m.sol"), "=obj= 3\nда 3\n");
    assert_eq!(folder.run("check m.lp m.sol --encoding windows-1251").code, 0);
    folder.run("solve m.lp --encoding klingon").assert_refused("expected an encoding");
    folder.write("m.opb", "min: +4 x1 ;\n+2 x1 >= 1 ;\n");
    assert_eq!(folder.run("solve m.opb --json").json()["objective"], "4");
}

#[test]
fn a_point_that_only_the_digits_allow_passes_with_a_remark() {
    let folder = Folder::new();
    folder.write("m.lp", "Maximize\n x\nSubject To\n c: 0.333333333333 x <= 2\nEnd\n");
    assert_eq!(folder.run("solve m.lp --literal --solution m.sol").code, 0);
    let run = folder.run("check m.lp m.sol");
    assert!(
        run.code == 0 && run.out.contains("by the model's digits only") && run.err.contains("as 1/3"),
        "{}",
        run.out
    );
    assert_eq!(folder.run_with_input("check m.lp -", "x 6.0000001").code, 1);
}
