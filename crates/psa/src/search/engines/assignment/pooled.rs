//! The bound of one knapsack with the room of them all. Where an item is worth and weighs the same in each, prices say
//! no more than the LP, and this is usually the optimum.

use super::shape::{Choice, Shape};

/// The most choices times units of room.
const MOST_CELLS: usize = 1 << 24;

/// No point is worth more, in the shape's scale. `None` if the table would be too large.
pub(super) fn bound(shape: &Shape) -> Option<i64> {
    let room: usize = shape.capacities.iter().map(|&capacity| capacity as usize).sum();
    let mut choices = shape.choices.clone();
    choices.sort_by_key(|choice| (choice.group, choice.weight, choice.profit));
    choices.dedup_by_key(|choice| (choice.group, choice.weight, choice.profit));
    (choices.len().saturating_mul(room + 1) <= MOST_CELLS).then_some(())?;
    // The most that the groups so far can be worth within each room.
    let (mut best, mut next, none) = (vec![0; room + 1], Vec::new(), i64::MIN / 2);
    for group in choices.chunk_by(|a, b| a.group == b.group) {
        next.clone_from(&best);
        if shape.required[group[0].group as usize] {
            next.fill(none);
        }
        for &Choice { weight, profit, .. } in group {
            let pairs = next.iter_mut().skip(weight as usize).zip(&best);
            pairs.for_each(|(with, without)| *with = (without + i64::from(profit)).max(*with));
        }
        std::mem::swap(&mut best, &mut next);
    }
    Some(best[room])
}
