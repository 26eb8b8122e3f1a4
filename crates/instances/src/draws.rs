//! Uniform integers from raw ChaCha20 words. The cipher is a standard, whereas a library's way of seeding it and of
//! reducing a word to a range may change with a release.

use std::ops::RangeInclusive;

use rand_chacha::ChaCha20Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub(crate) struct Draws(ChaCha20Rng);

impl Draws {
    pub(crate) fn new(key: [u64; 4]) -> Draws {
        let mut bytes = [0; 32];
        bytes.copy_from_slice(key.map(u64::to_le_bytes).as_flattened());
        Draws(ChaCha20Rng::from_seed(bytes))
    }

    /// Draws from a range of at most 2^32 values.
    pub(crate) fn uniform(&mut self, range: RangeInclusive<i64>) -> i64 {
        range.start() + reduce(range.end() - range.start() + 1, || self.0.next_u32())
    }
}

/// A number below `count`. The words of the last, incomplete run of `count` are skipped, so none is favoured.
fn reduce(count: i64, mut next_word: impl FnMut() -> u32) -> i64 {
    let end = (1 << 32) / count * count;
    loop {
        let word = i64::from(next_word());
        if word < end {
            return word % count;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_are_the_key_stream_of_rfc_8439() {
        // Appendix A.1, test vector 1: the bytes 76 b8 e0 ad a0 f1 3d 90.
        let mut draws = Draws::new([0; 4]);
        let mut word = || draws.uniform(0..=u32::MAX.into());
        assert_eq!([word(), word()], [0xade0_b876, 0x903d_f1a0]);
    }

    #[test]
    fn the_incomplete_run_is_skipped() {
        // 2^32 = 4,290,676 * 1001 + 620.
        let mut words = [u32::MAX, u32::MAX - 619, u32::MAX - 620].into_iter();
        assert_eq!(reduce(1001, || words.next().unwrap()), 1000);
        assert_eq!(words.next(), None);
    }
}
