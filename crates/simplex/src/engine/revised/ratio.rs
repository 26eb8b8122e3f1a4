//! The dual ratio test, which flips boxed variables for as long as that pays, with Harris's choice of a large pivot.

use super::state::{Breakpoint, Scratch, State};
use super::tuning::{BACK_OFF, LEAST_PIVOT};
use super::whole;
use crate::engine::{Kernel, Status};

pub(super) enum Choice {
    /// This variable enters, and those in `flips` go to their other bounds.
    Enter(usize),
    /// With every variable flipped, which takes a dual step of `step`, this much of the violation is left.
    Blocked { step: f64, left: f64 },
}

fn list_breakpoints(state: &State, Scratch { row, breakpoints, flips, .. }: &mut Scratch, sign: f64) {
    flips.resize(row.places.len() + 1, 0);
    let mut count = 0;
    for (j, entry) in row.entries() {
        flips[count] = j as u32;
        count += usize::from(sign * entry * f64::from(state.ways[j]) > LEAST_PIVOT);
    }
    breakpoints.extend(flips.drain(..).take(count).map(|variable| {
        let (j, rate) = (variable as usize, row.values[variable as usize].abs());
        Breakpoint { variable, rate, step: -f64::from(state.ways[j]) * state.reduced[j] / rate }
    }));
}

/// The row in `scratch` is that of a variable with this violation.
pub(super) fn choose(kernel: Kernel, state: &mut State, scratch: &mut Scratch, violation: f64) -> Choice {
    if state.has_free {
        let mut turn = |j: usize| {
            if state.status[j] == Status::Free {
                state.ways[j] = (violation * scratch.row.values[j]).signum() as f32;
            }
        };
        match scratch.row.is_whole {
            true => (0..scratch.row.values.len()).for_each(turn),
            false => scratch.row.places.iter().for_each(|&j| turn(j as usize)),
        }
    }
    scratch.flips.clear();
    scratch.breakpoints.clear();
    let horizon = if scratch.row.is_whole {
        whole::first_breakpoints(kernel, state, scratch, violation)
    } else {
        list_breakpoints(state, scratch, violation.signum());
        f64::INFINITY
    };
    let Scratch { breakpoints, flips, .. } = scratch;
    state.work += 12.0 * breakpoints.len() as f64;

    // Each group holds the breakpoints that the step can reach before it breaks any other by over the tolerance.
    // `best` is the last group with a pivot nearly as large as any: that pivot, and how many breakpoints come before it.
    let (mut left, mut passed, mut largest, mut best) = (violation.abs(), 0, 0.0, None);
    let (mut reach, mut rounds) = (0.0, 0);
    while passed < breakpoints.len() && left > state.tolerance {
        let rest = &mut breakpoints[passed..];
        rounds += 1;
        // A long step would take quadratic time by scanning alone.
        if rounds == 4 {
            rest.sort_unstable_by(|a, b| a.step.total_cmp(&b.step));
        }
        let (mut scanned, is_sorted) = (0, rounds >= 4);
        reach = horizon;
        while scanned < rest.len() && !(is_sorted && rest[scanned].step > reach) {
            if rest[scanned].step < reach {
                reach = reach.min(rest[scanned].step.max(0.0) + state.tolerance / rest[scanned].rate);
            }
            scanned += 1;
        }
        let (mut size, mut pivot) = (0, (0.0, 0));
        for k in 0..scanned {
            let Breakpoint { variable, rate, step } = rest[k];
            if step <= reach {
                left -= rate * (state.upper[variable as usize] - state.lower[variable as usize]);
                pivot = if rate > pivot.0 { (rate, variable) } else { pivot };
                rest.swap(size, k);
                size += 1;
            }
        }
        if size == 0 {
            break;
        }
        largest = pivot.0.max(largest);
        if pivot.0 >= BACK_OFF * largest.min(1.0) {
            best = Some((pivot.1, passed));
        }
        passed += size;
    }
    match best.filter(|_| left <= state.tolerance) {
        Some((entering, before)) => {
            flips.extend(breakpoints[..before].iter().map(|breakpoint| breakpoint.variable));
            Choice::Enter(entering as usize)
        }
        None => Choice::Blocked { step: reach, left },
    }
}
