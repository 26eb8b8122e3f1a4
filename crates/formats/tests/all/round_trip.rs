//! Writing a model and reading it changes nothing.

use psa_formats::{ErrorKind, write_lp, write_mps, write_orlib};
use psa_model::{Condition, Logic, Model, Number, Row, Sense, Spelling, Var, Variable};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::*;

/// Names that one format or both would take for something else, or cannot hold.
const AWKWARD_NAMES: &str = "x|y|x_1|x 1|x-1|_x|obj|RHS|BND|RNG|MARKER|'MARKER'|end|st|bin|free|inf|Infinity|max|subject|to|\
    semi|e1|E|1|2x|.5|*star|$cash|a:b|a<=b|x[1,2]|(x|x,|a\\b|a\"b|\"| lead|trail |two\nlines|\r|\0|\u{1b}[0m|Äpfel|A\u{308}pfel|水|a\u{a0}b|\
    \u{feff}|r1|r2|x_upper|=obj=|#|S1|x/2|ENDATA";

const AWKWARD_NUMBERS: [&str; 14] =
    ["0", "0", "1", "1", "-1", "7", "-12", "0.1", "-2.75", "1/3", "-22/7", "1e30", "-1e40", "9007199254740993e-60"];

#[track_caller]
pub fn assert_survives(original: &Model) {
    for written in [write_mps(original), write_lp(original)] {
        let text = written.unwrap().text;
        let again =
            psa_formats::read(text.as_bytes(), &Default::default()).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert!(again.models == [original.clone()], "{text}");
        assert_eq!(again.warnings, [], "{text}");
    }
}

pub fn awkward_name(random: &mut ChaCha8Rng) -> String {
    let names: Vec<_> = AWKWARD_NAMES.split('|').collect();
    names.choose(random).unwrap().repeat(if random.random_ratio(1, 50) { 300 } else { 1 })
}

pub fn awkward_number(random: &mut ChaCha8Rng) -> Number {
    number(AWKWARD_NUMBERS.choose(random).unwrap())
}

/// A model with every kind of bound and row, empty and crossed ones included.
pub fn random_model(seed: u64, name: fn(&mut ChaCha8Rng) -> String, number: fn(&mut ChaCha8Rng) -> Number) -> Model {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let side = |random: &mut ChaCha8Rng| random.random_ratio(2, 3).then(|| number(random));
    let mut model = Model::new(name(random));
    model.set_sense(if random.random() { Sense::Maximize } else { Sense::Minimize });
    model.set_constant(number(random));
    let count = if random.random_ratio(1, 10) { 40 } else { random.random_range(0..6) };
    for _ in 0..count {
        let mut variable = Variable::continuous(name(random)).with_cost(number(random));
        (variable.lower, variable.upper, variable.integer) = (side(random), side(random), random.random());
        model.add_variable(variable);
    }
    for _ in 0..random.random_range(0..5) {
        let terms = (0..count).filter_map(|index| Some((Var::at(index), side(random)?))).collect();
        model.add_row(Row::new(terms, side(random), side(random)).named(name(random))).unwrap();
    }
    model
}

#[test]
fn any_model_survives_mps_and_lp() {
    for seed in 0..3000 {
        assert_survives(&random_model(seed, awkward_name, awkward_number));
    }
}

/// Adds semi-continuous variables and conditions of every kind, in the order in which files hold them.
fn add_conditions(model: &mut Model, random: &mut ChaCha8Rng) {
    let vars: Vec<_> = (0..model.variables().len()).map(Var::at).collect();
    for variable in model.variables_mut() {
        // An upper bound of 0 earns a warning.
        variable.semi = random.random_ratio(1, 3) && variable.upper != Some(Number::ZERO);
    }
    for kind in (0..8).flat_map(|kind| [kind; 2]) {
        let Some(&result) = vars.choose(random).filter(|_| random.random_ratio(1, 3)) else { continue };
        let count = random.random_range(0..=vars.len());
        let of: Vec<Var> = vars.sample(random, count).copied().collect();
        let [lower, upper] = [(); 2].map(|()| random.random_ratio(2, 3).then(|| awkward_number(random)));
        let constant = lower.clone().or(of.is_empty().then_some(Number::ONE));
        let logic = match kind {
            0 => {
                let terms = of.iter().map(|&var| (var, awkward_number(random))).collect();
                Logic::Indicator { switch: result, on: random.random(), row: Row::new(terms, lower, upper) }
            }
            1 => Logic::Sos1(of),
            2 => Logic::Sos2(of),
            3 => Logic::Max { result, of, constant },
            4 => Logic::Min { result, of, constant },
            5 => Logic::Abs { result, of: *vars.choose(random).unwrap() },
            6 => Logic::And { result, of },
            _ => Logic::Or { result, of },
        };
        model.add_condition(Condition::new(awkward_name(random), logic)).unwrap();
    }
}

#[test]
fn any_condition_survives_mps_and_lp() {
    for seed in 0..1500 {
        let mut model = random_model(seed, awkward_name, awkward_number);
        add_conditions(&mut model, &mut ChaCha8Rng::seed_from_u64(seed));
        assert_survives(&model);
    }
}

