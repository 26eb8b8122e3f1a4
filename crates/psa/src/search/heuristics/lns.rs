//! Large neighbourhood search (LNS): it fixes most variables at the incumbent, or at the rounded LP optimum, and
//! splits on the rest for a short while.

use psa_model::Number;
use psa_projection::{Domain, Halt};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::neighbourhoods::{Shape, fix_outside};
use crate::search::context::{Technique, work};
use crate::search::engines::split::{Hunt, PseudoCosts, Role, Split};
use crate::search::state::{Figures, Hints};
use crate::search::window::{Root, Window};

/// The share of the sweep's work that goes here while it pays, and the least that does once it has stopped paying.
const SHARE: f64 = 0.2;
const LEAST_SHARE: f64 = 0.03;
/// It counts as paying until it has spent so many times what it had at its last success, and on a sparse program for its
/// first so many searches.
const PATIENCE: f64 = 8.0;
const FIRST_SEARCHES: u64 = 24;
/// The share when no proof is in reach.
const ONLY_HOPE_SHARE: f64 = 2.0;
/// On a sparse program that forecast is poor, so there the usual share only grows by this factor.
const SPARSE_HOPE_FACTOR: f64 = 3.0;
/// The variables left free in the first neighbourhood.
const FIRST_SIZE: f64 = 12.0;
const FIRST_SHAPE_SIZE: f64 = 30.0;
/// A neighbourhood grows by this factor after one that was exhausted, and shrinks after one that was not.
const RESIZE: f64 = 1.2;
const SHAPE_RESIZE: f64 = 1.5;
/// One search may take this share of all the work so far here, so that later ones are larger.
const EFFORT: f64 = 0.1;
/// But no more than this, since a checkpoint or another rank may be waiting for it.
const MOST_EFFORT: f64 = 2e9;
/// A hunt takes a smaller share of the work, and fixes a variable at this share of a node's budget.
const HUNT_EFFORT: f64 = 0.01;
const HUNT_SHARE: f64 = 0.25;
/// Any search may take this many pivots for each variable that it is likely to split on.
const DIVE: f64 = 10.0;
/// On a sparse program most variables are continuous or follow from others, so no more than these are counted.
const SPARSE_SPLITS: usize = 500;
/// How far chance may move a variable in the order of reduced costs, as a factor.
const SHUFFLE: f64 = 4.0;
/// A component of the LP optimum this far from a value disagrees with it.
const DISAGREES: f64 = 1e-6;

pub(super) struct Lns<'a> {
    root: &'a Root<'a>,
    /// The integer variables, in order of their reduced costs.
    order: Vec<usize>,
    size: f64,
    /// The sizes of the neighbourhoods that follow the rows.
    shapes: [(Shape, f64); 3],
    searches: u64,
    allowed: f64,
    spent: f64,
    /// What had been spent at the last improvement.
    last_success: f64,
    random: ChaCha8Rng,
}

