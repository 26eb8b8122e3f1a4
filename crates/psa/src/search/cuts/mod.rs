//! Cutting planes: rows that every feasible point obeys and the LP optimum does not.
//!
//! Floats choose which rows to add up ([`paths`], [`gomory`]), and on a [`sketch`] of the sum, which [`rounding`] or
//! [`cover`] to take. The best of these [`recipe`]s are then worked out in rationals ([`mod@derive`]), as is the
//! shortening of the [`cut`]. Each is valid whatever was chosen. [`probing`] makes cuts of what propagation has proven.

mod cover;
mod cut;
mod derive;
mod flow;
mod gomory;
mod inequality;
mod paths;
mod probing;
mod recipe;
mod round;
mod rounding;
mod rounds;
mod selection;
mod sketch;
mod space;
mod zero_half;

use std::collections::HashSet;

use psa_model::Row;
use psa_projection::{Halt, Program, Relaxation, Stop};

use crate::search::context::{Technique, work};
use crate::search::window::Root;
use probing::Probing;
use round::Round;
pub(crate) use rounds::Rounds;
use selection::{Candidate, select};
use space::{Form, Space};

/// A round takes no more cuts once they have this many terms, and half as many as the program.
const LEAST_TERMS: usize = 2000;
/// The recipes from rows that are worked out in rationals for each cut wanted, and the most from the tableau, which are
/// long. More finds better cuts in slower rounds.
const RECIPES_PER_CUT: usize = 4;
const MOST_GOMORY: usize = 100;

/// The work for each term of a sum, in floats and in rationals.
const FLOAT_STEP: f64 = 8.0;
const EXACT_STEP: f64 = 80.0;

/// Finds cuts for a root, round after round.
struct Separator<'a> {
    root: &'a Root<'a>,
    /// The rows that are no cuts.
    rows: usize,
    nonzeros: usize,
    rests: [Rest; 4],
    probing: Option<Probing>,
    /// Of all its rounds.
    pub work: f64,
}

#[derive(Clone, Copy)]
enum Kind {
    Paths,
    Tableau,
    Halves,
    Probing,
}

impl Kind {
    const ALL: [Kind; 4] = [Kind::Paths, Kind::Tableau, Kind::Halves, Kind::Probing];
}

/// A kind of cut that has found nothing sits out some rounds, and more each time.
#[derive(Clone, Copy, Default)]
struct Rest {
    length: usize,
    left: usize,
}

impl Rest {
    fn is_over(&mut self) -> bool {
        let is_over = self.left == 0;
        self.left = self.left.saturating_sub(1);
        is_over
    }

    fn note(&mut self, has_found: bool) {
        self.length = if has_found { 0 } else { 2 * self.length + 1 };
        self.left = self.length;
    }
}

impl<'a> Separator<'a> {
    /// The root's rows from `rows` on are cuts.
    pub fn new(root: &'a Root<'a>, rows: usize) -> Separator<'a> {
        let nonzeros = root.program.rows()[..rows].iter().map(|row| row.terms.len()).sum();
        let probing = root.uses(Technique::ProbingCuts).then(|| Probing::new(root)).flatten();
        Separator { root, rows, nonzeros, rests: Default::default(), probing, work: 0.0 }
    }

    /// Up to `most` cuts, each in another direction, that cut off the optimum of the root's program with earlier cuts.
    pub fn separate(
        &mut self,
        program: &Program,
        optimum: &Relaxation,
        most: usize,
        stop: Stop,
    ) -> Result<Vec<Row>, Halt> {
        let space = &Space::new(program, &optimum.point, |j| self.root.is_decision(j));
        let mut form = Form::new(space);
        let candidates = self.candidates(space, &mut form, optimum, most, stop);
        let rows = select(candidates, space, &mut form, (most, LEAST_TERMS + self.nonzeros / 2), stop);
        self.work += work::opening(program) + EXACT_STEP * form.steps as f64;
        if stop() { Err(Halt::Stopped) } else { Ok(rows) }
    }

    fn candidates(
        &mut self,
        space: &Space,
        form: &mut Form,
        optimum: &Relaxation,
        most: usize,
        stop: Stop,
    ) -> Vec<Candidate> {
        let (root, program, techniques) = (self.root, space.program, self.root.context.techniques());
        let mut round = Round::new(space, self.rows);
        let mut candidates = Vec::new();
        for (kind, rest) in Kind::ALL.into_iter().zip(&mut self.rests) {
            if !rest.is_over() {
                continue;
            }
            let before = candidates.len();
            let (mut recipes, count) = match kind {
                Kind::Paths if techniques.has(Technique::RoundingCuts) || root.uses(Technique::FlowCuts) => {
                    (round.along_paths(techniques, stop), RECIPES_PER_CUT * most)
                }
                Kind::Tableau if techniques.has(Technique::GomoryCuts) && (root.is_sparse || !program.is_pure()) => {
                    (round.of_tableau(optimum, stop), MOST_GOMORY)
                }
                Kind::Halves if root.uses(Technique::ZeroHalfCuts) => (round.halves(), most),
                Kind::Probing => {
                    let implied = self.probing.iter_mut().flat_map(|probing| probing.cuts(space, form, stop));
                    candidates.extend(implied.map(Candidate::from));
                    (Vec::new(), 0)
                }
                _ => (Vec::new(), 0),
            };
            recipes.sort_by(|a, b| b.promise.total_cmp(&a.promise));
            let (mut seen, Round { sums: [sum, _], sketch, .. }) = (HashSet::new(), &mut round);
            let new = recipes.into_iter().filter(|recipe| seen.insert(recipe.key())).take(count);
            candidates.extend(new.take_while(|_| !stop()).filter_map(|it| Candidate::of(it, space, sum, sketch, form)));
            rest.note(candidates.len() > before);
        }
        let [sum, other] = &round.sums;
        self.work += FLOAT_STEP * (sum.steps.get() + other.steps.get()) as f64;
        candidates
    }
}

#[cfg(test)]
mod tests;