#[test]
fn a_number_is_read_back_as_rounded_only_if_it_may_have_been() {
    for (text, written, spelling) in [
        ("0.333333333333", "0.333333333333", Spelling::Decimal),
        ("333333333333/1000000000000", "333333333333/1000000000000", Spelling::Fraction),
        ("1/1073741824", "1/1073741824", Spelling::Fraction),
        ("1/4", "0.25", Spelling::Decimal),
        ("123456789012/100", "1234567890.12", Spelling::Decimal),
        ("5.551115123125783e-17", "5.551115123125783e-17", Spelling::Decimal),
        ("1e20", "1e+20", Spelling::Decimal),
        ("1.79769e308", "1.79769e+308", Spelling::Decimal),
        ("100000000000000000000", "100000000000000000000", Spelling::Exact),
    ] {
        let mut original = Model::new("m");
        let x = original.add_variable(Variable::continuous("x").at_most(number(text)));
        original.add_row(Row::new(vec![(x, number(text))], Some(number("-0.5")), Some(number(text)))).unwrap();
        for file in [write_lp(&original).unwrap().text, write_mps(&original).unwrap().text] {
            let again = model(&file);
            let (bound, row) = (&again.variables()[0].upper, &again.rows()[0]);
            let spellings: Vec<_> =
                bound.iter().chain(&row.upper).chain([&row.terms[0].1]).map(Number::spelling).collect();
            assert!(
                file.contains(&format!(" {written}\n")) && spellings == [spelling; 3] && again == original,
                "{file}"
            );
        }
    }
}

#[test]
fn a_solver_that_skips_comments_reads_an_equivalent_model() {
    for seed in 0..300 {
        let mut original = random_model(seed, awkward_name, |random| random.random_range(-2..=2).into());
        if original.variables().len() > 4 {
            continue;
        }
        original.variables_mut().iter_mut().for_each(|variable| variable.integer = true);
        for written in [write_mps(&original), write_lp(&original)] {
            let text = written.unwrap().text;
            let bare: String = text.split_inclusive('\n').filter(|line| !line.starts_with(['*', '\\'])).collect();
            assert_eq!(enumerate(&model(bare), 2), enumerate(&original, 2), "{text}");
        }
    }
}

#[test]
fn writers_warn_of_what_other_solvers_will_not_see() {
    for write in [write_mps, write_lp] {
        assert_eq!(write(&model(UKP)).unwrap().warnings, []);
        let renamed = write(&model(CARGO)).unwrap().warnings;
        assert!(renamed.len() == 1 && renamed[0].message().contains("`water pump` as `water_pump`, and 4 more"));
        let mut third = model(UKP);
        third.set_constant(number("1/3"));
        assert!(write(&third).unwrap().warnings[0].message().contains("1/3` has no finite decimal"));
        third.set_constant(number(&"7".repeat(2001)));
        assert_eq!(write(&third).unwrap_err().kind(), ErrorKind::TooLarge);
    }
}

#[test]
fn a_note_never_joins_rows_that_an_edit_has_set_apart() {
    let text = "min\n x\nst\n\\ psa-range a b\n a: x >= 1\n b: 2 x <= 5\nend";
    assert_eq!(outline(&model(text)), "min 0; x 0.. cost 1; a 1.. of 1 x; b ..5 of 2 x");
    assert_eq!(outline(&model(text.replace("2 x", "x"))), "min 0; x 0.. cost 1; a 1..5 of 1 x");
}

#[test]
fn knapsacks_survive_the_orlib_layout() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..300 {
        let knapsacks = (0..random.random_range(1..4)).map(|_| {
            let (mut knapsack, items) = (Model::default(), random.random_range(1..25));
            knapsack.set_sense(Sense::Maximize);
            (0..items).for_each(|_| _ = knapsack.add_variable(Variable::binary("").with_cost(awkward_number(random))));
            for _ in 0..random.random_range(1..4) {
                let terms = (0..items).map(|item| (Var::at(item), awkward_number(random))).collect();
                knapsack.add_row(Row::new(terms, None, Some(awkward_number(random)))).unwrap();
            }
            knapsack
        });
        let knapsacks: Vec<_> = knapsacks.collect();
        let again = document(write_orlib(&knapsacks).unwrap().text).models;
        assert!(again.iter().map(outline).eq(knapsacks.iter().map(outline)));
    }
}

#[test]
fn the_orlib_writer_says_what_it_cannot_hold() {
    assert!(write_orlib(&[model(UKP)]).unwrap_err().message().contains("`x1` is not binary"));
    assert!(write_orlib(&[model("min\n x\nbin\n x\nend")]).unwrap_err().message().contains("minimised"));
    assert!(write_orlib(&[model("max\n x\nst\n c: x >= 1\nbin\n x\nend")]).unwrap_err().message().contains("row `c`"));
    assert!(write_orlib(&[model("max\n y\nbin\n y\nend")]).unwrap().warnings[0].message().contains("`y`"));
}