impl<'a> Lns<'a> {
    pub fn new(root: &'a Root<'a>, hints: &Hints, seed: u64) -> Lns<'a> {
        let mut new = Lns {
            root,
            order: Vec::new(),
            size: FIRST_SIZE,
            shapes: [Shape::Disagreement, Shape::Support, Shape::Ball].map(|shape| (shape, FIRST_SHAPE_SIZE)),
            searches: 0,
            allowed: 0.0,
            spent: 0.0,
            last_success: 0.0,
            random: ChaCha8Rng::seed_from_u64(0),
        };
        hints.read(new.figures());
        // A resumed run must not repeat the searches of the last, nor one rank those of another.
        new.random = ChaCha8Rng::seed_from_u64(new.spent as u64);
        new.random.set_stream(seed);
        new
    }

    pub fn figures(&mut self) -> Figures<'_, 4> {
        [
            ("heuristic.size", &mut self.size),
            ("heuristic.allowed", &mut self.allowed),
            ("heuristic.spent", &mut self.spent),
            ("heuristic.last_success", &mut self.last_success),
        ]
    }

    /// Searches for this heuristic's share of `sweep_work`. It is larger if the incumbent is all that will be returned.
    pub fn search(&mut self, sweep_work: f64, only_hope: bool, costs: &PseudoCosts) -> Result<(), Halt> {
        let paying = !self.root.context.has_incumbent()
            || self.spent < PATIENCE * self.last_success
            || self.root.is_sparse && self.searches < FIRST_SEARCHES;
        let usual = if paying { SHARE } else { LEAST_SHARE };
        let share = match only_hope {
            true if self.root.is_sparse => SPARSE_HOPE_FACTOR * usual,
            true => ONLY_HOPE_SHARE,
            false => usual,
        };
        self.run(sweep_work * share, false, costs)
    }

    /// Searches a knapsack for this much work, with a [hunt](super::hunts) in each neighbourhood.
    pub fn hunt(&mut self, work: f64, costs: &PseudoCosts) -> Result<(), Halt> {
        self.run(work, true, costs)
    }

    fn run(&mut self, work: f64, hunts: bool, costs: &PseudoCosts) -> Result<(), Halt> {
        let (root, context) = (self.root, self.root.context);
        self.allowed += work;
        let least = 4.0 * work::opening(root.program);
        while self.spent + least / 4.0 <= self.allowed && !context.is_closed() {
            context.poll(None)?;
            let (level, version) = (context.needed().expect("the program is bounded"), context.version());
            let mut domains = root.ranges(&level);
            // Without an incumbent, fixings often leave no point at all, so every other search is a plain dive.
            self.searches += 1;
            let dives = self.searches.is_multiple_of(2) && !context.has_incumbent() && !root.uses(Technique::Dives);
            let turn = (self.searches % (self.shapes.len() as u64 + 1)) as usize;
            let has_shape = turn < self.shapes.len() && root.uses(Technique::Neighbourhoods) && !domains.is_empty();
            let incumbent = has_shape.then(|| context.incumbent()).flatten();
            if let Some(incumbent) = &incumbent {
                let (shape, size) = self.shapes[turn];
                fix_outside(shape, size as usize, (root, incumbent), &mut domains, &mut self.random);
            } else if !dives {
                self.fix_most(&mut domains);
            }
            self.spent += work::opening(root.program);
            let mut exhausted = true;
            if let Some(window) = Window::open_in_floats(root, &domains, level)? {
                self.spent += if root.is_sparse { window.lp_work() } else { 0.0 };
                let (rows, variables) = (window.program.rows().len(), window.program.variables());
                let splits = if root.is_sparse { variables.min(SPARSE_SPLITS) } else { variables.min(rows * 10) };
                let dive = DIVE * splits as f64 * window.relaxation.pivot_work();
                let mut split = Split::new(&window, costs)?;
                let hunt = Role::Hunt(Hunt { share: HUNT_SHARE, seed: self.searches });
                let (role, effort) = if hunts { (hunt, HUNT_EFFORT) } else { (Role::Heuristic, EFFORT) };
                self.spent += split.search((effort * self.spent).min(MOST_EFFORT).max(least).max(dive), role)?;
                exhausted = split.is_done();
            }
            if incumbent.is_some() {
                let size = &mut self.shapes[turn].1;
                *size = (*size * if exhausted { SHAPE_RESIZE } else { 1.0 / SHAPE_RESIZE })
                    .clamp(1.0, domains.len().max(1) as f64);
            } else if !dives {
                self.size =
                    (self.size * if exhausted { RESIZE } else { 1.0 / RESIZE }).clamp(1.0, domains.len().max(1) as f64);
            }
            if context.version() != version {
                self.last_success = self.spent;
            }
        }
        Ok(())
    }

    fn fix_most(&mut self, domains: &mut [Domain]) {
        let root = self.root;
        if self.order.is_empty() {
            self.order = (0..domains.len()).filter(|&j| root.is_decision(j)).collect();
            self.order.sort_by(|&a, &b| root.reduced_costs[a].abs().total_cmp(&root.reduced_costs[b].abs()));
        }
        let optimum = &root.relaxation.point;
        let rounded = || (0..optimum.len()).map(|j| root.rounded(j)).collect();
        let incumbent = root.context.incumbent();
        let has_incumbent = incumbent.is_some();
        let anchor: Vec<Number> = incumbent.unwrap_or_else(rounded);

        // The variables with the smallest keys stay free. A key is the place by reduced cost, times a random factor.
        // Where the anchor and the LP optimum disagree, the place is moved to near the front.
        let mut keyed = Vec::new();
        for (place, &j) in self.order.iter().filter(|&&j| domains[j].is_open()).enumerate() {
            let disagrees = (anchor[j].to_f64() - optimum[j]).abs() > DISAGREES;
            if disagrees && !has_incumbent {
                continue;
            }
            let place = if disagrees { (place as f64).min(self.size / 3.0) } else { place as f64 };
            keyed.push(((place + self.size / 3.0) * SHUFFLE.powf(self.random.random()), j));
        }
        let free = self.size as usize;
        if free < keyed.len() {
            keyed.select_nth_unstable_by(free, |a, b| a.0.total_cmp(&b.0));
            for &(_, j) in &keyed[free..] {
                domains[j] = Domain::only(&domains[j].nearest(anchor[j].clone()));
            }
        }
    }
}
