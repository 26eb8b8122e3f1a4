//! Sums of whole rows in which the fractional variables come out even and the side odd. Halving and rounding one gives a
//! zero-half cut (Caprara and Fischetti). They are found by elimination modulo 2 (Koster, Zymolka and Kutschka).

use super::sketch::{ON_BOUND, Sum};
use super::space::Space;

/// The most rows and variables in the elimination, whose work is cubic.
const MOST_LINES: usize = 1500;
/// The slacks and the odd variables of a sum must add up to less than this. At 1, the cut is no longer broken.
const MOST_LOSS: f64 = 0.9;

/// A sum modulo 2: a bit for each odd variable, and then one for each row in it.
struct Line {
    bits: Vec<u64>,
    is_odd: bool,
    /// The slack of the one row in it that may have any.
    slack: f64,
    is_pivot: bool,
}

fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(k, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| 64 * k + rest.trailing_zeros() as usize)
    })
}

fn is_odd(whole: f64) -> bool {
    whole as i64 & 1 == 1
}

/// Gives `visit` up to `most` such sums.
pub(super) fn sums(space: &Space, most: usize, sum: &mut Sum, mut visit: impl FnMut(&Sum)) {
    let variables = &space.axes[..space.program.variables()];
    let mut columns: Vec<usize> =
        (0..variables.len()).filter(|&j| variables[j].integer && variables[j].distance() > ON_BOUND).collect();
    columns.sort_by(|&a, &b| variables[b].distance().total_cmp(&variables[a].distance()));
    columns.truncate(MOST_LINES);
    let mut places = vec![None; variables.len()];
    columns.iter().enumerate().for_each(|(place, &j)| places[j] = Some(place));
    let is_of_use = |&row: &usize| {
        let has_column = || space.rows[row].iter().any(|term| places[term.0].is_some());
        space.activity(row).integer && space.activity(row).distance() < MOST_LOSS && has_column()
    };
    let mut rows: Vec<usize> = (0..space.rows.len()).filter(is_of_use).collect();
    rows.sort_by_key(|&row| (space.activity(row).distance().max(ON_BOUND).to_bits(), space.rows[row].len()));
    rows.truncate(MOST_LINES);

    let words = columns.len().div_ceil(64);
    let line = |(own, &row): (usize, &usize)| {
        let is_end_odd =
            |index: usize| is_odd(space.axes[index].ends[usize::from(space.axes[index].is_nearer_upper())]);
        let (bits, slack) = (vec![0; words + rows.len().div_ceil(64)], space.activity(row).distance());
        let mut line = Line { bits, is_odd: is_end_odd(variables.len() + row), slack, is_pivot: false };
        line.bits[words + own / 64] = 1 << (own % 64);
        for &(j, _) in space.rows[row].iter().filter(|term| is_odd(term.1)) {
            line.is_odd ^= is_end_odd(j);
            if let Some(place) = places[j] {
                line.bits[place / 64] ^= 1 << (place % 64);
            }
        }
        line
    };
    let mut lines: Vec<Line> = rows.iter().enumerate().map(line).collect();
    for place in 0..columns.len() {
        let has_it = |line: &Line| line.bits[place / 64] >> (place % 64) & 1 == 1;
        let pivot = lines.iter().position(|line| !line.is_pivot && line.slack <= ON_BOUND && has_it(line));
        let Some(pivot) = pivot else { continue };
        let (bits, is_odd) = (lines[pivot].bits.clone(), lines[pivot].is_odd);
        lines[pivot].is_pivot = true;
        for (_, line) in lines.iter_mut().enumerate().filter(|(k, line)| *k != pivot && has_it(line)) {
            line.bits.iter_mut().zip(&bits).for_each(|(own, other)| *own ^= other);
            line.is_odd ^= is_odd;
        }
    }

    let merit = |line: &Line| {
        let loss =
            line.slack + ones(&line.bits[..words]).map(|place| variables[columns[place]].distance()).sum::<f64>();
        let count: u32 = line.bits[words..].iter().map(|word| word.count_ones()).sum();
        (loss < MOST_LOSS).then(|| (1.0 - loss) / f64::from(count).sqrt())
    };
    let mut found: Vec<(f64, &Line)> =
        lines.iter().filter(|line| line.is_odd).filter_map(|line| Some((merit(line)?, line))).collect();
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, line) in found.into_iter().take(most) {
        sum.clear();
        ones(&line.bits[words..]).for_each(|own| sum.add_row(space, rows[own], 1.0));
        visit(sum);
    }
}
