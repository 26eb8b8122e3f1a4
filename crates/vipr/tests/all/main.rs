//! The checker on certificates written for these tests, and on those of the format's authors.

use psa_model::{Model, Number, Variable};
use psa_vipr::{Claim, ErrorKind, check, check_alone};

/// Maximise x + y with 2x + 2y <= 3 and x, y from 0 up. It uses every rule.
const PROOF: &str = "% a comment
VER 1.0
VAR 2
x y
INT 2
0 1
OBJ max
2 0 1 1 1
CON 3 2
lx G 0 1 0 1
ly G 0 1 1 1
cap L 3 2 0 2 1 2
RTP range 1 1
SOL 1
best 1 0 1
DER 6
low L 1 OBJ { asm } -1
high G 2 OBJ { asm } -1
none G 1 0 { lin 2 2 -1/2 4 1 } 7
again L 1 OBJ { rnd 1 2 1/2 } -1
both L 1 OBJ { uns 3 3 5 4 } -1
end L 1 OBJ { lin 2 7 1/3 6 2/3 } -1
";

fn model() -> Model {
    let mut model = Model::new("m");
    let [y, x] = ["y", "x"].map(|name| model.add_variable(Variable::integer(name)));
    model.maximize(x + y + 10).unwrap();
    model.add_row((-4 * x - 4 * y).at_least(-6).named("cap")).unwrap();
    model
}

fn optimum(value: i64) -> Claim {
    Claim::Range { reached: Some(value.into()), bound: Some(value.into()) }
}

#[test]
fn a_proof_holds_for_its_model_in_any_order_and_scale() {
    assert_eq!(check_alone(PROOF.as_bytes()).unwrap().claim, optimum(1));
    assert_eq!(check(&model(), PROOF.as_bytes()).unwrap().claim, optimum(11));
    assert_eq!(check(&model(), PROOF.replace('\n', "\r\n").as_bytes()).unwrap().derivations, 6);
    let mut opposite = model();
    opposite.set_sense(psa_model::Sense::Minimize);
    opposite.variables_mut().iter_mut().for_each(|variable| variable.cost = Number::from(-1));
    assert_eq!(check(&opposite, PROOF.as_bytes()).unwrap().claim, optimum(9));
}

#[test]
fn each_fault_is_named_with_its_line() {
    let faults = [
        ("VER 1.0", "VER 2.0", 2, "version"),
        ("INT 2\n0 1", "INT 1\n0", 20, "cannot be rounded"),
        ("2 0 1 1 1\nCON", "2 0 1 0 1\nCON", 8, "twice"),
        ("range 1 1", "range 2 2", 15, "as good as claimed"),
        ("range 1 1", "range 0 0", 15, "better than the claimed"),
        ("range 1 1", "infeas", 15, "not infeasible"),
        ("best 1 0 1", "best 1 0 2", 15, "line 12"),
        ("best 1 0 1", "best 1 0 3/2", 15, "the integer"),
        ("high G 2", "high G 3", 21, "cover"),
        ("2 -1/2 4 1", "2 1/2 4 -1 ", 0, ""),
        ("2 -1/2 4 1", "2 -1/2 4 -1", 19, "opposite"),
        ("2 -1/2 4 1", "2 -1/3 4 1", 19, "another constraint"),
        ("2 -1/2 4 1", "2 -1/0 4 1", 19, "a number"),
        ("2 -1/2 4 1", "2 -1/2 5 1", 19, "earlier"),
        ("} 7", "} 6", 21, "last use"),
        ("again L 1", "again L 0", 20, "weaker"),
        ("{ rnd", "{ lin", 20, "weaker"),
        ("{ rnd 1 2 1/2", "{ sol", 20, "beat the best"),
        ("both L 1", "both L 0", 21, "does not imply"),
        ("uns 3 3 5 4", "uns 3 4 5 3", 22, "assumption"),
        ("6 2/3", "3 2/3", 22, "assumption"),
        ("end L 1", "end L 2", 22, "not the claimed bound"),
        ("DER 6", "DER 5", 22, "more text"),
        ("DER 6", "DER 7", 22, "cut off"),
    ];
    for (from, to, line, cause) in faults {
        let result = check_alone(PROOF.replace(from, to).as_bytes());
        // Line 0 marks a change that leaves the proof valid.
        let found =
            result.as_ref().err().map_or((0, String::new()), |error| (error.line().unwrap(), error.to_string()));
        assert!(found.0 == line && found.1.contains(cause), "{to}: {found:?}");
    }
}

