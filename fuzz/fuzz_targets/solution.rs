//! Solution files, in the layouts of every solver.
#![no_main]

use psa_formats::read_solution;
use psa_model::{Model, Variable};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut model = Model::default();
    for name in ["x", "y", "water pump", "e1", "twin", "twin"] {
        model.add_variable(Variable::integer(name));
    }
    match read_solution(bytes, &model) {
        Ok(file) => assert_eq!(file.values.len(), model.variables().len()),
        Err(error) => psa_fuzz::assert_printable(error),
    }
});
