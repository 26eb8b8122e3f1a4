//! Recognition of the format, every knapsack layout and the item table.
#![no_main]

use psa_formats::Format;
use psa_fuzz::exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    exercise(bytes, None);
    let has_own_target = |format| matches!(format, Format::Mps | Format::Lp | Format::LpSolve | Format::Opb);
    for &format in Format::ALL.iter().filter(|&&format| !has_own_target(format)) {
        exercise(bytes, Some(format));
    }
});
