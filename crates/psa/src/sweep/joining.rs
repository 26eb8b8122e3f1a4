//! The windows of `join`, and when `auto` turns to them.

use psa_model::Number;
use psa_projection::{Domain, Halt, Level, Program};

use super::census::Census;
use super::helpers::Helpers;
use super::inspection::Inspection;
use crate::dispatch::Lead;
use crate::join::{Join, OVERRUN, Pieces};
use crate::portable::{Bound, Figures, Kind, Notes, Unit};
use crate::window::{Inspector, Root, Window};
use crate::{Method, work};

/// Each window affords this many times the subsets of the last, and so costs about its square root as much.
const GROWTH: f64 = 6.0;
/// The subsets of the first window: one this small costs little more than opening it.
const FIRST_SUBSETS: f64 = 1e5;
/// A single level with this many times the subsets that are due is first searched on a core of the cheapest flips.
/// Such levels tend to hold many points, and one that is found there is optimal.
const VAST: f64 = 30.0;
/// With more rows than this, `auto` does not even plan a join.
const MOST_ROWS: usize = 16;
/// The work of cores, for each unit of `split`'s. With few rows they nearly always end first.
const CORE_SHARE: f64 = 0.5;
const FEW_ROWS_CORE_SHARE: f64 = 4.0;
const FEW_ROWS: usize = 5;
/// The work of `split` grows about as the subsets do to this power.
const SPLIT_EXPONENT: f64 = 0.65;
/// How much a join's work counts toward the heuristic's share. An incumbent saves a join little, so it is worth just
/// enough to have one at a limit, unless the proof is out of reach.
pub(crate) const HELP: f64 = 0.1;
/// Joins that have taken less work than this in all are left to finish without the heuristic.
const WORTH_HELP: f64 = 1e8;
/// Subsets are not counted beyond this many times those of the last window.
const HOPELESS: f64 = 1e16;

/// Whether `auto` would weigh a join of this program.
pub(super) fn suits_join(program: &Program) -> bool {
    program.is_pure() && program.rows().len() <= MOST_ROWS
}

pub(super) struct Joining<'a> {
    root: &'a Root<'a>,
    lead: Option<&'a Lead>,
    census: Option<Census<'a>>,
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
    /// Whether other ranks did it.
    was_spread: bool,
}

impl<'a> Joining<'a> {
    pub fn new(root: &'a Root<'a>, notes: &Notes, lead: Option<&'a Lead>) -> Joining<'a> {
        let mut joining = Joining {
            root,
            lead,
            census: None,
            subsets: FIRST_SUBSETS,
            rival_work: 0.0,
            rival_subsets: 0.0,
            distrust: 1.0,
            spent: 0.0,
            last_work: f64::INFINITY,
            was_spread: false,
        };
        notes.read(joining.figures());
        joining
    }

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

    pub fn write(&mut self, notes: &mut Notes) {
        notes.write(self.figures());
    }

    pub fn has_taken_over(&self) -> bool {
        self.rival_work > 0.0 && self.root.program.is_pure()
    }

    /// The work beyond which a window of this many subsets is better left to `split`.
    fn most(&self, subsets: f64) -> f64 {
        match self.root.ledger.control().settings.method {
            Method::Auto => 2.0 * self.rival_work * (subsets / self.rival_subsets).max(1.0).powf(SPLIT_EXPONENT),
            _ => f64::INFINITY,
        }
    }

    fn census(&mut self) -> &Census<'a> {
        self.census.get_or_insert_with(|| Census::new(self.root))
    }

    /// The subsets of the window after one of this many. No window should cost less than opening and planning it.
    fn next_subsets(&self, subsets: f64) -> f64 {
        let overhead = 2.0 * work::opening(self.root.program);
        subsets * GROWTH * (overhead / self.last_work).powi(2).clamp(1.0, GROWTH)
    }

    /// The highest level that is not refuted.
    fn top(&self) -> Level {
        Level::at_least(self.root.ledger.refuted().expect("the root's bound is known").value - Number::ONE)
    }

