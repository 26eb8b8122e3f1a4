//! The LP bound of a state: its room is filled with the best items that may still be added, or its excess is shed with
//! the worst that may still be removed, the last of them in part. That is piecewise linear in the state's weight.

use std::ops::RangeInclusive;

use super::items::Item;

/// For weights up to `end`, a state reaches the level if it lies on or above the line through `weight` and `profit`
/// with the slope `gain / per`.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub end: i64,
    weight: i64,
    profit: i64,
    gain: i64,
    per: i64,
}

impl Segment {
    #[inline(always)]
    pub fn admits(&self, weight: i64, profit: i64) -> bool {
        let surplus = i128::from(profit - self.profit) * i128::from(self.per);
        surplus + i128::from(self.weight - weight) * i128::from(self.gain) >= 0
    }

    /// About how far the bound of a state that it admits is over the level.
    pub fn surplus(&self, weight: i64, profit: i64) -> i64 {
        profit - self.profit + ((self.weight - weight) as f64 * self.gain as f64 / self.per.max(1) as f64) as i64
    }
}

/// The segments for states of these `weights`, lightest first, that are to fit `capacity` and reach `profit`. The last
/// has no end. Both kinds of item come nearest to the greedy solution's break first.
pub(super) fn segments<'a>(
    capacity: i64,
    profit: i64,
    weights: RangeInclusive<i64>,
    mut addable: impl Iterator<Item = &'a Item>,
    mut removable: impl Iterator<Item = &'a Item>,
) -> Vec<Segment> {
    let full = Segment { end: capacity, weight: capacity, profit, gain: 0, per: 1 };
    let (mut segments, mut next) = (Vec::new(), full);
    while next.weight >= *weights.start() {
        let Some(item) = addable.next() else {
            segments.push(next);
            break;
        };
        segments.push(Segment { gain: item.profit, per: item.weight, ..next });
        let weight = next.weight - item.weight;
        next = Segment { end: weight, weight, profit: next.profit - item.profit, ..full };
    }
    segments.reverse();

    // With nothing left to remove, the line is upright.
    next = Segment { end: i64::MAX, gain: 1, per: 0, ..full };
    while let Some(item) = removable.next().filter(|_| next.weight < *weights.end()) {
        let end = next.weight + item.weight;
        segments.push(Segment { end, gain: item.profit, per: item.weight, ..next });
        next = Segment { weight: end, profit: next.profit + item.profit, ..next };
    }
    segments.push(next);
    segments
}
