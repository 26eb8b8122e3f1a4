//! Each rule of `docs/numbers.md`, by example.

use psa_meant::{Reading, read_as};
use psa_model::{Model, Number, Var, Variable};

use crate::{n, parsed};

#[track_caller]
fn assert_read_as(written: &str, meant: &str) {
    assert_eq!(read_as(&parsed(written), &Reading::meant()).model().rows(), parsed(meant).rows(), "{written}");
}

#[test]
fn rounded_numbers_become_what_they_stand_for() {
    for (written, meant) in [
        ("0.333333333333 -0.666666666667 2", "1/3 -2/3 2"),
        ("0.666666666666 2", "2/3 2"),
        ("8.333333333333e-01 4", "5/6 4"),
        ("0.30000000000000004 0.4 3", "0.3 0.4 3"),
        ("1 7.000000000000001; 1 28.999999999999996", "1 7; 1 29"),
        ("33.333333333333336 100", "100/3 100"),
        ("1 14.690549999999998", "1 14.69055"),
        ("1 69999999.99999999", "1 70000000"),
        ("3.333333333333333148e-01 2", "1/3 2"),
        ("0.333333333333333333333333333333 2", "1/3 2"),
        ("9.313225746154785e-10 1", "1/1073741824 1"),
        ("0.333333333333 1234567890.12 5", "1/3 1234567890.12 5"),
        ("0.333333333333 0.30000000000000004 5", "1/3 0.3 5"),
        // A shared denominator, too large for any one of them.
        ("0.135777998018 0.408325074331 0.455896927651 1", "137/1009 412/1009 460/1009 1"),
        // 32-bit floats.
        ("0.10000000149011612 0.699999988079071 1", "0.1 0.7 1"),
        ("19.989999771118164 1234.56005859375 0.3333333432674408 1", "19.99 1234.56 1/3 1"),
        // The fields of fixed MPS.
        ("0.3333333333 2", "1/3 2"),
        ("-0.333333333 2; 0.1428571429 1", "-1/3 2; 1/7 1"),
        ("0.33333333 0.66666667 2", "1/3 2/3 2"),
    ] {
        assert_read_as(written, meant);
    }
}

#[test]
fn residues_become_zero() {
    assert_read_as("5.551115123125783e-17 1 -1 0", "0 1 -1 0");
    assert_read_as("6.12323399574e-17 1 3", "0 1 3");
    assert_read_as("1 -1 -1.4210854715202004e-14", "1 -1 0");
    let mut model = Model::new("m");
    model.add_variable(Variable::continuous("x").at_most(n("-4.440892098500626e-16")));
    assert_eq!(read_as(&model, &Reading::meant()).model().variables()[0].upper, Some(Number::ZERO));
}

#[test]
fn a_small_number_that_its_variable_makes_large_is_no_residue() {
    let mut model = parsed("1.234567890123e-15 -1 0");
    model.variables_mut()[0].upper = Some(n("1e16"));
    assert_eq!(read_as(&model, &Reading::meant()).model().rows()[0].terms, model.rows()[0].terms);
}

#[test]
fn a_computed_row_is_widened_by_its_rounding_and_no_more() {
    for (written, least, most) in [
        ("1.41421356237 1.73205080757 3.14626436994", "1e-11", "3e-11"),
        ("1.4142135623730951 1.7320508075688772 3.1462643699419726", "1e-15", "1e-13"),
        ("1414.21356237 1732.05080757 999.123456789 13146.2643699", "5e-8", "2e-7"),
        ("1.414213562 1.732050808 3.14626437; 0.3333333333 1", "1e-9", "1e-8"),
    ] {
        let model = parsed(written);
        let meant = read_as(&model, &Reading::meant());
        let (before, after) = (&model.rows()[0], &meant.model().rows()[0]);
        let amount = after.upper.as_ref().unwrap() - before.upper.as_ref().unwrap();
        assert!(before.terms == after.terms && n(least) < amount && amount < n(most), "{written}: {amount}");
    }
}