    /// Joins a window that `split` has not finished after `split_spent` of work in all, if that looks cheaper than
    /// going on, and says whether the window is done. Otherwise cores of a vast top level get their share of work.
    pub fn takes_over(&mut self, window: &Window, split_spent: f64) -> Result<bool, Halt> {
        let program = &window.program;
        let auto = self.root.ledger.control().settings.method == Method::Auto;
        if !auto || !self.root.program.is_pure() || !suits_join(program) {
            return Ok(false);
        }
        let (planning, bytes) = Join::planning(program);
        if planning > split_spent || bytes >= self.root.ledger.control().memory() {
            return Ok(false);
        }
        let Some(join) = Join::plan(window)? else { return Ok(true) };
        if self.distrust * join.work() <= split_spent && self.run(window, &join, split_spent, true)? {
            let subsets = self.census().subsets(&window.level(), f64::INFINITY);
            (self.subsets, self.rival_work, self.rival_subsets) = (self.next_subsets(subsets), split_spent, subsets);
            return Ok(true);
        }
        let share = if program.rows().len() <= FEW_ROWS { FEW_ROWS_CORE_SHARE } else { CORE_SHARE };
        while !self.root.ledger.is_closed() && self.distrust * self.spent < share * split_spent && self.top_is_vast() {
            if !self.search_core(split_spent)? {
                break;
            }
        }
        Ok(self.root.ledger.is_closed())
    }

    /// Whether the top level alone has far more subsets than are due, and than the level above it.
    fn top_is_vast(&mut self) -> bool {
        let top = self.top();
        let above = Level::at_least(&top.value + Number::ONE);
        let last =
            if above.admits(&self.root.relaxation.bound) { self.census().subsets(&above, f64::INFINITY) } else { 0.0 };
        let vast = VAST * self.subsets.max(last);
        self.census().subsets(&top, vast) > vast
    }

    /// Looks for a point on the top level among the cheapest flips alone, unless that would take over `most` work.
    fn search_core(&mut self, most: f64) -> Result<bool, Halt> {
        let (root, top, subsets) = (self.root, self.top(), self.subsets);
        let members = self.census().core(&top, subsets);
        let mut domains = root.relaxation.first_ranges(root.program, &top);
        for (j, domain) in domains.iter_mut().enumerate().filter(|(j, _)| !members[*j]) {
            *domain = Domain::only(&domain.nearest(root.rounded(j)));
        }
        // A core's units are not saved. A run that is killed in one goes on with the next, or it might never get past.
        self.subsets = GROWTH * subsets;
        root.ledger.note(|sweep| self.write(&mut sweep.notes));
        let done = self.inspect(&domains, &top, most, false)?;
        if !done {
            self.subsets = subsets;
        }
        Ok(done)
    }

    /// Joins, unless that would take over `most` work. Says whether it did. The domains of a core are not
    /// `exhaustive`.
    fn inspect(&mut self, domains: &[Domain], level: &Level, most: f64, exhaustive: bool) -> Result<bool, Halt> {
        self.spent += work::opening(self.root.program);
        let Some(window) = Window::open(self.root, domains, level.clone())? else { return Ok(true) };
        // Phase 2 spares a join few flips of 0-1 variables, and many of a general integer whose cost is near 0.
        let general = !window.program.domains().iter().all(Domain::is_binary);
        let budget = if general { 20.0 * work::opening(&window.program) + self.spent / 10.0 } else { 0.0 };
        let Some(window) = window.projected(budget)? else { return Ok(true) };
        let (planning, bytes) = Join::planning(&window.program);
        if planning > most || (most.is_finite() && bytes >= self.root.ledger.control().memory()) {
            return Ok(false);
        }
        self.spent += planning;
        let Some(join) = Join::plan(&window)? else { return Ok(true) };
        if self.distrust * join.work() > most {
            return Ok(false);
        }
        self.run(&window, &join, most, exhaustive)
    }

