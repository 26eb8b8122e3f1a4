//! Portable files hold an equivalent program, in the part of the formats that other solvers agree on.

use psa_formats::{ErrorKind, Format, Options, read, write_portable_lp, write_portable_mps};
use psa_model::{Model, Number, Sense};
use rand::RngExt;

use crate::common::*;
use crate::round_trip::{awkward_name, random_model};

/// What a reader that skips comments makes of a file.
fn without_notes(text: &str, format: Format) -> Model {
    let bare: String = text.split_inclusive('\n').filter(|line| !line.starts_with(['*', '\\'])).collect();
    read(bare.as_bytes(), &Options::new().format(format)).unwrap().models.remove(0)
}

#[test]
fn the_optimum_is_the_models_or_in_mps_its_negative() {
    for seed in 0..400 {
        let mut original =
            random_model(seed, awkward_name, |random| Number::from(random.random_range(-6..=6)) / Number::from(3));
        if original.variables().len() > 4 {
            continue;
        }
        original.set_constant(original.constant().floor());
        original
            .variables_mut()
            .iter_mut()
            .for_each(|variable| (variable.integer, variable.cost) = (true, variable.cost.floor()));
        let (lp, mps) = (write_portable_lp(&original).unwrap().text, write_portable_mps(&original).unwrap().text);
        let (from_lp, from_mps) = (without_notes(&lp, Format::Lp), without_notes(&mps, Format::Mps));
        let optimum = enumerate(&original, 2);
        assert_eq!(enumerate(&from_lp, 2), optimum, "{lp}");
        let negated = optimum.map(|value| if original.sense() == Sense::Maximize { -value } else { value });
        assert_eq!(enumerate(&from_mps, 2), negated, "{mps}");
        assert!(from_lp.constant().is_zero() && from_mps.constant().is_zero() && !mps.contains("OBJSENSE"), "{mps}");
    }
}

#[test]
fn every_change_is_reported() {
    let text = "max\n e1 + 1/3 y + 5\nst\n c: 1/3 e1 + 1/2 y <= 1\n open: y <= 1e20\nbounds\n e1 <= 2.9999999999999996\ngeneral\n e1\nend";
    let written = write_portable_mps(&model(text)).unwrap();
    assert_eq!(
        outline(&without_notes(&written.text, Format::Mps)),
        "min 0; _e1 int 0..3 cost -1; y 0.. cost -0.3333333333333333; psa_constant 1..1 cost -5; c ..6 of 2 _e1 3 y"
    );
    let causes = ["negated", "constant", "multiplied by 6", "`-1/3` is rounded", "1e20 is left out", "`e1` as `_e1`"];
    assert_eq!(written.warnings.len(), causes.len());
    for (warning, cause) in written.warnings.iter().zip(causes) {
        assert!(warning.message().contains(cause), "{warning}");
    }
}

#[test]
fn what_floats_or_rows_cannot_hold_is_refused() {
    for text in ["min\n 1e400 x\nend", "min\n 1e-400 x\nend", "min\n x\nsemi\n x\nend"] {
        assert_eq!(write_portable_lp(&model(text)).unwrap_err().kind(), ErrorKind::Unsupported);
    }
}
