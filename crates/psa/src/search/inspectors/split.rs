//! `split` as an inspector: it searches each window in slices, and gives the others their turn.

use std::cell::RefCell;

use psa_model::Number;
use psa_projection::{Halt, Level};

use super::contract::{Driver, Inspector, Next, Offered, Others};
use super::inspection::Inspection;
use super::shared::Shared;
use super::strides::Strides;
use super::tuning::{
    LAST_STRIDE, LEAST_SLICE, LONG_OPENING, LONGEST_SLICE, LONGEST_SPARSE_SLICE, MANY_ROWS, PROJECTION_SHARE,
    SHRUNK_WINDOW, SPLIT_GROWTH, STOOD, STOOD_LAST_STRIDE, SURE_LAST_STRIDE,
};
use crate::search::context::work;
use crate::search::engines::split::{PseudoCosts, Role, Split};
use crate::search::state::{Divisible, Errand, Figures, Hints, Subproblem};
use crate::search::window::{Root, Window};

const NAME: &str = "split";

pub fn new<'a>(shared: &'a Shared<'a>) -> Option<Box<dyn Inspector + 'a>> {
    let root = shared.root;
    let mut splitting = Splitting {
        shared,
        root,
        strides: Strides::new(root),
        spent: 0.0,
        searched: 0.0,
        spent_at_turn: 0.0,
        is_leaping: false,
        active: 0.0,
        version: 0,
        searched_at_point: 0.0,
    };
    shared.hints.read(splitting.figures());
    splitting.spent_at_turn = splitting.spent;
    Some(Box::new(splitting))
}

struct Splitting<'a> {
    shared: &'a Shared<'a>,
    root: &'a Root<'a>,
    strides: Strides<'a>,
    /// All the work of `split` so far.
    spent: f64,
    /// The part of that which is not the opening of windows.
    searched: f64,
    /// What had been spent when the others last had their turn.
    spent_at_turn: f64,
    /// Whether the window goes to an incumbent that is taken to be optimal.
    is_leaping: bool,
    /// What the level left active when the window was opened, and the last version of the level that was compared.
    active: f64,
    version: u64,
    /// What had been searched when that version came.
    searched_at_point: f64,
}

