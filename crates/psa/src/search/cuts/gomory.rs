//! The sums of rows that are rows of the optimal tableau. Rounding one gives Gomory's mixed-integer cut.

use psa_projection::{Relaxation, Stop};

use super::sketch::Sum;
use super::space::Space;

/// A basic integer nearer than this to a whole number gives an ill-scaled cut.
const LEAST_FRACTION: f64 = 0.0005;
/// The most rows that are read in a round.
const MOST_ROWS: usize = 300;
/// The reading ends after so many in a row that were too long.
const PATIENCE: usize = 25;
/// A multiplier that moves no term by this much is noise.
const NOISE: f64 = 1e-11;

/// Gives `visit` the row of each of the most fractional basic integers.
pub(super) fn rows(space: &Space, relaxation: &Relaxation, sum: &mut Sum, stop: Stop, mut visit: impl FnMut(&mut Sum)) {
    let Some((mut factors, floats)) = relaxation.factors(stop).zip(relaxation.floats.as_ref()) else { return };
    let fraction = |place: usize| {
        let axis = &space.axes[factors.basic(place)];
        let weight = if axis.is_decision { 1.0 } else { 0.1 };
        Some((axis.value - axis.value.round()).abs())
            .filter(|&part| axis.integer && part > LEAST_FRACTION)
            .map(|part| part * weight)
    };
    let mut places: Vec<(f64, usize)> =
        (0..factors.rows()).filter_map(|place| Some((fraction(place)?, place))).collect();
    places.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut patience = PATIENCE;
    for &(_, place) in places.iter().take(MOST_ROWS).take_while(|_| !stop()) {
        // The LP's rows are scaled, and with them their activities.
        let scales = floats.row_scales();
        let own = factors.basic(place).checked_sub(space.program.variables()).map_or(1.0, |row| scales[row]);
        let multipliers = factors.row_multipliers(place).into_iter().map(|(row, y)| (row, y * scales[row] / own));
        sum.clear();
        for (row, y) in multipliers.filter(|&(row, y)| y.abs() * space.activity(row).length > NOISE) {
            sum.add_row(space, row, y);
            if sum.reach() > 4 * space.longest_cut() {
                break;
            }
        }
        if sum.terms().count() <= 2 * space.longest_cut() && sum.reach() <= 4 * space.longest_cut() {
            visit(sum);
            patience = PATIENCE;
        } else if patience == 0 {
            break;
        } else {
            patience -= 1;
        }
    }
}
