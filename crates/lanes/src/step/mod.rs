//! One step of every lane: a split where the LP is solved, then a dual pivot, a proof and its fixings.

mod choice;
mod pivot;
mod pricing;
mod proof;
mod ratio;

use fearless_simd::{f32x16, prelude::*, u16x32};

use crate::lanes::Lanes;
use crate::ledger::{Tally, Waiting};
use crate::table::{NUMBER_BITS, Table};
use crate::tuning::step_work;
use crate::vector::{LANES, Line, Set, members};
use choice::Choice;

/// Columns are priced and flipped so many at a time.
const BLOCK: usize = 4;

/// Where each lane's dual step ends.
struct Stop<S: Simd> {
    /// The lanes in which a column enters, and its place in the list.
    enters: Set,
    place: Line,
    /// The surplus that it expects there.
    surplus: f32x16<S>,
    /// In the other lanes, a step that should take the bound under the level.
    length: f32x16<S>,
    /// The lanes in which a variable is passed, and its place.
    passes: Set,
    passed: Line,
}

/// What a step knows of a listed column, in each lane.
#[derive(Clone, Copy, Default)]
struct Priced {
    /// What a unit move away from the corner adds to the bound, and how fast the dual step raises that.
    gain: Line,
    rate: Line,
}

/// The buffers of a step.
pub(crate) struct Step {
    /// The columns that are open in any lane: variables, padded to whole blocks, and from `variables` on the slacks.
    list: Vec<u16>,
    variables: usize,
    length: usize,
    /// A variable is fixed once its cost is over this share of the surplus. Only 1 is a proof.
    share: f32,
    /// For each listed column.
    priced: Vec<Priced>,
    /// For each column, the lanes in which the last proof may fix it.
    fixable: Vec<Set>,
    /// The leaving row of the inverse, negated where its variable must rise.
    row: Vec<Line>,
    /// The residuals as scaled floats.
    residuals: Vec<Line>,
    /// The table's entries of the entering column.
    entering: Vec<Line>,
    column: Vec<Line>,
}

impl Step {
    pub fn new(table: &Table, share: f32) -> Step {
        let (lines, most) = (|length: usize| vec![Line::default(); length], table.padded_columns() + 32);
        Step {
            list: vec![0; most],
            length: 0,
            share,
            variables: 0,
            priced: vec![Priced::default(); most],
            fixable: vec![0; table.padded_columns()],
            row: lines(table.rows),
            residuals: lines(table.rows),
            entering: lines(table.lines(0).len() * LANES),
            column: lines(table.rows),
        }
    }

    #[inline(always)]
    pub fn run<S: Simd>(
        &mut self,
        simd: S,
        table: &Table,
        level: i32,
        lanes: &mut Lanes,
        waiting: &mut Waiting,
        tally: &mut Tally,
    ) {
        let choice = staged!(simd, self.choose(simd, table, lanes));
        staged!(simd, self.leave(simd, table, &choice, lanes, waiting));
        tally.splits += u64::from(choice.splits.count_ones());
        staged!(simd, self.list_open(simd, table, lanes));

        let line = staged!(simd, self.dual_line(simd, table, level, lanes));
        let keys = staged!(simd, self.price(simd, table, &choice, lanes));
        let stop = self.ratio_test(simd, &line, keys, lanes.alive & !choice.stuck);
        let length = staged!(simd, self.fetch_entering(simd, table, &stop, lanes));
        let proof = staged!(simd, self.prove(simd, table, &line, &stop, length, lanes));

        tally.prunes += u64::from(proof.pruned.count_ones());
        tally.closed += members(proof.pruned).map(|lane| lanes.weights[lane]).sum::<f64>();
        lanes.alive &= !proof.pruned;
        for lane in members(lanes.alive & (!stop.enters | proof.drifted)) {
            let mut node = waiting.copy_of(simd, table, lanes, lane);
            node.forget_basis(table);
            waiting.undecided.push(node);
            lanes.alive &= !(1 << lane);
        }
        tally.fixings += self.fix(simd, &proof, lanes);
        staged!(simd, self.flip_passed(simd, table, &stop, lanes));
        staged!(simd, self.pivot(simd, table, &choice, length, lanes));
        tally.work += step_work(table.rows, self.variables);
    }

    /// Takes each leaving variable to the bound where it will sit. Where that is a split, the other side will wait.
    #[inline(always)]
    fn leave<S: Simd>(&mut self, simd: S, table: &Table, choice: &Choice, lanes: &mut Lanes, waiting: &mut Waiting) {
        let column = |lane: usize| (choice.label.0[lane] & NUMBER_BITS) as usize;
        for lane in members(choice.splits) {
            lanes.weights[lane] /= 2.0;
            let mut other = waiting.copy_of(simd, table, lanes, lane);
            other.fix_basic(table, choice.row.0[lane] as usize, column(lane), choice.flips & 1 << lane == 0);
            waiting.stack.push(other);
            lanes.open[column(lane)] &= !(1 << lane);
        }
        let (mut flips, mut count) = ([(0, 0); LANES], 0);
        for lane in 0..LANES {
            flips[count % LANES] = (column(lane) as u16, 1 << lane);
            count += usize::from(choice.flips >> lane & 1);
        }
        lanes.flip(simd, table, flips, count);
    }

    #[inline(always)]
    fn list_open<S: Simd>(&mut self, simd: S, table: &Table, lanes: &Lanes) {
        let (mut columns, mut count) = (u16x32::load_array(simd, std::array::from_fn(|k| k as u16)), 0);
        for sets in lanes.open.as_chunks().0 {
            let open =
                (u16x32::load_array_ref(simd, sets) & lanes.alive).simd_gt(0) & columns.simd_lt(table.variables as u16);
            columns.compress(open).store_slice(&mut self.list[count..][..32]);
            (columns, count) = (columns + 32, count + open.to_bitmask().count_ones() as usize);
        }
        self.list[count..][..BLOCK].fill(table.blank() as u16);
        self.variables = count.next_multiple_of(BLOCK);
        self.length = self.variables + table.rows - 1;
        self.list[self.variables..self.length].iter_mut().zip(table.variables..).for_each(|(own, j)| *own = j as u16);
    }
}

/// Runs a stage as a function of its own, with the kernel's instructions. Each then has all the registers.
macro_rules! staged {
    ($simd:ident, $stage:expr) => {
        apart(
            $simd,
            #[inline(always)]
            || $stage,
        )
    };
}
use staged;

#[inline(never)]
fn apart<S: Simd, T>(simd: S, stage: impl FnOnce() -> T) -> T {
    simd.vectorize(stage)
}