impl Splitting<'_> {
    fn figures(&mut self) -> Figures<'_, 8> {
        [
            ("split.stride", &mut self.strides.stride),
            ("split.last_work", &mut self.strides.last_work),
            ("split.window_work", &mut self.strides.window_work),
            ("split.opening_work", &mut self.strides.opening_work),
            ("split.long_growth", &mut self.strides.long_growth),
            ("split.misfit", &mut self.strides.misfit),
            ("split.spent", &mut self.spent),
            ("split.searched", &mut self.searched),
        ]
    }

    /// One stride down, or straight to the incumbent if that is not much further or windows fit badly.
    fn next_level(&mut self, others: &mut dyn Others) -> Level {
        let context = self.root.context;
        let is_sure = others.is_sure_of_incumbent(self.work_to_close());
        let last_stride = match self.root.program.rows().len() {
            _ if is_sure => SURE_LAST_STRIDE,
            rows if rows > MANY_ROWS && self.searched > STOOD * self.searched_at_point => STOOD_LAST_STRIDE,
            _ => LAST_STRIDE,
        };
        let level = self.strides.next_level(last_stride, self.shared.may_order_nodes());
        self.is_leaping = is_sure && level.is_none();
        level.into_iter().fold(context.needed().expect("the program is bounded"), Level::max)
    }

    /// The integer variables that reduced costs leave active at a level.
    fn active_at(&self, level: &Level) -> f64 {
        let ranges = self.root.ranges(level);
        (0..ranges.len()).filter(|&j| self.root.is_decision(j) && ranges[j].is_open()).count() as f64
    }

    /// Whether a window should be opened anew, since better points have fixed much of it or lie just under it.
    fn is_outdated(&mut self, window: &Window) -> bool {
        let version = self.root.context.version();
        if std::mem::replace(&mut self.version, version) == version {
            return false;
        }
        self.searched_at_point = self.searched;
        self.strides.falls_just_short(&window.level())
            || self.shared.may_order_nodes() && self.active_at(&window.level()) < SHRUNK_WINDOW * self.active
    }

    /// The work of refuting every level down to the incumbent, if windows go on growing as they have.
    fn work_to_close(&self) -> f64 {
        // This window's work counts as that of one stride, unless it is far deeper.
        let spent = if self.is_leaping { SPLIT_GROWTH * (self.spent - self.strides.window_work) } else { self.spent };
        spent * SPLIT_GROWTH.powf(self.strides.left() - 1.0)
    }

    /// Searches a window, or the subproblems that are left of it, in slices. Says whether it is finished.
    fn search(&mut self, window: &Window, left: Option<&[Subproblem]>, others: &mut dyn Others) -> Result<bool, Halt> {
        let mut search = Learning::boxed(self.shared, window, self.strides.depth_first_work())?;
        if let Some(left) = left {
            search.replace(left);
        }
        let mut inspection = self.shared.inspection(NAME, window, search);
        while self.slice(&mut inspection, others)? {
            if let Some(bound) = inspection.bound() {
                window.context.refute(window.program.level_above(&bound).max(window.level()));
            }
            match others.offer(window, self.spent)? {
                Offered::Declined => {}
                Offered::Finished => break,
                Offered::Leave => return Ok(false),
            }
            others.expect(self.work_to_close());
            if !self.has_thread_for_others() {
                let work = self.spent - std::mem::replace(&mut self.spent_at_turn, self.spent);
                // The processes that did the work have given their own heuristics a share of it.
                others.take_turn(if inspection.is_spread() { 0.0 } else { work })?;
            }
            if self.is_outdated(window) {
                return Ok(false);
            }
        }
        if inspection.is_spread() {
            self.spent_at_turn = self.spent;
        }
        Ok(true)
    }

    fn slice_work(&self) -> f64 {
        let is_long = !self.root.is_sparse || self.shared.ranks() > 0 || self.shared.is_saved();
        let longest = if is_long { LONGEST_SLICE * self.shared.ranks().max(1) as f64 } else { LONGEST_SPARSE_SLICE };
        (self.searched / 2.0).clamp(LEAST_SLICE, longest)
    }

    /// Whether the others take their turn on one thread while the rest go on with the window.
    fn has_thread_for_others(&self) -> bool {
        self.root.is_sparse && self.shared.ranks() == 0 && self.root.context.threads(self.slice_work()).count() > 1
    }

    /// Searches until it is the others' turn. Says whether any of the window is left.
    fn slice(&mut self, inspection: &mut Inspection, others: &mut dyn Others) -> Result<bool, Halt> {
        let shared = self.shared;
        if self.root.context.is_closed() {
            return Ok(false);
        }
        let limit = self.slice_work();
        let work = if self.has_thread_for_others() {
            // A long turn makes a long slice, which must not make a longer turn.
            let work = (self.spent - std::mem::replace(&mut self.spent_at_turn, self.spent)).min(2.0 * limit);
            inspection.run_beside(limit, Some(&mut || others.take_turn(work)))?
        } else {
            inspection.run(limit)?
        };
        (self.searched, self.strides.window_work, self.spent) =
            (self.searched + work, self.strides.window_work + work, self.spent + work);
        shared.update_hints(|hints| {
            self.write_hints(hints);
            others.write_hints(hints);
        });
        shared.paused();
        Ok(!inspection.is_done())
    }

    /// Refutes the level of a finished window.
    fn finish(&mut self, level: Level) {
        let context = self.root.context;
        context.refute(context.needed().into_iter().fold(level, Level::max));
        self.strides.adapt();
    }
}

