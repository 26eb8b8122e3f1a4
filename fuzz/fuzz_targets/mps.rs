//! The MPS reader: by blanks, and then by columns for whatever that refuses.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| psa_fuzz::exercise(bytes, Some(psa_formats::Format::Mps)));
