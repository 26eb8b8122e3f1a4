use psa_model::{Model, ModelError, Number, Var, Variable};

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
