//! `join` as an inspector: when it takes over from `split`, how far down its windows lie, and its search of cores.

use psa_model::Number;
use psa_projection::{Domain, Halt, Level};

use super::contract::{Driver, Inspector, Next, Others};
use super::shared::Shared;
use super::tuning::{
    AIMED_POINTS, CORE_SHARE, FEW_ROWS, FEW_ROWS_CORE_SHARE, FIRST_SUBSETS, HOPELESS, JOIN_GROWTH,
    JOIN_HEURISTIC_SHARE, JOIN_PROJECTION_OPENINGS, JOIN_PROJECTION_PARTS, LEAST_JOIN_GROWTH, LONGEST_LEAP, PATIENCE,
    POINTS_EXPONENT, SPLIT_EXPONENT, SURE_POINTS, VAST, WORTH_HEURISTICS,
};
use crate::search::context::{Method, work};
use crate::search::engines::join::{Join, OVERRUN, Pieces, SubsetCounts, dense_rows, suits_join};
use crate::search::state::{Divisible, Figures, Hints, Subproblem};
use crate::search::window::{Root, Window};

const NAME: &str = "join";

pub fn new<'a>(shared: &'a Shared<'a>) -> Option<Box<dyn Inspector + 'a>> {
    if !shared.root.program.is_pure() {
        return None;
    }
    let mut joining = Joining {
        shared,
        root: shared.root,
        counts: None,
        planned: None,
        core_work: None,
        subsets: FIRST_SUBSETS,
        rival_work: 0.0,
        rival_subsets: 0.0,
        distrust: 1.0,
        spent: 0.0,
        last_work: f64::INFINITY,
        last_points: None,
        was_spread: false,
    };
    shared.hints.read(joining.figures());
    Some(Box::new(joining))
}

/// Which of the points at its level a window holds.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    All,
    /// Those that take only the cheapest flips.
    Core,
}

struct Joining<'a> {
    shared: &'a Shared<'a>,
    root: &'a Root<'a>,
    counts: Option<SubsetCounts<'a>>,
    /// The plan behind the last estimate.
    planned: Option<Join>,
    /// After an estimate: the work that all cores together may take, and that one may.
    core_work: Option<(f64, f64)>,
    /// The subsets of the next window or core.
    subsets: f64,
    /// For `auto`: the work that `split` had done when it handed over, and the subsets of its window. 0 until then.
    rival_work: f64,
    rival_subsets: f64,
    /// How many times its plan a join is taken to cost.
    distrust: f64,
    spent: f64,
    /// The planned work of the last join.
    last_work: f64,
    /// The points that it was expected to hold.
    last_points: Option<f64>,
    /// Whether other ranks did it.
    was_spread: bool,
}

