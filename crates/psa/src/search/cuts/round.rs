//! The recipes of one round: which sums of rows each rule is tried on.

use std::ops::Range;

use psa_projection::{Relaxation, Stop};

use super::crew::Desk;
use super::flow::{self, Switch};
use super::paths::Paths;
use super::recipe::Recipe;
use super::sketch::{Sketch, Sum};
use super::space::Space;
use super::{cover, gomory, rounding, zero_half};
use crate::search::context::{Technique, Techniques};

/// The sums of a path or of a growing set that may give a cut before it ends, and the most zero-half sums.
const CUTS_OF_A_PATH: usize = 2;
const CUTS_OF_A_SET: usize = 3;
const MOST_HALVES: usize = 100;

pub(super) struct Round<'a> {
    space: &'a Space<'a>,
    /// The rows that are no cuts.
    rows: usize,
    paths: Paths<'a>,
    switches: Vec<Option<Switch>>,
    has_switches: bool,
}

impl<'a> Round<'a> {
    pub fn new(space: &'a Space<'a>, rows: usize) -> Round<'a> {
        let switches = flow::switches(space);
        let has_switches = switches.iter().any(Option::is_some);
        Round { space, rows, paths: Paths::new(space, rows), switches, has_switches }
    }

    /// Those of the paths and sets that begin at these rows.
    pub fn along_paths(&self, starts: Range<usize>, techniques: Techniques, desk: &mut Desk) -> Vec<Recipe> {
        let (Round { space, rows, paths, switches, .. }, Desk { covers, sums, sketch, .. }) = (self, desk);
        let mut found = Vec::new();
        let with_flows = techniques.has(Technique::FlowCuts) && self.has_switches;
        // A row that counts decisions is as tight as it can be.
        let counts = |row: usize| space.rows[row].iter().all(|&(j, a)| a.abs() == 1.0 && space.axes[j].is_decision);
        for row in starts.filter(|&row| !counts(row)) {
            let mut left = CUTS_OF_A_PATH;
            paths.follow(row, sums, |plain, shown| {
                let before = found.len();
                if techniques.has(Technique::RoundingCuts) {
                    found.extend(recipes(space, shown, sketch, true));
                }
                for sign in [1.0, -1.0].into_iter().filter(|_| with_flows) {
                    found.extend(covers.recipe((space, switches), plain, sign, sketch));
                }
                left -= usize::from(found.len() > before);
                left == 0
            });
            if with_flows && row < *rows {
                let last = found.len() + CUTS_OF_A_SET;
                paths.grow(switches, row, &mut sums[0], |sum| {
                    found.extend(covers.recipe((space, switches), sum, 1.0, sketch));
                    found.len() == last
                });
            }
        }
        found
    }

    pub fn of_tableau(&self, optimum: &Relaxation, desk: &mut Desk, stop: Stop) -> Vec<Recipe> {
        let (Round { space, paths, .. }, Desk { sums, sketch, .. }, mut all) = (self, desk, Vec::new());
        gomory::rows(space, optimum, &mut sums[0], stop, |sum| {
            let mut found = recipes(space, sum, sketch, false);
            if paths.substitute_bounds(sum) {
                found.extend(recipes(space, sum, sketch, false));
            }
            all.extend(found.into_iter().max_by(|a, b| a.promise.total_cmp(&b.promise)));
        });
        all
    }

    pub fn halves(&self, Desk { sums, sketch, .. }: &mut Desk) -> Vec<Recipe> {
        let (space, mut found) = (self.space, Vec::new());
        zero_half::sums(space, MOST_HALVES, &mut sums[0], |sum| {
            if sketch.draw(space, sum) {
                found.extend(rounding::recipe_with(space, sum, sketch, 1.0, 2.0, &[], false));
            }
        });
        found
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
