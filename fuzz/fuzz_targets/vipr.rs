//! The checker of certificates. Whatever it accepts about a small program must be true by enumeration.
#![no_main]

use psa_model::{Model, Variable};
use psa_vipr::Claim;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = psa_vipr::check_alone(bytes);

    // The paper's example, whose optimum is 11. Its head is fixed, so that the input is spent on the claim and the proof.
    let head = "VER 1.0 VAR 3 a b c INT 3 0 1 2 OBJ max 3 0 9 1 3 2 8 CON 4 3 \
                a G 0 1 0 1 b G 0 1 1 1 c G 0 1 2 1 w L 12 3 0 10 1 5 2 7\n";
    let mut model = Model::new("ukp");
    let [a, b, c] = ["a", "b", "c"].map(|name| model.add_variable(Variable::integer(name)));
    model.maximize(9 * a + 3 * b + 8 * c).unwrap();
    model.add_row((10 * a + 5 * b + 7 * c).at_most(12)).unwrap();
    if let Ok(proven) = psa_vipr::check(&model, std::io::Read::chain(head.as_bytes(), bytes)) {
        let Claim::Range { reached, bound } = proven.claim else { panic!("it has a point") };
        assert!(reached.is_none_or(|value| value <= 11.into()) && bound.is_none_or(|value| value >= 11.into()));
    }
});
