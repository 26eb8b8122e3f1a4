//! Cutting planes: rows that every feasible point obeys and the LP optimum does not.
//!
//! Floats choose which rows to add up ([`paths`], [`gomory`]), and on a [`sketch`] of the sum, which [`rounding`] or
//! [`cover`] to take. The best of these [`recipe`]s are then worked out in rationals ([`mod@derive`]), as is the
//! shortening of the [`cut`]. Each is valid whatever was chosen. [`probing`] makes cuts of what propagation has proven.

mod cover;
mod cut;
mod derive;
mod gomory;
mod inequality;
mod paths;
mod probing;
mod recipe;
mod rounding;
mod sketch;
mod space;

use psa_model::Row;
use psa_projection::{Halt, Program, Relaxation, Stop};

use crate::search::context::Technique;
use crate::search::window::Root;
use cut::Cut;
use paths::Paths;
use probing::Probing;
use recipe::Recipe;
use sketch::{Sketch, Sum};
use space::{Form, Space};

/// Of two cuts whose normals have a larger cosine than this, only the one of higher efficacy is taken.
const MOST_PARALLEL: f64 = 0.9;
/// A round takes no more cuts once they have this many terms, and half as many as the program.
const LEAST_TERMS: usize = 2000;
/// How much a cut's length counts against its efficacy, as a power. More prefers short cuts, which slow the nodes less.
const LENGTH_WEIGHT: f64 = 0.25;
/// The recipes from rows that are worked out in rationals for each cut wanted, and the most from the tableau, which are
/// long. More finds better cuts in slower rounds.
const RECIPES_PER_CUT: usize = 4;
const MOST_GOMORY: usize = 100;

/// Finds cuts for a root, round after round.
pub(crate) struct Separator<'a> {
    root: &'a Root<'a>,
    probing: Option<Probing>,
}

impl<'a> Separator<'a> {
    pub fn new(root: &'a Root<'a>) -> Separator<'a> {
        Separator { root, probing: root.uses(Technique::ProbingCuts).then(|| Probing::new(root)).flatten() }
    }

    /// Up to `most` cuts, each in another direction, that cut off the optimum of the root's program with earlier cuts.
    pub fn separate(
        &mut self,
        program: &Program,
        optimum: &Relaxation,
        most: usize,
        stop: Stop,
    ) -> Result<Vec<Row>, Halt> {
        let cuts = self.candidates(program, optimum, &optimum.point, most, stop);
        let rows = select(cuts, program.variables(), (most, LEAST_TERMS + self.root.program.nonzeros() / 2), stop);
        if stop() { Err(Halt::Stopped) } else { Ok(rows) }
    }

    fn candidates(
        &mut self,
        program: &Program,
        optimum: &Relaxation,
        point: &[f64],
        most: usize,
        stop: Stop,
    ) -> Vec<Cut> {
        let space = &Space::new(program, point, |j| self.root.is_decision(j));
        let (mut sums, mut form, mut sketch) =
            ([Sum::new(space), Sum::new(space)], Form::new(space), Sketch::default());
        let (paths, techniques) = (Paths::new(space), self.root.context.techniques());
        let (mut from_rows, mut from_tableau) = (Vec::new(), Vec::new());
        let starts = if techniques.has(Technique::RoundingCuts) { program.rows().len() } else { 0 };
        for row in (0..starts).take_while(|row| !row.is_multiple_of(16) || !stop()) {
            let before = from_rows.len();
            paths.follow(row, &mut sums, |sum| {
                from_rows.extend(recipes(space, sum, &mut sketch, true));
                from_rows.len() > before
            });
        }
        if self.root.uses(Technique::GomoryCuts) || !program.is_pure() && techniques.has(Technique::GomoryCuts) {
            gomory::rows(space, optimum, &mut sums[0], stop, |sum| {
                let mut found = recipes(space, sum, &mut sketch, false);
                if paths.substitute_bounds(sum) {
                    found.extend(recipes(space, sum, &mut sketch, false));
                }
                from_tableau.extend(found.into_iter().max_by(|a, b| a.promise.total_cmp(&b.promise)));
            });
        }
        let mut cuts = self.probing.as_mut().map_or_else(Vec::new, |probing| probing.cuts(space, &mut form, stop));
        for (mut recipes, count) in [(from_rows, RECIPES_PER_CUT * most), (from_tableau, most.min(MOST_GOMORY))] {
            recipes.sort_by(|a, b| b.promise.total_cmp(&a.promise));
            cuts.extend(
                recipes.iter().take(count).take_while(|_| !stop()).filter_map(|recipe| recipe.cut(space, &mut form)),
            );
        }
        cuts
    }
}

/// The better rounding of a sum and of its opposite, and on request their covers, where floats expect a cut.
fn recipes(space: &Space, sum: &Sum, sketch: &mut Sketch, with_covers: bool) -> Vec<Recipe> {
    let (mut found, mut rounded) = (Vec::new(), None::<Recipe>);
    if sketch.draw(space, sum) && sketch.terms.iter().any(rounding::is_inside) {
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

fn select(mut cuts: Vec<Cut>, variables: usize, (most, mut terms): (usize, usize), stop: Stop) -> Vec<Row> {
    let merit = |cut: &Cut| cut.efficacy / (cut.normal.len() as f64).powf(LENGTH_WEIGHT);
    cuts.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    // For each variable: the cuts taken that have it, with their normals' entries.
    let (mut taken, mut columns, mut cosines) = (Vec::new(), vec![Vec::<(usize, f64)>::new(); variables], Vec::new());
    for cut in cuts.into_iter().take_while(|_| !stop()) {
        if taken.len() == most || terms == 0 {
            break;
        }
        cosines.clear();
        cosines.resize(taken.len(), 0.0);
        for &(j, a) in &cut.normal {
            columns[j].iter().for_each(|&(other, b)| cosines[other] += a * b);
        }
        if cosines.iter().all(|&cosine| cosine <= MOST_PARALLEL) {
            cut.normal.iter().for_each(|&(j, a)| columns[j].push((taken.len(), a)));
            terms = terms.saturating_sub(cut.normal.len());
            taken.push(cut.row);
        }
    }
    taken
}

#[cfg(test)]
mod tests;
