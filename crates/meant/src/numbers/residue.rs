//! What is left when floats that should cancel do not, such as `5.551115123125783e-17`.

use psa_model::Number;

use super::digits::Digits;
use super::tuning::*;

/// The size of a number that is small and long enough to be a residue. A deliberate `1e-15` is short.
pub fn candidate(number: &Number) -> Option<f64> {
    let digits = Digits::of_long(number).filter(|digits| !digits.is_binary_fraction())?;
    Some(digits.size()).filter(|size| *size <= RESIDUE_SIZE)
}

/// The positions of a line's residues. `scale` tells by how much the model can multiply the number at a position.
pub fn residues(numbers: &[&Number], scale: impl Fn(usize) -> f64) -> Vec<usize> {
    let candidates: Vec<(usize, f64)> =
        (0..numbers.len()).filter_map(|at| Some((at, candidate(numbers[at])?))).collect();
    if candidates.is_empty() {
        return Vec::new();
    }
    let mut sizes: Vec<f64> = numbers.iter().map(|number| number.to_f64().abs()).collect();
    let largest = sizes.iter().copied().fold(0.0, f64::max);
    let is_tiny =
        |&(at, size): &(usize, f64)| size <= RESIDUE_RATIO * largest && size * scale(at) <= RESIDUE_EFFECT * largest;
    let tiny: Vec<(usize, f64)> = candidates.into_iter().filter(is_tiny).collect();
    tiny.iter().for_each(|&(at, _)| sizes[at] = 0.0);
    let smallest_other = sizes.into_iter().filter(|size| *size > 0.0).fold(f64::INFINITY, f64::min);
    // Small numbers that shade into the others are in a line of their like.
    let stand_apart = tiny.iter().all(|&(_, size)| size <= RESIDUE_GAP * smallest_other);
    if stand_apart { tiny.into_iter().map(|(at, _)| at).collect() } else { Vec::new() }
}
