//! Recognition of the format, every knapsack layout, the item table and solution files.
#![no_main]

use psa_formats::{Format, read_solution};
use psa_fuzz::{assert_printable, exercise};
use psa_model::{Model, Variable};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes, None);
    for &format in Format::ALL.iter().filter(|format| !matches!(format, Format::Mps | Format::Lp)) {
        exercise(bytes, Some(format));
    }
    let mut model = Model::default();
    for name in ["x1", "x2", "water pump", "twin", "twin"] {
        model.add_variable(Variable::integer(name));
    }
    if let Err(error) = read_solution(bytes, &model) {
        assert_printable(error);
    }
});