#[test]
fn a_widened_capacity_lets_nothing_through_while_it_is_closed() {
    let mut model = parsed("1 -123.456789012345 0");
    model.variables_mut()[0] = Variable::continuous("flow");
    let meant = read_as(&model, &Reading::meant());
    assert!(meant.model().check(vec![n("1e-30"), n("0")]).is_err());
    assert!(meant.model().check(vec![n("123.4567890123455"), n("1")]).is_ok());
}

#[test]
fn continuous_rows_and_bounds_are_widened_only_by_the_wider_reading() {
    let mut model = parsed("1.41421356237 1.73205080757 3.14626436994");
    model.variables_mut().iter_mut().for_each(|variable| variable.integer = false);
    model.variables_mut()[0].upper = Some(n("2.23606797750123"));
    let meant = read_as(&model, &Reading::meant());
    assert_eq!((meant.model(), meant.notes().len()), (&model, 0));
    assert!(meant.wider().unwrap().notes()[0].starts_with("Widened 2 rows or bounds"));
}

#[test]
fn huge_floats_are_infinite_where_they_limit_and_nowhere_else() {
    let upper = |text: &str| read_as(&parsed(text), &Reading::meant()).model().rows()[0].upper.clone();
    for text in ["3 1e20", "3 1e+30", "3 1.79769e+308", "1e20 1e30"] {
        assert_eq!(upper(text), None, "{text}");
    }
    for text in ["3 100000000000000000000", "3 9e19", "3 -1e30", "1e20 3e20", "1e20 -1 5"] {
        assert_read_as(text, text);
    }
    let mut model = Model::new("m");
    for (lower, upper) in [("-1e20", "1e20"), ("1e20", "2e20"), ("1e25", "1e25")] {
        model.add_variable(Variable::integer("").between(n(lower), n(upper)));
    }
    // A range of 1e20 above a side of -5.
    model.add_row((1 * Var::at(0)).between(-5, n("1e20") - n("5"))).unwrap();
    let meant = read_as(&model, &Reading::meant()).into_changed().unwrap();
    assert_eq!(meant.variables()[0], Variable::integer("x1").free());
    assert_eq!((&meant.variables()[1..], &meant.rows()[0].upper), (&model.variables()[1..], &None));
}

#[test]
fn thirds_in_the_objective_get_their_step_back() {
    let mut model = parsed("1 1 5");
    model.maximize(n("0.333333333333") * Var::at(0) + n("1.66666666667") * Var::at(1)).unwrap();
    let meant = read_as(&model, &Reading::meant()).into_changed().unwrap();
    assert_eq!(meant.variables()[0].cost.gcd(&meant.variables()[1].cost), n("1/3"));
}

#[test]
fn a_tolerance_is_exactly_what_was_asked_for() {
    let model = parsed("0.333333333333 2; 1.41421356237 3");
    let read = |reading: Reading| read_as(&model, &reading.tolerance(n("1e-6"))).into_changed().unwrap();
    assert_eq!(read(Reading::literal()), parsed("0.333333333333 2.000001; 1.41421356237 3.000001"));
    assert_eq!(read(Reading::meant()), parsed("1/3 2.000001; 1.41421356237 3.000001"));
}

#[test]
fn the_notes_give_a_count_and_an_example_of_each_kind() {
    let model = parsed(&["0.333333333333 2; 5.551115123125783e-17 1 0; 1.41421356237 3; 1 1e30"; 500].join(";"));
    assert_eq!(
        read_as(&model, &Reading::meant()).notes(),
        [
            "Read 500 rounded numbers as what they stand for, such as 0.333333333333 in row \"r1\" as 1/3.",
            "Read 500 floating-point residues as 0, such as 5.551115123125783e-17 in row \"r2\".",
            "Widened 500 rows or bounds by the rounding error of their computed numbers, such as row \"r3\" by 1.1e-11.",
            "Read 500 huge bounds or sides as infinite, such as 1e30 in row \"r4\".",
        ]
    );
    assert!(read_as(&model, &Reading::literal()).into_changed().is_none());
}
