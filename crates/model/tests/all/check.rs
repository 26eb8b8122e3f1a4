use psa_model::{Condition, Logic, Model, ModelError, Number, Var, Variable};

fn point(texts: &[&str]) -> Vec<Number> {
    texts.iter().map(|text| text.parse().unwrap()).collect()
}

#[test]
fn the_check_names_every_violation_however_small() {
    let mut model = Model::new("m");
    let x = model.add_variable(Variable::binary("x"));
    let y = model.add_variable(Variable::continuous(""));
    model.minimize(2 * (x + y) - x + 5).unwrap();
    model.add_row((x + y + x + 1).between(2, 4)).unwrap();

    let solution = model.check(point(&["1", "1"])).unwrap();
    assert_eq!((solution.objective(), &solution[y]), (&Number::from(8), &Number::ONE));
    let messages = |texts| model.check(point(texts)).unwrap_err().iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_eq!(
        messages(&["1", "1.00000000000000000001"]),
        [r#"row "r1" is 3.00000000000000000001, above its upper bound 3"#]
    );
    assert_eq!(
        messages(&["1/3", "-1"]),
        [
            r#"variable "x" is 1/3, not an integer"#,
            r#"variable "x2" is -1, below its lower bound 0"#,
            r#"row "r1" is -1/3, below its lower bound 1"#
        ]
    );
    assert_eq!(messages(&["1"]), ["1 values for 2 variables"]);
}

#[test]
fn a_variable_from_nowhere_is_an_error_and_changes_nothing() {
    let mut model = Model::new("m");
    let x = model.add_variable(Variable::binary("x").with_cost(3));
    let before = model.clone();
    let error = Err(ModelError::UnknownVariable { index: 1, count: 1 });
    assert_eq!(model.add_row((x + Var::at(1)).at_most(1)), error);
    assert_eq!(model.maximize(x + Var::at(1)), error);
    assert_eq!(model, before);
}

#[test]
fn conditions_hold_or_say_why_not() {
    let [x, y, z] = [0, 1, 2].map(Var::at);
    let row = (x + y).at_most(3);
    for (logic, holds, breaks, reason) in [
        (Logic::Sos1(vec![x, y, z]), ["0", "-2", "0"], ["1", "-2", "0"], "2 of its variables are not 0"),
        (Logic::Sos2(vec![x, y, z]), ["0", "1", "2"], ["1", "0", "2"], "variables 1 and 3"),
        (Logic::Indicator { switch: z, on: false, row }, ["2", "2", "1"], ["2", "2", "0"], "is 4 against the bound 3"),
        (Logic::Max { result: z, of: vec![x, y], constant: Some(5.into()) }, ["1", "2", "5"], ["1", "2", "2"], "not 5"),
        (Logic::Min { result: z, of: vec![x, y], constant: None }, ["1", "2", "1"], ["1", "2", "0"], "not 1"),
        (Logic::Abs { result: z, of: x }, ["-3", "0", "3"], ["-3", "0", "4"], "not 3"),
        (Logic::And { result: z, of: vec![x, y] }, ["1", "0", "0"], ["1", "1", "0"], "not 1"),
        (Logic::Or { result: z, of: vec![x, y] }, ["1", "0", "1"], ["2", "0", "2"], "only 0 or 1"),
    ] {
        let mut model = Model::new("m");
        for name in ["x", "y", "z"] {
            model.add_variable(Variable::integer(name).free());
        }
        model.add_condition(Condition::new("", logic)).unwrap();
        assert!(model.check(point(&holds)).is_ok(), "{reason}");
        let said = model.check(point(&breaks)).unwrap_err()[0].to_string();
        assert!(said.starts_with("condition \"g1\"") && said.contains(reason), "{said}");
    }
}

#[test]
fn a_semi_continuous_variable_is_zero_or_within_its_bounds() {
    let mut model = Model::new("m");
    model.add_variable(Variable::continuous("x").between(2, 5).or_zero());
    let feasible = ["0", "1", "2", "5", "6"].map(|value| model.check(point(&[value])).is_ok());
    assert_eq!(feasible, [true, false, true, true, false]);
}
