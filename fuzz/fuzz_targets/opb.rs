//! The OPB reader.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| psa_fuzz::exercise(bytes, Some(psa_formats::Format::Opb)));