impl<'a> Joining<'a> {
    fn figures(&mut self) -> Figures<'_, 6> {
        [
            ("join.subsets", &mut self.subsets),
            ("join.rival_work", &mut self.rival_work),
            ("join.rival_subsets", &mut self.rival_subsets),
            ("join.distrust", &mut self.distrust),
            ("join.spent", &mut self.spent),
            ("join.last_work", &mut self.last_work),
        ]
    }

    /// The work beyond which a window of this many subsets is better left to `split`.
    fn most(&self, subsets: f64) -> f64 {
        match self.shared.method() {
            Method::Auto => PATIENCE * self.rival_work * (subsets / self.rival_subsets).max(1.0).powf(SPLIT_EXPONENT),
            _ => f64::INFINITY,
        }
    }

    fn counts(&mut self) -> &SubsetCounts<'a> {
        self.counts.get_or_insert_with(|| SubsetCounts::new(self.root))
    }

    /// The subsets of the window after one of this many. No window should cost less than opening and planning it.
    fn next_subsets(&mut self, subsets: f64) -> f64 {
        let overhead = 2.0 * work::opening(self.root.program);
        let least = JOIN_GROWTH * (overhead / self.last_work).powi(2).min(JOIN_GROWTH);
        subsets * self.last_points.take().map_or(JOIN_GROWTH, growth_after).max(least)
    }

    /// The highest level that is not refuted.
    fn top(&self) -> Level {
        Level::at_least(self.root.context.refuted().expect("the root's bound is known").value - Number::ONE)
    }

    /// Whether the top level alone has far more subsets than are due, and than the level above it.
    fn top_is_vast(&mut self) -> bool {
        let top = self.top();
        let above = Level::at_least(&top.value + Number::ONE);
        let last =
            if above.admits(&self.root.relaxation.bound) { self.counts().subsets(&above, f64::INFINITY) } else { 0.0 };
        let vast = VAST * self.subsets.max(last);
        self.counts().subsets(&top, vast) > vast
    }

    /// Looks for a point on the top level among the cheapest flips alone, unless that would take over `most` work.
    fn search_core(&mut self, most: f64) -> Result<bool, Halt> {
        let (root, top, subsets) = (self.root, self.top(), self.subsets);
        let members = self.counts().core(&top, subsets);
        let mut domains = root.ranges(&top);
        for (j, domain) in domains.iter_mut().enumerate().filter(|(j, _)| !members[*j]) {
            *domain = Domain::only(&domain.nearest(root.rounded(j)));
        }
        // A core's progress is not saved. If the process is killed during one, the run that resumes goes on with the
        // next. Otherwise a job that is killed at short intervals would repeat this one for ever.
        self.subsets = JOIN_GROWTH * subsets;
        self.shared.update_hints(|hints| self.write_hints(hints));
        let done = self.join_within(&domains, &top, most, Scope::Core)?;
        if !done {
            self.subsets = subsets;
        }
        Ok(done)
    }

    /// Joins, unless that would take over `most` work. Says whether it did.
    fn join_within(&mut self, domains: &[Domain], level: &Level, most: f64, scope: Scope) -> Result<bool, Halt> {
        self.spent += work::opening(self.root.program);
        let Some(window) = Window::open(self.root, domains, level.clone())? else { return Ok(true) };
        // Phase 2 removes few flips of 0-1 variables, but many of a general integer whose reduced cost is near 0.
        let work_limit = match window.program.domains().iter().all(Domain::is_binary) {
            true => 0.0,
            false => JOIN_PROJECTION_OPENINGS * work::opening(&window.program) + self.spent / JOIN_PROJECTION_PARTS,
        };
        let Some(window) = window.projected(work_limit)? else { return Ok(true) };
        let (planning, bytes) = Join::planning(&window.program);
        if planning > most || (most.is_finite() && bytes >= self.root.context.memory()) {
            return Ok(false);
        }
        self.spent += planning;
        let Some(join) = Join::plan(&window)? else { return Ok(true) };
        if self.distrust * join.work() > most {
            return Ok(false);
        }
        window.context.announce(NAME, &window.level(), window.program.variables());
        self.run(&window, &join, most, scope)
    }

    fn run(&mut self, window: &Window, join: &Join, most: f64, scope: Scope) -> Result<bool, Halt> {
        (self.spent, self.last_work, self.last_points) = (self.spent + join.work(), join.work(), Some(join.points()));
        let most = most.max(OVERRUN * join.work());
        if pieces(self.shared, window).is_worth_halving(window, join, 1.0) {
            return self.run_pieces(window, &[Subproblem::whole()], most, scope);
        }
        let done = join.run(window, most, true)?;
        self.distrust *= if done { 1.0 } else { OVERRUN };
        Ok(done)
    }

    fn run_pieces(&mut self, window: &Window, open: &[Subproblem], most: f64, scope: Scope) -> Result<bool, Halt> {
        let (shared, mut pieces) = (self.shared, pieces(self.shared, window));
        pieces.replace(open);
        let inspection = shared.inspection(NAME, window, Box::new(pieces));
        let mut inspection = if scope == Scope::Core { inspection.unsaved() } else { inspection };
        shared.update_hints(|hints| self.write_hints(hints));
        // A piece for each rank multiplies the work by up to the root of their number.
        let mut left = most * (shared.ranks().max(1) as f64).sqrt();
        while !inspection.is_done() && left > 0.0 {
            left -= inspection.run(left)?;
            shared.paused();
        }
        self.was_spread |= inspection.is_spread();
        self.distrust *= if inspection.is_done() { 1.0 } else { OVERRUN };
        Ok(inspection.is_done())
    }

    /// Joins the window that affords the subsets which are due, and says whether it finished.
    fn join_next_level(&mut self) -> Result<bool, Halt> {
        let (root, top, due) = (self.root, self.top(), self.subsets);
        let lowest = root.context.needed().expect("the program is bounded");
        // A window just short of the incumbent would only be repeated.
        let near = self.counts().subsets(&lowest, JOIN_GROWTH * due) <= JOIN_GROWTH.sqrt() * due;
        let level = if near { lowest } else { self.counts().level_with(due, &top, &lowest) };
        let subsets = self.counts().subsets(&level, f64::INFINITY).max(due / JOIN_GROWTH.sqrt());
        let done = self.join_within(&root.ranges(&level), &level, self.most(subsets), Scope::All)?;
        if done {
            root.context.refute(root.context.needed().into_iter().fold(level, Level::max));
            self.subsets = self.next_subsets(subsets);
        }
        Ok(done)
    }
}

