//! The pivot.
//!
//! The leaving variable becomes `bound - side * s`, where `side` is 1 at its upper bound and -1 at its lower. Solved
//! for the entering displacement, its row reads `s_q = step - p.s`, with `p = row / pivot` but `p_q = -side / pivot`.
//! Every other row with `f` in column `q` clears that entry and subtracts `f p`.

use fearless_simd::{f64x8, mask64x8, prelude::*};

use super::{BODY, Basic, COSTS, NO_COLUMN, Nonbasic, Tableau, WIDTHS};
use crate::engine::lines::{LANES, Line, flat, flat_mut};
use crate::engine::tuning::{DOUBTFUL_PIVOT, NORM_CANCELLATION, RESIDUE, SHORT_ROW, SPARSE_ROW};

/// The steepest-edge norms that a pivot keeps up to date.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Norms {
    Rows,
    Columns,
}

/// Whether a pivot is small enough to be noise, in a row or column of this squared length.
#[inline(always)]
pub(crate) fn is_doubtful(pivot: f64, norm: f64) -> bool {
    pivot * pivot < DOUBTFUL_PIVOT * DOUBTFUL_PIVOT * norm.max(1.0)
}

impl Tableau {
    /// Exchanges row `r`'s variable, which leaves at its upper bound if `to_upper`, with column `q`'s.
    #[inline(always)]
    pub fn pivot<S: Simd>(&mut self, simd: S, r: usize, q: usize, to_upper: bool) {
        match self.lines() {
            1 => self.pivot_in_registers::<S, 1>(simd, r, q, to_upper),
            2 => self.pivot_in_registers::<S, 2>(simd, r, q, to_upper),
            3 => self.pivot_in_registers::<S, 3>(simd, r, q, to_upper),
            4 => self.pivot_in_registers::<S, 4>(simd, r, q, to_upper),
            5 => self.pivot_in_registers::<S, 5>(simd, r, q, to_upper),
            6 => self.pivot_in_registers::<S, 6>(simd, r, q, to_upper),
            7 => self.pivot_in_registers::<S, 7>(simd, r, q, to_upper),
            8 => self.pivot_in_registers::<S, 8>(simd, r, q, to_upper),
            ..=SHORT_ROW => self.pivot_short(simd, r, q, to_upper),
            _ => self.pivot_long(simd, r, q, to_upper, Norms::Rows),
        }
    }

