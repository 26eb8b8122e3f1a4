use psa_model::{Model, Number, Variable};
use psa_projection::{Domain, Program};

use super::Event::{self, Candidate, Level, Ranges};
use crate::control::Control;
use crate::findings::Findings;
use crate::portable::Goal;
use crate::window::Ledger;
use crate::{Method, Settings, solve};

fn ukp() -> Model {
    let mut model = Model::new("ukp");
    let [x1, x2, x3] = ["x1", "x2", "x3"].map(|name| model.add_variable(Variable::integer(name)));
    model.maximize(9 * x1 + 3 * x2 + 8 * x3).unwrap();
    model.add_row((10 * x1 + 5 * x2 + 7 * x3).at_most(12)).unwrap();
    model
}

fn ranges(ends: &[(usize, i64, i64)]) -> Event {
    Ranges(ends.iter().map(|&(j, lower, upper)| (j - 1, Domain::between(lower, upper))).collect())
}

#[test]
fn the_example_of_section_3_2_goes_step_by_step_as_printed() {
    let (model, settings) = (ukp(), Settings::new());
    let control = Control::new(&settings, 0);
    let findings = Findings::new(&model, &control, &());
    let (program, units) = Program::new(&model);
    let ledger = Ledger::new(&findings, &[], units, Goal::Best, &program);
    ledger.refute(program.level_above(&"96/7".parse().unwrap()));
    let mut events = Vec::new();
    super::sweep(&program, &ledger, &mut |event| events.push(event)).unwrap();

    let point = |values: [i64; 3]| Candidate(values.map(Number::from).to_vec());
    let expected = [
        // The range of x3 is empty, so there is no candidate.
        Level(13.into()),
        ranges(&[(1, 0, 0), (2, 0, 0), (3, 2, 1)]),
        // One candidate, which is feasible and worth only 8.
        Level(12.into()),
        ranges(&[(1, 0, 0), (2, 0, 0), (3, 1, 1)]),
        point([0, 0, 1]),
        // x3 is fixed, then x1, then x2.
        Level(11.into()),
        ranges(&[(1, 0, 1), (2, 0, 1), (3, 1, 1)]),
        ranges(&[(1, 0, 0), (2, 0, 1)]),
        ranges(&[(2, 1, 1)]),
        point([0, 1, 1]),
    ];
    assert_eq!(events, expected);
    assert_eq!(findings.to_beat(), Some(11.into()));
}

#[test]
fn every_method_reports_the_examples_levels_and_active_variables() {
    for &method in Method::ALL {
        let report = solve(&ukp(), &Settings::new().method(method)).unwrap();
        assert_eq!(report.outcome.solution().unwrap().values(), [0, 1, 1]);
        assert_eq!((report.levels, report.active_percent), (Some(3.into()), Some(200.0 / 3.0)));
    }
}
