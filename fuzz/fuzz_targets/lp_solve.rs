//! The reader of lp_solve's format.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| psa_fuzz::exercise(bytes, Some(psa_formats::Format::LpSolve)));
