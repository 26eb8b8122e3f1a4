//! Cutting planes: rows that every feasible point obeys and the LP optimum does not.
//!
//! Floats choose which rows to add up ([`paths`], [`gomory`], [`zero_half`]), and on a [`sketch`] of the sum, which
//! [`rounding`], [`cover`] or [`flow`] cover to take. A [`selection`] of these [`recipe`]s is then worked out in
//! rationals ([`mod@derive`]), as is the shortening of the [`cut`]. Each is valid whatever was chosen. [`probing`] makes
//! cuts of what propagation has proven. The root goes through [`rounds`] of all this, which a [`crew`] shares.

mod cover;
mod crew;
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
use std::sync::Mutex;

use psa_model::Row;
use psa_projection::{Halt, Program, Relaxation, Stop};

use crate::search::context::{Technique, lock, work};
use crate::search::window::Root;
use crew::{Crew, Desk};
use cut::Cut;
use probing::Probing;
use recipe::Recipe;
use round::Round;
pub(crate) use rounds::Rounds;
use selection::{Candidate, select};
use space::Space;

/// A round takes no more cuts once they have this many terms, and half as many as the program.
const LEAST_TERMS: usize = 2000;
/// The recipes from rows that are worked out in rationals for each cut wanted, and the most from the tableau, which are
/// long. More finds better cuts in slower rounds.
const RECIPES_PER_CUT: usize = 4;
const MOST_GOMORY: usize = 100;
/// A thread takes the paths from so many rows at a time.
const STARTS_AT_A_TIME: usize = 16;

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

#[derive(Clone, Copy, PartialEq)]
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
    pub fn separate(&mut self, program: &Program, optimum: &Relaxation, most: usize) -> Result<Vec<Row>, Halt> {
        let space = &Space::new(program, &optimum.point, |j| self.root.is_decision(j));
        let crew = &Crew::new(space, self.root.context);
        let candidates = self.candidates(crew, optimum, most);
        let rows = select(candidates, crew, (most, LEAST_TERMS + self.nonzeros / 2));
        self.work += work::opening(program) + crew.work();
        self.root.context.poll(None).map(|()| rows)
    }

    fn allows(&self, kind: Kind) -> bool {
        let (root, techniques) = (self.root, self.root.context.techniques());
        match kind {
            Kind::Paths => techniques.has(Technique::RoundingCuts) || root.uses(Technique::FlowCuts),
            Kind::Tableau => techniques.has(Technique::GomoryCuts) && (root.is_sparse || !root.program.is_pure()),
            Kind::Halves => root.uses(Technique::ZeroHalfCuts),
            Kind::Probing => self.probing.is_some(),
        }
    }

    /// The recipes of each kind that is due, and the cuts of probing.
    fn search(&mut self, due: &[Kind], crew: &Crew, optimum: &Relaxation) -> ([Vec<Recipe>; 4], Vec<Cut>) {
        let (space, techniques) = (crew.space, self.root.context.techniques());
        let (round, rows) = (Round::new(space, self.rows), space.rows.len());
        let (probing, implied) = (Mutex::new(self.probing.as_mut()), Mutex::new(Vec::new()));
        // The jobs that cannot be divided come first.
        let starts = |kind: Kind| (0..if kind == Kind::Paths { rows } else { 1 }).step_by(STARTS_AT_A_TIME);
        let jobs = due.iter().rev().flat_map(|&kind| starts(kind).map(move |start| (kind, start)));
        let found = crew.map(jobs, |(kind, start), desk: &mut Desk, stop: Stop| {
            let recipes = match kind {
                Kind::Paths => round.along_paths(start..rows.min(start + STARTS_AT_A_TIME), techniques, desk),
                Kind::Tableau => round.of_tableau(optimum, desk, stop),
                Kind::Halves => round.halves(desk),
                Kind::Probing => {
                    lock(&implied)
                        .extend(lock(&probing).iter_mut().flat_map(|it| it.cuts(space, &mut desk.form, stop)));
                    Vec::new()
                }
            };
            [(kind, recipes)]
        });
        let mut recipes: [Vec<Recipe>; 4] = Default::default();
        found.into_iter().for_each(|(kind, found)| recipes[kind as usize].extend(found));
        (recipes, std::mem::take(&mut *lock(&implied)))
    }

    fn candidates(&mut self, crew: &Crew, optimum: &Relaxation, most: usize) -> Vec<Candidate> {
        let mut due = Kind::ALL.to_vec();
        due.retain(|&kind| self.allows(kind) && self.rests[kind as usize].is_over());
        let (recipes, implied) = self.search(&due, crew, optimum);
        let mut best = Vec::new();
        for ((kind, mut recipes), count) in
            Kind::ALL.into_iter().zip(recipes).zip([RECIPES_PER_CUT * most, MOST_GOMORY, most])
        {
            recipes.sort_by(|a, b| b.promise.total_cmp(&a.promise));
            let mut seen = HashSet::new();
            best.extend(recipes.into_iter().filter(|it| seen.insert(it.key())).take(count).map(|it| (kind, it)));
        }
        let mut candidates =
            crew.map(best, |(kind, recipe), desk, _| Some((kind, Candidate::of(recipe, crew.space, desk)?)));
        candidates.extend(implied.into_iter().map(|cut| (Kind::Probing, cut.into())));
        for kind in due {
            self.rests[kind as usize].note(candidates.iter().any(|candidate| candidate.0 == kind));
        }
        candidates.into_iter().map(|candidate| candidate.1).collect()
    }
}

#[cfg(test)]
mod tests;