    fn run(&mut self, window: &Window, join: &Join, most: f64, exhaustive: bool) -> Result<bool, Halt> {
        self.root.ledger.announce(Method::Join, &window.level(), window.program.variables());
        (self.spent, self.last_work) = (self.spent + join.work(), join.work());
        let most = most.max(OVERRUN * join.work());
        if join.is_worth_halving(1.0) {
            return self.run_pieces(window, &[Unit::whole()], most, exhaustive);
        }
        let done = join.run(most, true)?;
        self.distrust *= if done { 1.0 } else { OVERRUN };
        Ok(done)
    }

    fn run_pieces(
        &mut self,
        window: &Window,
        units: &[Unit<Bound>],
        most: f64,
        exhaustive: bool,
    ) -> Result<bool, Halt> {
        let (ledger, mut pieces) = (self.root.ledger, Pieces::new(window));
        pieces.replace(units);
        let mut inspection = Inspection::new(window, pieces, exhaustive, self.lead);
        ledger.note(|sweep| self.write(&mut sweep.notes));
        // A piece for each rank multiplies the work by up to the root of their number.
        let mut left = most * (ledger.control().ranks.max(1) as f64).sqrt();
        while !inspection.is_done() && left > 0.0 {
            left -= inspection.run(left)?;
            ledger.save_if_due();
        }
        self.was_spread |= inspection.is_spread();
        self.distrust *= if inspection.is_done() { 1.0 } else { OVERRUN };
        Ok(inspection.is_done())
    }

    /// Joins what is left of a window, and says which inspector should have the next.
    pub fn resume(&mut self, window: &Window, units: &[Unit<Bound>]) -> Result<Kind, Halt> {
        let (ledger, level) = (self.root.ledger, window.level());
        ledger.announce(Method::Join, &level, window.program.variables());
        let subsets = self.census().subsets(&level, f64::INFINITY);
        if !self.run_pieces(window, units, self.most(subsets).max(OVERRUN * self.last_work), true)? {
            return Ok(Kind::Split);
        }
        ledger.refute(window.level());
        self.subsets = self.next_subsets(subsets);
        Ok(if self.has_taken_over() { Kind::Join } else { Kind::Split })
    }

    /// Inspects a window or a core, and says which inspector should have the next.
    pub fn next_window(&mut self, helpers: &mut Helpers) -> Result<Kind, Halt> {
        let (root, top, subsets, before) = (self.root, self.top(), self.subsets, self.spent);
        self.was_spread = false;
        let done = if self.top_is_vast() {
            self.search_core(self.most(subsets))?
        } else {
            let lowest = root.ledger.needed().expect("the program is bounded");
            // A window just short of the incumbent would only be repeated.
            let near = self.census().subsets(&lowest, GROWTH * subsets) <= GROWTH.sqrt() * subsets;
            let level = if near { lowest } else { self.census().level_with(subsets, &top, &lowest) };
            let subsets = self.census().subsets(&level, f64::INFINITY).max(subsets / GROWTH.sqrt());
            let domains = root.relaxation.first_ranges(root.program, &level);
            let done = self.inspect(&domains, &level, self.most(subsets), true)?;
            if done {
                root.ledger.refute(root.ledger.needed().into_iter().fold(level, Level::max));
                self.subsets = self.next_subsets(subsets);
            }
            done
        };
        if !root.ledger.is_closed() && !self.was_spread && (root.program.rows().len() == 1 || self.spent > WORTH_HELP) {
            let lowest = root.ledger.needed().expect("the program is bounded");
            let to_come = self.census().subsets(&lowest, HOPELESS * subsets) / subsets;
            helpers.expect(self.spent * to_come.sqrt());
            let share = if root.program.rows().len() > 1 && !helpers.out_of_reach { HELP } else { 1.0 };
            helpers.take_turn(share * (self.spent - before))?;
        }
        Ok(if done { Kind::Join } else { Kind::Split })
    }
}
