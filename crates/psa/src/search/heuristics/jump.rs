//! A local search with no LP, after Luteberget and Sartor's feasibility jump: it moves one variable at a time to lower
//! the weighted violation of the rows, and where no move does, it weighs the violated rows more.
//!
//! Before that it tries *chains*, in which each move mends the row that the last has hurt most. An exchange of two jobs
//! between machines is a chain of four.

use psa_projection::{Halt, Program};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::complete::offer_completed;
use super::violations::Violations;
use crate::search::context::Context;

/// The violated rows that a step draws, and the variables of each: better moves against more of them.
const ROWS_TRIED: usize = 3;
const VARIABLES_TRIED: usize = 25;
/// A variable does not move back for about this many steps.
const TENURE: u64 = 2;
/// The most moves in a chain, the moves that are followed at each link, and the links that one step may try.
const LONGEST_CHAIN: usize = 4;
const WAYS: usize = 3;
const LINKS: usize = 30;
/// A chain must gain this much, so that breaking ties cannot keep it going.
const LEAST_CHAIN_GAIN: f64 = 1e-4;

#[derive(Clone, Copy)]
struct Move {
    relief: f64,
    variable: usize,
    change: f64,
}

pub(super) struct Jump<'a> {
    program: &'a Program,
    pub point: Violations<'a>,
    /// For each variable: the step until which it may not fall, and rise.
    barred: Vec<[u64; 2]>,
    chain: Vec<Move>,
    links_left: usize,
    steps: u64,
    work: usize,
    random: ChaCha8Rng,
}

impl<'a> Jump<'a> {
    /// Starts near a point, or near 0.
    pub fn new(program: &'a Program, near: Option<&[f64]>, seed: u64) -> Jump<'a> {
        let (point, random) = (Violations::new(program, near), ChaCha8Rng::seed_from_u64(seed));
        let barred = vec![[0; 2]; program.variables()];
        Jump { program, point, barred, chain: Vec::new(), links_left: 0, steps: 0, work: 0, random }
    }

    /// Searches until it has reached a point or spent the work that is `allowed`, and says whether it reached one. The
    /// variables that are `kept` stay as they are there, and an LP sets the rest.
    pub fn search(&mut self, allowed: &mut f64, context: Context, kept: impl Fn(usize) -> bool) -> Result<bool, Halt> {
        while !self.point.violated.is_empty() {
            if *allowed < 0.0 {
                return Ok(false);
            } else if self.steps.is_multiple_of(16) {
                context.poll(None)?;
            }
            self.step();
            *allowed -= std::mem::take(&mut self.work) as f64;
        }
        *allowed -= self.point.climb() as f64;
        offer_completed(self.program, context, &self.point.values, kept).map(|()| true)
    }

    /// The best few moves that work towards mending a row, best first.
    fn moves(&mut self, row: u32) -> [Option<Move>; WAYS] {
        let (terms, mut best, mut tried) = (&self.point.terms[row as usize], [None::<Move>; WAYS], 0);
        let first = self.random.random_range(0..terms.len().max(1) as u32) as usize;
        for &(j, a) in terms[first..].iter().chain(&terms[..first]) {
            let (variable, change) = (j as usize, self.point.mending(row, j as usize, a));
            self.work += 4;
            if change == 0.0
                || self.barred[variable][usize::from(change > 0.0)] > self.steps
                || self.chain.iter().any(|link| link.variable == variable)
            {
                continue;
            }
            let relief = self.point.relief(variable, change);
            if let Some(place) = best.iter().position(|other| other.is_none_or(|other| relief > other.relief)) {
                best[place..].rotate_right(1);
                best[place] = Some(Move { relief, variable, change });
            }
            (self.work, tried) = (self.work + 20 + 4 * self.point.columns[variable].len(), tried + 1);
            if tried == VARIABLES_TRIED {
                break;
            }
        }
        best
    }

    /// Goes on with a chain that has gained so much, by one of some moves. If it cannot end in a gain, all is as it was.
    fn extend(&mut self, gained: f64, moves: [Option<Move>; WAYS]) -> bool {
        for link in moves.into_iter().flatten() {
            let (gained, is_last) = (gained + link.relief, self.chain.len() + 1 >= LONGEST_CHAIN);
            if gained < LEAST_CHAIN_GAIN && (is_last || self.links_left == 0) {
                return false;
            }
            let hurt = self.point.shift(link.variable, link.change);
            self.chain.push(link);
            self.links_left = self.links_left.saturating_sub(1);
            self.work += 40 + 12 * self.point.columns[link.variable].len();
            if gained >= LEAST_CHAIN_GAIN {
                return true;
            } else if let Some(moves) = hurt.map(|row| self.moves(row))
                && self.extend(gained, moves)
            {
                return true;
            }
            self.chain.pop();
            self.point.shift(link.variable, -link.change);
        }
        false
    }

    fn step(&mut self) {
        self.chain.clear();
        (self.steps, self.links_left, self.work) = (self.steps + 1, LINKS, self.work + 100);
        let violated = &self.point.violated;
        let drawn = [(); ROWS_TRIED].map(|()| violated[self.random.random_range(0..violated.len() as u32) as usize]);
        let (drawn, mut best) = (&drawn[..violated.len().min(ROWS_TRIED)], [None::<Move>; WAYS]);
        for &row in drawn {
            let (moves, relief) = (self.moves(row), |moves: &[Option<Move>]| moves[0].map(|first| first.relief));
            best = if relief(&moves) > relief(&best) { moves } else { best };
        }
        if self.extend(0.0, best) {
            for link in &self.chain {
                let tenure = self.random.random_range(TENURE..=2 * TENURE);
                self.barred[link.variable][usize::from(link.change < 0.0)] = self.steps + tenure;
            }
        } else {
            drawn.iter().for_each(|&row| self.point.rows[row as usize].weight += 1.0);
        }
    }
}