impl Inspector for Splitting<'_> {
    /// The size of a tree cannot be foreseen.
    fn estimate(&mut self, _window: &Window, _spent: f64) -> Result<Option<f64>, Halt> {
        Ok(Some(f64::INFINITY))
    }

    fn inspect(&mut self, window: &Window, work_limit: f64) -> Result<bool, Halt> {
        let mut search = Learning::boxed(self.shared, window, self.strides.depth_first_work())?;
        self.spent += search.run(work_limit)?;
        Ok(search.is_done() || window.context.is_closed())
    }

    fn write_hints(&mut self, hints: &mut Hints) {
        hints.write(self.figures());
    }

    fn driver(&mut self) -> Option<&mut dyn Driver> {
        Some(self)
    }
}

impl Driver for Splitting<'_> {
    fn next_window(&mut self, others: &mut dyn Others) -> Result<Next, Halt> {
        let (root, level) = (self.root, self.next_level(others));
        let window = Window::open(root, &root.ranges(&level), level.clone())?;
        self.active = if self.shared.may_order_nodes() { self.active_at(&level) } else { 0.0 };
        self.strides.window_work = work::opening(root.program);
        self.strides.window_work += window.as_ref().filter(|_| root.is_sparse).map_or(0.0, |window| window.lp_work());
        (self.spent, self.strides.opening_work) = (self.spent + self.strides.window_work, self.strides.window_work);
        // On a sparse program, propagation gives most of what the LPs of the second phase would, at less cost.
        let work_limit = if root.is_sparse { 0.0 } else { PROJECTION_SHARE * SPLIT_GROWTH * self.strides.last_work };
        if let Some(window) = window.map_or(Ok(None), |window| window.projected(work_limit))? {
            root.context.announce(NAME, &level, window.program.variables());
            if !self.search(&window, None, others)? {
                return Ok(Next::Continue);
            }
        }
        self.finish(level);
        // Opening a sparse window can take long, however soon its search ends.
        if root.is_sparse && self.spent > self.spent_at_turn + LONG_OPENING && !root.context.is_closed() {
            others.take_turn(self.spent - std::mem::replace(&mut self.spent_at_turn, self.spent))?;
        }
        Ok(Next::Continue)
    }

    fn resume(&mut self, window: &Window, left: &[Subproblem], others: &mut dyn Others) -> Result<Next, Halt> {
        window.context.announce(NAME, &window.level(), window.program.variables());
        if self.search(window, Some(left), others)? {
            self.finish(window.level());
        }
        Ok(Next::Continue)
    }

    fn divide<'w>(
        &self,
        shared: &'w Shared<'w>,
        window: &'w Window<'w>,
    ) -> Result<Option<Box<dyn Divisible + 'w>>, Halt> {
        Learning::boxed(shared, window, f64::INFINITY).map(Some)
    }
}

/// The search of one window, which keeps the sweep's pseudo-costs up to date.
struct Learning<'w>(Split<'w>, &'w RefCell<PseudoCosts>);

impl<'w> Learning<'w> {
    fn boxed(
        shared: &'w Shared<'w>,
        window: &'w Window<'w>,
        depth_first: f64,
    ) -> Result<Box<dyn Divisible + 'w>, Halt> {
        let split = Split::new(window, &shared.pseudo_costs.borrow())?;
        Ok(Box::new(Learning(
            if shared.may_order_nodes() { split.ranked(depth_first) } else { split },
            &shared.pseudo_costs,
        )))
    }
}

impl Divisible for Learning<'_> {
    fn run(&mut self, work_limit: f64) -> Result<f64, Halt> {
        let work = self.0.search(work_limit, Role::Proof)?;
        self.0.teach(&mut self.1.borrow_mut());
        Ok(work)
    }

    fn run_beside(&mut self, work_limit: f64, errand: Errand) -> Result<f64, Halt> {
        let work = self.0.search_beside(work_limit, Role::Proof, Some(errand))?;
        self.0.teach(&mut self.1.borrow_mut());
        Ok(work)
    }

    fn is_done(&self) -> bool {
        self.0.is_done()
    }

    fn bound(&self) -> Option<Number> {
        self.0.bound()
    }

    fn subproblems(&self) -> Vec<Subproblem> {
        self.0.subproblems()
    }

    fn replace(&mut self, subproblems: &[Subproblem]) {
        self.0.replace(subproblems);
    }

    fn can_pause(&self) -> bool {
        true
    }
}
