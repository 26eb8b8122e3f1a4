//! The primal simplex, with steepest-edge pricing and Harris's ratio test.

use fearless_simd::{f64x8, prelude::*};

use super::lines::{LANES, Line, flat, jitter};
use super::tableau::{BODY, COSTS, Norms, Tableau, WIDTHS, is_doubtful};
use super::tuning::{DEGENERATE_RUN, LEAST_PIVOT, PERTURBATION};

/// Why a run of primal pivots ended.
#[derive(Clone, Copy)]
pub(super) enum Primal {
    Optimal,
    /// Nothing blocks this column.
    Unbounded(usize),
    /// The steps allowed were used up.
    Stalled,
    /// Many pivots in a row made no progress.
    Degenerate,
    /// This column's pivot is small enough to be noise, or it has none.
    Doubtful(usize),
}

/// A row whose variable the entering column moves toward a bound.
struct Blocker {
    row: usize,
    rate: f64,
    room: f64,
}

impl Tableau {
    /// Computes the norms that [`primal_run`](Self::primal_run) then keeps up to date.
    #[inline(always)]
    pub(super) fn measure_columns<S: Simd>(&mut self, simd: S) {
        let mut norms = std::mem::take(&mut self.work.column_norms);
        norms.clear();
        norms.resize(self.lines());
        norms.fill(Line([1.0; LANES]));
        for r in 0..self.rows() {
            for (norm, t) in norms.iter_mut().zip(self.vectors(BODY + r)) {
                norm.store(t.load(simd).mul_add(t.load(simd), norm.load(simd)));
            }
        }
        self.work.column_norms = norms;
    }

    /// Makes up to `steps` pivots or flips from a feasible basis. Pauses at a doubtful column unless `trusted`.
    #[inline(always)]
    pub(super) fn primal_run<S: Simd>(&mut self, simd: S, steps: u64, trusted: &[usize]) -> Primal {
        let (mut blockers, mut degenerate) = (Vec::new(), 0);
        for step in 0.. {
            let Some(q) = self.entering_column(simd) else { return Primal::Optimal };
            if step >= steps {
                break;
            }
            let Some(&Blocker { row: r, rate, room }) = self.primal_ratio_test(q, &mut blockers) else {
                if self.widths()[q].is_infinite() {
                    return if trusted.contains(&q) { Primal::Unbounded(q) } else { Primal::Doubtful(q) };
                }
                self.flip(q);
                self.pivots += 1;
                continue;
            };
            if is_doubtful(rate, flat(&self.work.column_norms)[q]) && !trusted.contains(&q) {
                return Primal::Doubtful(q);
            }
            let (to_upper, basic) = (self.row(r)[q] < 0.0, &mut self.basics[r]);
            if room < 0.0 {
                // A value that Harris's rule left outside its bound would make the step go backwards.
                basic.value = if to_upper { basic.upper } else { basic.lower };
            }
            // A fixed variable never comes back, so its leaving is progress.
            let fixed = basic.lower == basic.upper;
            degenerate = if room > self.tolerance() { 0 } else { degenerate + usize::from(!fixed) };
            self.pivot_long(simd, r, q, to_upper, Norms::Columns);
            if degenerate >= DEGENERATE_RUN {
                return Primal::Degenerate;
            }
        }
        Primal::Stalled
    }

    /// Steepest edge: the column with the largest gain per unit of its length.
    #[inline(always)]
    fn entering_column<S: Simd>(&mut self, simd: S) -> Option<usize> {
        if self.has_free {
            self.face_free_columns_uphill();
        }
        let (tolerance, zero) = (self.cost_tolerance(), f64x8::splat(simd, 0.0));
        let (mut steepest, mut lines, mut line) = (f64x8::splat(simd, -1.0), zero, zero);
        for ((d, width), norm) in
            self.vectors(COSTS).iter().zip(self.vectors(WIDTHS)).zip(self.work.column_norms.iter())
        {
            let d = d.load(simd);
            let slope = d * d / norm.load(simd).max(1.0);
            let better = d.simd_lt(-tolerance) & width.load(simd).simd_gt(0.0) & slope.simd_gt(steepest);
            (steepest, lines) = (better.select(slope, steepest), better.select(line, lines));
            line += 1.0;
        }
        let best = steepest.reduce_max();
        let lane = steepest.simd_eq(best).to_bitmask().trailing_zeros() as usize;
        (best >= 0.0).then(|| lines.as_slice()[lane] as usize * LANES + lane)
    }

    /// Turns each free column so that its displacement does not lower the objective.
    pub(super) fn face_free_columns_uphill(&mut self) {
        self.has_free = false;
        for j in 0..self.columns() {
            if self.nonbasics[j].is_free() {
                self.has_free = true;
                if self.costs()[j] > self.cost_tolerance() {
                    self.turn(j);
                }
            }
        }
    }

    /// The largest pivot among the rows that block within the tolerance, or `None` if the column's width comes first.
    #[inline(always)]
    fn primal_ratio_test<'a>(&self, q: usize, blockers: &'a mut Vec<Blocker>) -> Option<&'a Blocker> {
        blockers.clear();
        let mut bound = f64::INFINITY;
        for (row, basic) in self.basics.iter().enumerate() {
            let t = self.row(row)[q];
            if t.abs() > LEAST_PIVOT {
                let room = if t > 0.0 { basic.value - basic.lower } else { basic.upper - basic.value };
                if room <= bound * t.abs() {
                    bound = bound.min((room.max(0.0) + self.tolerance()) / t.abs());
                    blockers.push(Blocker { row, rate: t.abs(), room });
                }
            }
        }
        if self.widths()[q] <= bound {
            return None;
        }
        let within = blockers.iter().filter(|blocker| blocker.room / blocker.rate <= bound);
        within.max_by(|a, b| a.rate.total_cmp(&b.rate))
    }

    /// Moves every basic variable that is at a bound a small random way inside, as a change of right-hand sides would.
    pub(super) fn perturb_values(&mut self) {
        let size = PERTURBATION * self.tolerance();
        for (basic, seed) in self.basics.iter_mut().zip(self.pivots << 20..) {
            let margin = size.min((basic.upper - basic.lower) / 4.0);
            if basic.value < basic.lower + margin {
                basic.value = basic.lower + margin * jitter(seed);
            } else if basic.value > basic.upper - margin {
                basic.value = basic.upper - margin * jitter(seed);
            }
        }
    }
}
