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
use flow::{Covers, Switch};
use paths::Paths;
use probing::Probing;
use recipe::Recipe;
pub(crate) use rounds::Rounds;
use selection::{Candidate, select};
use sketch::{Sketch, Sum};
use space::{Form, Space};

/// A round takes no more cuts once they have this many terms, and half as many as the program.
const LEAST_TERMS: usize = 2000;
/// The recipes from rows that are worked out in rationals for each cut wanted, and the most from the tableau, which are
/// long. More finds better cuts in slower rounds.
const RECIPES_PER_CUT: usize = 4;
const MOST_GOMORY: usize = 100;

/// The sums of a path or a set that may give a cut before it ends.
const CUTS_OF_A_PATH: usize = 1;
const CUTS_OF_A_SET: usize = 3;
/// The work for each term of a sum, in floats and in rationals.
const FLOAT_STEP: f64 = 8.0;
const EXACT_STEP: f64 = 80.0;
const OWN: usize = 1;
const HALVES: usize = 100;

/// Finds cuts for a root, round after round.
struct Separator<'a> {
    root: &'a Root<'a>,
    /// The rows that are no cuts.
    rows: usize,
    nonzeros: usize,
    probing: Option<Probing>,
    /// Of all its rounds.
    pub work: f64,
}

/// What the separators of one round work with.
struct Round<'a> {
    space: &'a Space<'a>,
    paths: Paths<'a>,
    switches: Vec<Option<Switch>>,
    covers: Covers,
    sums: [Sum; 2],
    sketch: Sketch,
}

impl Round<'_> {
    fn along_paths(&mut self, rows: usize, with_flows: bool, stop: Stop) -> Vec<Recipe> {
        let (Round { space, paths, switches, covers, sums, sketch }, mut found) = (self, Vec::new());
        let with_flows = with_flows && switches.iter().any(Option::is_some);
        for row in (0..rows).take_while(|row| !row.is_multiple_of(16) || !stop()) {
            let mut left = CUTS_OF_A_PATH;
            paths.follow(row, sums, |plain, shown| {
                let before = found.len();
                found.extend(recipes(space, shown, sketch, true));
                for sign in [1.0, -1.0].into_iter().filter(|_| with_flows) {
                    found.extend(covers.recipe((space, switches), plain, sign, sketch));
                }
                left -= usize::from(found.len() > before);
                left == 0
            });
            if with_flows {
                let last = found.len() + CUTS_OF_A_SET;
                paths.grow(switches, row, &mut sums[0], |sum| {
                    found.extend(covers.recipe((space, switches), sum, 1.0, sketch));
                    found.len() == last
                });
            }
        }
        found
    }

    fn of_tableau(&mut self, optimum: &Relaxation, stop: Stop) -> Vec<Recipe> {
        let (Round { space, paths, sums, sketch, .. }, mut all) = (self, Vec::new());
        gomory::rows(space, optimum, &mut sums[0], stop, |sum| {
            let mut found = recipes(space, sum, sketch, false);
            if paths.substitute_bounds(sum) {
                found.extend(recipes(space, sum, sketch, false));
            }
            all.extend(found.into_iter().max_by(|a, b| a.promise.total_cmp(&b.promise)));
        });
        all
    }

    fn halves(&mut self, rows: usize, most: usize) -> Vec<Recipe> {
        let (Round { space, sums, sketch, .. }, mut found) = (self, Vec::new());
        zero_half::sums(space, rows, most, &mut sums[0], |sum| {
            if sketch.draw(space, sum) {
                found.extend(rounding::recipe_with(space, sum, sketch, 1.0, 2.0, &[], false));
            }
        });
        found
    }
}

impl<'a> Separator<'a> {
    /// The root's rows from `rows` on are cuts.
    pub fn new(root: &'a Root<'a>, rows: usize) -> Separator<'a> {
        let nonzeros = root.program.rows()[..rows].iter().map(|row| row.terms.len()).sum();
        let probing = root.uses(Technique::ProbingCuts).then(|| Probing::new(root)).flatten();
        Separator { root, rows, nonzeros, probing, work: 0.0 }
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

    fn candidates(&mut self, space: &Space, form: &mut Form, optimum: &Relaxation, most: usize, stop: Stop) -> Vec<Candidate> {
        let (root, program, techniques) = (self.root, space.program, self.root.context.techniques());
        let rows = if OWN > 1 { self.rows } else { program.rows().len() };
        let mut round = Round {
            space,
            paths: Paths::new(space, if OWN > 0 { self.rows } else { rows }),
            switches: flow::switches(space),
            covers: Covers::new(space),
            sums: [Sum::new(space), Sum::new(space)],
            sketch: Sketch::default(),
        };
        let mut batches = Vec::new();
        if techniques.has(Technique::RoundingCuts) {
            batches.push((round.along_paths(rows, techniques.has(Technique::FlowCuts), stop), RECIPES_PER_CUT * most));
        }
        if root.uses(Technique::GomoryCuts) || !program.is_pure() && techniques.has(Technique::GomoryCuts) {
            batches.push((round.of_tableau(optimum, stop), MOST_GOMORY));
        }
        if root.uses(Technique::ZeroHalfCuts) {
            batches.push((round.halves(program.rows().len(), HALVES), most));
        }
        let implied = self.probing.as_mut().map_or_else(Vec::new, |probing| probing.cuts(space, form, stop));
        let mut candidates: Vec<Candidate> = implied.into_iter().map(Candidate::from).collect();
        let Round { sums: [sum, other], sketch, .. } = &mut round;
        for (mut recipes, count) in batches {
            recipes.sort_by(|a, b| b.promise.total_cmp(&a.promise));
            let mut seen = HashSet::new();
            let new = recipes.into_iter().filter(|recipe| seen.insert(recipe.key())).take(count);
            candidates.extend(new.take_while(|_| !stop()).filter_map(|it| Candidate::of(it, space, sum, sketch, form)));
        }
        self.work += FLOAT_STEP * (sum.steps.get() + other.steps.get()) as f64;
        candidates
    }
}

/// The better rounding of a sum and of its opposite, and on request their covers, where floats expect a cut.
fn recipes(space: &Space, sum: &Sum, sketch: &mut Sketch, with_covers: bool) -> Vec<Recipe> {
    let (mut found, mut rounded) = (Vec::new(), None::<Recipe>);
    if sketch.draw(space, sum) && sketch.terms[..sketch.active].iter().any(rounding::is_inside) {
        for sign in [1.0, -1.0] {
            found.extend(with_covers.then(|| cover::recipe(space, sum, sketch, sign)).flatten());
            let other = rounding::recipe(space, sum, sketch, sign);
            rounded = rounded.into_iter().chain(other).max_by(|a, b| a.promise.total_cmp(&b.promise));
            sketch.negate();
        }
    }
    found.extend(rounded);
    found
}

#[cfg(test)]
mod tests;