    /// The pivot for rows of `LINES` vectors, as deep in a search: no inner loop, and every norm on the way.
    #[inline(never)]
    fn pivot_in_registers<S: Simd, const LINES: usize>(&mut self, simd: S, r: usize, q: usize, to_upper: bool) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (inverse, step, leaving) = self.begin_pivot(r, q, to_upper);
                let (stride, direction, zero) = (self.stride, self.nonbasics[q].direction(), f64x8::splat(simd, 0.0));
                let rest = &mut self.cells[COSTS * stride..];
                let (mut p, mut lanes, mut length) = ([zero; LINES], [mask64x8::splat(simd, false); LINES], zero);
                for (k, t) in rest[(1 + r) * stride..][..LINES].iter_mut().enumerate() {
                    lanes[k] = mask64x8::from_bitmask(simd, 1u64 << (q % 64) >> (k * LANES) & 0xff);
                    p[k] = lanes[k].select(f64x8::splat(simd, leaving.direction()), t.load(simd)) * inverse;
                    t.store(p[k] * direction);
                    length = p[k].mul_add(p[k], length);
                }
                let (costs, body) = rest.split_at_mut(stride);
                self.objective -= eliminate_lines(simd, &mut costs[..LINES], &p, &lanes, q).0 * step;
                for (i, (basic, row)) in self.basics.iter_mut().zip(body.chunks_mut(stride)).enumerate() {
                    if i != r && flat(&row[..LINES])[q] != 0.0 {
                        let (f, squares) = eliminate_lines(simd, &mut row[..LINES], &p, &lanes, q);
                        basic.value -= f * step;
                        basic.norm = (1.0 + squares.reduce_sum()) as f32;
                    }
                }
                self.end_pivot(r, q, step, leaving);
                self.basics[r].norm = (1.0 + length.reduce_sum()) as f32;
            },
        );
    }

    #[inline(always)]
    fn pivot_short<S: Simd>(&mut self, simd: S, r: usize, q: usize, to_upper: bool) {
        let (inverse, step, leaving) = self.begin_pivot(r, q, to_upper);
        let (lines, stride, direction) = (self.lines(), self.stride, self.nonbasics[q].direction());
        let (p, rest) = self.cells.split_at_mut(COSTS * stride);
        let p = &mut p[..lines];
        // Column q is written through whole vectors, since a load just after a narrower store stalls.
        let (line, lane) = (q / LANES, mask64x8::from_bitmask(simd, 1 << (q % LANES)));
        let row = &mut rest[(1 + r) * stride..][..lines];
        let special = lane.select(f64x8::splat(simd, leaving.direction()), row[line].load(simd));
        row[line].store(special);
        for (p, t) in p.iter_mut().zip(row) {
            let scaled = t.load(simd) * inverse;
            p.store(scaled);
            t.store(scaled * direction);
        }
        self.objective -= eliminate(simd, &mut rest[..lines], p, q, lane) * step;
        for (i, basic) in self.basics.iter_mut().enumerate() {
            let row = &mut rest[(1 + i) * stride..][..lines];
            if i != r && flat(row)[q] != 0.0 {
                basic.value -= eliminate(simd, row, p, q, lane) * step;
                basic.norm = 0.0;
            }
        }
        self.end_pivot(r, q, step, leaving);
    }

    /// The pivot for long rows, which skips the zeros of the pivot row too and updates norms in the same pass.
    #[inline(never)]
    pub(crate) fn pivot_long<S: Simd>(&mut self, simd: S, r: usize, q: usize, to_upper: bool, norms: Norms) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (inverse, step, leaving) = self.begin_pivot(r, q, to_upper);
                self.numbers_mut(BODY + r)[q] = leaving.direction();
                self.scale_pivot_row(simd, r, inverse, self.nonbasics[q].direction(), norms);
                let column_norm = self.eliminate_long(simd, r, q, step, norms);
                if norms == Norms::Columns {
                    flat_mut(&mut self.work.column_norms)[q] = 1.0 + (1.0 + column_norm) * inverse * inverse;
                }
                self.end_pivot(r, q, step, leaving);
            },
        );
    }

    /// The pivot's inverse, the entering displacement and the leaving variable's new slot.
    #[inline(always)]
    fn begin_pivot(&self, r: usize, q: usize, to_upper: bool) -> (f64, f64, Nonbasic) {
        let Basic { value, lower, upper, variable, .. } = self.basics[r];
        let leaving = Nonbasic { lower, upper, variable, downward: to_upper };
        let inverse = 1.0 / self.row(r)[q];
        (inverse, (value - leaving.at()) * inverse, leaving)
    }

    #[inline(always)]
    pub(super) fn end_pivot(&mut self, r: usize, q: usize, step: f64, leaving: Nonbasic) {
        let entering = std::mem::replace(&mut self.nonbasics[q], leaving);
        let Nonbasic { lower, upper, variable, .. } = entering;
        self.basics[r] =
            Basic { value: entering.at() + entering.direction() * step, lower, upper, norm: 0.0, variable };
        self.numbers_mut(WIDTHS)[q] = leaving.upper - leaving.lower;
        self.note_column(variable, NO_COLUMN);
        self.note_column(leaving.variable, q as u32);
        self.pivots += 1;
    }

    /// Puts `p` in the scratch row and the entering variable's row in row `r`, and lists the nonzero lines.
    #[inline(always)]
    fn scale_pivot_row<S: Simd>(&mut self, simd: S, r: usize, inverse: f64, direction: f64, norms: Norms) {
        let lines = self.lines();
        let (p, row) = self.cells.split_at_mut((BODY + r) * self.stride);
        let (listed, zero) = (&mut self.work.nonzero_lines, f64x8::splat(simd, 0.0));
        listed.resize(lines, 0);
        let mut count = 0;
        for (k, (p, t)) in p[..lines].iter_mut().zip(row).enumerate() {
            let old = t.load(simd);
            let kept = old.abs().simd_gt(RESIDUE);
            let scaled = kept.select(old * inverse, zero);
            p.store(scaled);
            t.store(scaled * direction);
            listed[count] = k as u32;
            count += usize::from(kept.any_true());
            if norms == Norms::Columns {
                let norm = &mut self.work.column_norms[k];
                norm.store((scaled - old).mul_add(scaled + old, norm.load(simd)));
            }
        }
        listed.truncate(count);
    }

    /// Clears column `q` from every row but `r`, and returns the squared length that it had in them.
    #[inline(always)]
    fn eliminate_long<S: Simd>(&mut self, simd: S, r: usize, q: usize, step: f64, norms: Norms) -> f64 {
        let (lines, stride) = (self.lines(), self.stride);
        let (p, rest) = self.cells.split_at_mut(COSTS * stride);
        let (p, listed) = (&p[..lines], &self.work.nonzero_lines[..]);
        let sparse = (listed.len() as f64) < SPARSE_ROW * lines as f64;
        let lane = mask64x8::from_bitmask(simd, 1 << (q % LANES));
        self.objective -= eliminate(simd, &mut rest[..lines], p, q, lane) * step;
        let mut column_norm = 0.0;
        for (i, basic) in self.basics.iter_mut().enumerate() {
            let row = &mut rest[(1 + i) * stride..][..lines];
            let f = flat(row)[q];
            if f == 0.0 || i == r {
                continue;
            }
            let line = &mut row[q / LANES];
            line.store(lane.select(f64x8::splat(simd, 0.0), line.load(simd)));
            if f.abs() <= RESIDUE {
                continue;
            }
            basic.value -= f * step;
            column_norm += f * f;
            let minus_f = f64x8::splat(simd, -f);
            let (mut sum, mut other) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 0.0));
            if norms == Norms::Columns {
                let column_norms = &mut self.work.column_norms[..lines];
                for &k in listed {
                    let (t, norm) = (&mut row[k as usize], &mut column_norms[k as usize]);
                    let old = t.load(simd);
                    let new = p[k as usize].load(simd).mul_add(minus_f, old);
                    t.store(new);
                    norm.store((new - old).mul_add(new + old, norm.load(simd)));
                }
                basic.norm = 0.0;
            } else if sparse {
                for &k in listed {
                    let old = row[k as usize].load(simd);
                    let new = p[k as usize].load(simd).mul_add(minus_f, old);
                    row[k as usize].store(new);
                    (sum, other) = (new.mul_add(new, sum), old.mul_add(old, other));
                }
                let old = f64::from(basic.norm);
                let new = old - f * f + (sum - other).reduce_sum();
                basic.norm = if old > 0.0 && new > NORM_CANCELLATION.sqrt() * old { new as f32 } else { 0.0 };
            } else {
                for (t, p) in row.iter_mut().zip(p) {
                    let new = p.load(simd).mul_add(minus_f, t.load(simd));
                    t.store(new);
                    (sum, other) = (other, new.mul_add(new, sum));
                }
                basic.norm = (1.0 + (sum + other).reduce_sum()) as f32;
            }
        }
        column_norm
    }
}