/// How many times the subsets of a window that was expected to hold so many points the next should have. Every window
/// that holds none is wasted, so the sweep aims at the one that probably holds the optimum, and comes to it in a leap.
fn growth_after(points: f64) -> f64 {
    match (AIMED_POINTS / points).powf(1.0 / POINTS_EXPONENT) {
        _ if !(0.0..=SURE_POINTS).contains(&points) => JOIN_GROWTH,
        growth if growth <= LONGEST_LEAP => growth.max(LEAST_JOIN_GROWTH),
        growth => (2.0 * growth / LONGEST_LEAP).clamp(JOIN_GROWTH, JOIN_GROWTH * JOIN_GROWTH),
    }
}

fn pieces<'w>(shared: &Shared, window: &'w Window<'w>) -> Pieces<'w> {
    Pieces::new(window, shared.ranks(), shared.method() != Method::Join)
}

impl Inspector for Joining<'_> {
    fn estimate(&mut self, window: &Window, spent: f64) -> Result<Option<f64>, Halt> {
        (self.planned, self.core_work) = (None, None);
        if !suits_join(&window.program) {
            return Ok(None);
        }
        let (planning, bytes) = Join::planning(&window.program);
        if planning > spent || bytes >= window.context.memory() {
            return Ok(None);
        }
        let share = if dense_rows(&window.program) <= FEW_ROWS { FEW_ROWS_CORE_SHARE } else { CORE_SHARE };
        (self.planned, self.core_work) = (Join::plan(window)?, Some((share * spent, spent)));
        Ok(Some(self.distrust * self.planned.as_ref().map_or(0.0, Join::work)))
    }

    fn inspect(&mut self, window: &Window, work_limit: f64) -> Result<bool, Halt> {
        let planned = self.planned.take().map_or_else(|| Join::plan(window), |join| Ok(Some(join)));
        let Some(join) = planned? else { return Ok(true) };
        if !self.run(window, &join, work_limit, Scope::All)? {
            return Ok(false);
        }
        let subsets = self.counts().subsets(&window.level(), f64::INFINITY);
        (self.subsets, self.rival_work, self.rival_subsets) = (self.next_subsets(subsets), work_limit, subsets);
        Ok(true)
    }

    /// After an estimate that was too high, cores of a vast top level get their share of the work.
    fn work_beside(&mut self, _work: f64) -> Result<bool, Halt> {
        self.planned = None;
        let Some((all, each)) = self.core_work.take() else { return Ok(false) };
        while !self.root.context.is_closed() && self.distrust * self.spent < all && self.top_is_vast() {
            if !self.search_core(each)? {
                break;
            }
        }
        Ok(false)
    }

    fn write_hints(&mut self, hints: &mut Hints) {
        hints.write(self.figures());
    }

    fn driver(&mut self) -> Option<&mut dyn Driver> {
        Some(self)
    }
}

impl Driver for Joining<'_> {
    fn next_window(&mut self, others: &mut dyn Others) -> Result<Next, Halt> {
        let (subsets, before) = (self.subsets, self.spent);
        (self.was_spread, self.core_work) = (false, None);
        let done = if self.top_is_vast() { self.search_core(self.most(subsets))? } else { self.join_next_level()? };

        // With one row the others get their full share from the start, since a Pareto list may end the sweep.
        let (context, one_row) = (self.root.context, self.root.program.rows().len() == 1);
        if !context.is_closed() && !self.was_spread && (one_row || self.spent > WORTH_HEURISTICS) {
            let lowest = context.needed().expect("the program is bounded");
            let to_come = self.counts().subsets(&lowest, HOPELESS * subsets) / subsets;
            let out_of_reach = others.expect(self.spent * to_come.sqrt());
            let share = if self.root.program.rows().len() > 1 && !out_of_reach { JOIN_HEURISTIC_SHARE } else { 1.0 };
            others.take_turn(share * (self.spent - before))?;
        }
        Ok(if done { Next::Continue } else { Next::Yield })
    }

    fn has_taken_over(&self) -> bool {
        self.rival_work > 0.0
    }

    fn resume(&mut self, window: &Window, left: &[Subproblem], _others: &mut dyn Others) -> Result<Next, Halt> {
        let (context, level) = (window.context, window.level());
        context.announce(NAME, &level, window.program.variables());
        let subsets = self.counts().subsets(&level, f64::INFINITY);
        if !self.run_pieces(window, left, self.most(subsets).max(OVERRUN * self.last_work), Scope::All)? {
            return Ok(Next::Yield);
        }
        context.refute(window.level());
        self.subsets = self.next_subsets(subsets);
        Ok(if self.has_taken_over() { Next::Continue } else { Next::Yield })
    }

    fn divide<'w>(
        &self,
        shared: &'w Shared<'w>,
        window: &'w Window<'w>,
    ) -> Result<Option<Box<dyn Divisible + 'w>>, Halt> {
        Ok(Some(Box::new(pieces(shared, window))))
    }
}
