//! The ratio test. The bound falls along the dual step, less steeply after each breakpoint. If it still falls after the
//! first, that variable flips and the second column enters. Looking further saves few pivots, and holds up every lane.

use fearless_simd::{f32x16, prelude::*, u32x16};

use super::proof::DualLine;
use super::{Step, Stop};
use crate::lanes::Lanes;
use crate::table::{NUMBER_BITS, Table};
use crate::tuning::CLEARANCE;
use crate::vector::{LANES, Line, Set, mask, set_of};

/// The key of a column that has no breakpoint. Its place is 0.
pub(super) const NEVER: u32 = 1e30f32.to_bits() & !NUMBER_BITS;

impl Step {
    /// Takes the two least keys.
    #[inline(always)]
    pub(super) fn ratio_test<S: Simd>(
        &self,
        simd: S,
        line: &DualLine<S>,
        keys: [u32x16<S>; 2],
        acting: Set,
    ) -> Stop<S> {
        let (zero, acting) = (f32x16::splat(simd, 0.0), mask(simd, acting));
        let (mut passed, mut rates, mut place) = (Line::default(), Line::default(), Line::default());
        passed.set_bits(keys[0] & NUMBER_BITS);
        for lane in 0..LANES {
            rates.0[lane] = self.priced[passed.0[lane] as usize].rate.0[lane];
        }
        let [first, second]: [f32x16<S>; 2] = [keys[0].bitcast(), keys[1].bitcast()];
        let (room, slope) = (line.start + CLEARANCE, line.slope - rates.floats(simd));
        let at_first = room - line.slope * first;
        let at_second = at_first - slope * (second - first);

        let reaches_first = acting & keys[0].simd_lt(NEVER) & at_first.simd_gt(zero);
        let passes = reaches_first & slope.simd_gt(zero) & passed.bits(simd).simd_lt(self.variables as u32);
        let enters = reaches_first & (!passes | keys[1].simd_lt(NEVER) & at_second.simd_gt(zero));
        place.set_bits(passes.select(keys[1], keys[0]) & NUMBER_BITS);
        Stop {
            enters: set_of(enters),
            place,
            surplus: passes.select(at_second, at_first) - CLEARANCE,
            length: acting.select(passes.select(first + at_first / slope, room.max(zero) / line.slope), zero),
            passes: set_of(passes),
            passed,
        }
    }

    #[inline(always)]
    pub(super) fn flip_passed<S: Simd>(&mut self, simd: S, table: &Table, stop: &Stop<S>, lanes: &mut Lanes) {
        let (mut flips, mut count) = ([(0, 0); LANES], 0);
        for lane in 0..LANES {
            let (column, bit) = (self.list[stop.passed.0[lane] as usize], 1 << lane);
            flips[count % LANES] = (column, bit);
            // One that has just been fixed stays, and the next proof allows for that.
            count += usize::from(stop.passes & lanes.alive & lanes.open[usize::from(column)] & bit != 0);
        }
        lanes.flip(simd, table, flips, count);
    }
}