#[test]
fn a_proof_that_is_cut_off_anywhere_is_refused() {
    for length in 0..PROOF.len() - 1 {
        assert!(check_alone(&PROOF.as_bytes()[..length]).is_err(), "{length}");
    }
}

#[test]
fn a_proof_of_another_model_is_refused() {
    let changes: [fn(&mut Model); 8] = [
        |model| model.variables_mut()[0].integer = false,
        |model| model.variables_mut()[0].lower = None,
        |model| model.variables_mut()[0].upper = Some(7.into()),
        |model| model.variables_mut()[1].cost = 2.into(),
        |model| model.variables_mut()[1].semi = true,
        |model| model.set_sense(psa_model::Sense::Minimize),
        |model| _ = model.take_rows(),
        |model| _ = model.add_variable(Variable::binary("z")),
    ];
    for change in changes {
        let mut model = model();
        change(&mut model);
        assert_eq!(check(&model, PROOF.as_bytes()).unwrap_err().kind(), ErrorKind::OtherModel);
    }
}

#[test]
fn sums_are_exact_past_machine_integers() {
    let big = i64::MAX;
    let text = |side: &str| {
        let head = format!("VER 1.0 VAR 1 x INT 0 OBJ max 1 0 1 CON 3 0 a L {big} 1 0 {big} b L {big} 1 0 {big}");
        let total = Number::from(big) * Number::from(big) * Number::from(3);
        format!(
            "{head} c L {big} 1 0 {big} RTP range -inf {side} SOL 0 DER 2
             d L {total} 1 0 {total} {{ lin 3 0 {big} 1 {big} 2 {big} }} -1 e L {side} OBJ {{ lin 1 3 1/{total} }} -1"
        )
    };
    assert!(check_alone(text("1").as_bytes()).is_ok());
    assert!(check_alone(text(&format!("0.{}", "9".repeat(60))).as_bytes()).is_err());
}

#[test]
fn the_best_solution_may_serve_as_a_cutoff() {
    let proof = PROOF.replace("high G 2 OBJ { asm }", "high G 2 OBJ { sol }").replace("uns 3 3 5 4", "lin 1 5 1");
    assert_eq!(check_alone(proof.as_bytes()).unwrap().claim, optimum(1));
    assert!(check_alone(proof.replace("high G 2", "high G 3").as_bytes()).is_err());
}

#[test]
fn sizes_are_limited() {
    let long = format!("VER 1.0 VAR 1 {}", "x".repeat(100_001));
    assert_eq!(check_alone(long.as_bytes()).unwrap_err().kind(), ErrorKind::TooLarge);
    assert!(check_alone(&b"VER 1.0 VAR 4000000000 x"[..]).unwrap_err().to_string().contains("cut off"));
}

#[test]
fn the_examples_of_the_format_pass() {
    let Ok(folder) = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/vipr")) else {
        // The test harness hides what `eprintln!` prints in a test that passes.
        let line = b"skipped the_examples_of_the_format_pass: the public certificates are not there\n";
        return std::io::Write::write_all(&mut std::io::stderr(), line).unwrap();
    };
    let paths = folder.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|e| e == "vipr"));
    let checked = paths.map(|path| check_alone(std::fs::File::open(path).unwrap()).unwrap());
    assert!(checked.count() >= 5);
}
