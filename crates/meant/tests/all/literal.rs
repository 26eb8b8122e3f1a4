//! Attempts to make the reading change a model that was meant literally.

use psa_meant::{Reading, read_as};
use psa_model::{Model, Number};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{model_of, n, parsed};

#[track_caller]
fn assert_unchanged(model: &Model) {
    let meant = read_as(model, &Reading::meant());
    assert!(meant.notes().is_empty() && meant.model() == model, "{:?} in {:?}", meant.notes(), model.rows());
}

/// Knapsack rows of random whole multiples of `unit`, each with a side that is one unit short of a subset's sum.
fn knapsacks(seed: u64, unit: &Number, mut multiple: impl FnMut(&mut ChaCha8Rng) -> i64) -> Model {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let items = rng.random_range(3..12);
    let row = |_| {
        let mut counts: Vec<i64> = (0..items).map(|_| multiple(&mut rng)).collect();
        counts.push(counts.iter().step_by(2).sum::<i64>() - 1);
        counts.into_iter().map(|count| (Number::from(count) * unit).to_string()).collect()
    };
    model_of(&(0..1 + seed % 3).map(row).collect::<Vec<_>>())
}

fn with_digits(rng: &mut ChaCha8Rng, digits: std::ops::RangeInclusive<u32>) -> i64 {
    let digits = rng.random_range(digits);
    rng.random_range(10i64.pow(digits - 1)..10i64.pow(digits))
}

#[test]
fn money_of_any_size_is_its_digits() {
    for seed in 0..1000 {
        let digits = 12 + seed as u32 % 6;
        assert_unchanged(&knapsacks(seed, &n("0.01"), |rng| with_digits(rng, digits..=digits)));
        assert_unchanged(&knapsacks(seed, &n("0.0001"), |rng| with_digits(rng, 5..=digits)));
        // Every amount ends in .33 or .67.
        assert_unchanged(&knapsacks(seed, &n("0.01"), |rng| {
            with_digits(rng, 10..=12) * 100 + rng.random_range(0..2) * 34 + 33
        }));
    }
}

#[test]
fn amounts_with_6_or_8_decimals_are_their_digits_or_a_note_says_that_they_may_be() {
    // Amounts of one size, all with 12 digits, are just what a writer of 12 digits prints.
    for (unit, digits, most_doubted) in
        [("1e-8", 6..=14, 0), ("1e-6", 8..=15, 0), ("1e-8", 9..=11, 0), ("1e-8", 12..=12, 150)]
    {
        let mut doubted = 0;
        for seed in 0..1000 {
            let model = knapsacks(seed, &n(unit), |rng| with_digits(rng, digits.clone()));
            let notes = read_as(&model, &Reading::meant()).notes();
            if !notes.is_empty() {
                assert!(notes.iter().any(|note| note.contains("could also be exact amounts")), "{notes:?}");
                doubted += 1;
            } else {
                assert_unchanged(&model);
            }
        }
        assert!(doubted <= most_doubted, "{doubted} of 1000 with {digits:?} digits");
    }
}

#[test]
fn binary_fractions_in_full_are_their_digits() {
    for seed in 0..1000 {
        let unit = Number::ONE / Number::from(1i64 << (5 + seed % 55));
        assert_unchanged(&knapsacks(seed, &unit, |rng| with_digits(rng, 1..=7)));
    }
}

#[test]
fn deliberate_numbers_are_their_digits() {
    for rows in [
        "0.3333 0.3333 2",
        "0.333333333 1",
        "1 2.000000001",
        "1 4.999999999999",
        "1.000000000001 1 10",
        "1 1.00000000000001",
        "1 12345678.00000001; 1 2345678.00000003",
        "333333333333 1000000000000",
        "1e-15 2e-15 3e-15 4e-15",
        "1e-15 1 1",
        "1.25e-17 1 1",
        "1e20 1 5",
        "1e20 2e20 4e20",
        "0.000000000931322574615478515625 1048576 1",
        "1.234567890123456789 2.345678901234567891 3.580246791358024679",
        "333333333333/1000000000000 2",
    ] {
        assert_unchanged(&parsed(rows));
    }
}

#[test]
fn tiny_computed_numbers_among_their_like_keep_their_values() {
    let model = parsed("1.2345678901234e-15 2.7182818284591e-15 3.1415926535898e-14; 1.2345678901234e-15 3e-9 1 1");
    let meant = read_as(&model, &Reading::meant());
    for (before, after) in model.rows().iter().zip(meant.model().rows()) {
        assert_eq!(before.terms, after.terms);
    }
}