/// Clears the entry `f` in column `q`, whose lane is `lane`, and subtracts `f p`. Returns `f`.
#[inline(always)]
fn eliminate<S: Simd>(simd: S, row: &mut [Line], p: &[Line], q: usize, lane: mask64x8<S>) -> f64 {
    let f = flat(row)[q];
    let line = &mut row[q / LANES];
    line.store(lane.select(f64x8::splat(simd, 0.0), line.load(simd)));
    for (t, p) in row.iter_mut().zip(p) {
        t.store(p.load(simd).mul_add(-f, t.load(simd)));
    }
    f
}

/// The same for a pivot row held in registers. Returns `f`, and the new row's squares.
#[inline(always)]
fn eliminate_lines<S: Simd, const LINES: usize>(
    simd: S,
    row: &mut [Line],
    p: &[f64x8<S>; LINES],
    lanes: &[mask64x8<S>; LINES],
    q: usize,
) -> (f64, f64x8<S>) {
    let (f, zero) = (flat(row)[q], f64x8::splat(simd, 0.0));
    let mut squares = zero;
    for k in 0..LINES {
        let new = p[k].mul_add(-f, lanes[k].select(zero, row[k].load(simd)));
        row[k].store(new);
        squares = new.mul_add(new, squares);
    }
    (f, squares)
}
