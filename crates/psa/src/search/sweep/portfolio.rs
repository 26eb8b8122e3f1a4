//! Which inspector takes a window, and what runs beside it. This is the `auto` method.
//!
//! One inspector at a time is the *driver*: it chooses the windows, and searches each a slice at a time. After each
//! slice, `auto` asks every other inspector in the list for its estimated work on the window. One whose estimate is no
//! more than the driver has spent so far gets the window. So a wrong estimate costs a constant factor at worst.

use std::time::Duration;

use psa_projection::Halt;

use super::cutting::{Cutting, Tightening};
use crate::search::context::{Levels, Method};
use crate::search::heuristics::Heuristics;
use crate::search::inspectors::{self, Driver, Inspector, Next, Offered, Others, Shared};
use crate::search::state::{Divisible, Hints, OpenWindow};
use crate::search::window::Window;

/// The place in the list of the inspector that takes any window, and drives unless another has taken over.
const DEFAULT: usize = 0;

/// In a test of the techniques, the heuristics begin as if the windows had had this much work.
const EAGER_WORK: f64 = 3e5;

/// Cuts that are worth a new sweep, and what that should know of this one.
pub(crate) struct Restart {
    pub tightening: Tightening,
    pub hints: Hints,
}

/// The inspectors, heuristics and cuts of one sweep.
pub(crate) struct Portfolio<'a> {
    shared: &'a Shared<'a>,
    levels: &'a Levels<'a>,
    names: Vec<&'static str>,
    /// The driver is taken out while it drives, so these are then the others.
    inspectors: Vec<Option<Box<dyn Inspector + 'a>>>,
    /// The place of the driver that `auto` has chosen.
    driver: usize,
    heuristics: Heuristics<'a>,
    cutting: Cutting<'a>,
    /// The cuts for which the last window was given up.
    cuts: Option<Tightening>,
}

impl<'a> Portfolio<'a> {
    /// Heuristics with different seeds search in different places. The last `cuts` rows of the root are cuts.
    pub fn new(shared: &'a Shared<'a>, levels: &'a Levels<'a>, seed: u64, cuts: usize) -> Portfolio<'a> {
        let (names, mut inspectors): (Vec<_>, Vec<_>) = inspectors::all(shared).unzip();
        Portfolio {
            shared,
            levels,
            names,
            driver: inspectors.iter_mut().position(|inspector| has_taken_over(&mut **inspector)).unwrap_or(DEFAULT),
            inspectors: inspectors.into_iter().map(Some).collect(),
            heuristics: Heuristics::new(shared.root, shared.hints, seed),
            cutting: Cutting::new(shared, cuts),
            cuts: None,
        }
    }

    /// When the proof must end. A host that saves lets it go on after the limit.
    fn time_limit(&self) -> Option<Duration> {
        self.levels.control().options.time_limit.filter(|_| !self.levels.host.saves())
    }

    fn place_of(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|&own| own == name)
    }

    /// Lets the inspector at this place drive, with the rest of the portfolio as its others.
    fn drive(
        &mut self,
        place: usize,
        job: impl FnOnce(&mut dyn Driver, &mut dyn Others) -> Result<Next, Halt>,
    ) -> Result<Next, Halt> {
        let _timer = self.shared.root.context.time(self.names[place]);
        let mut inspector = self.inspectors[place].take().expect("one inspector drives at a time");
        self.driver = place;
        let next = inspector.driver().map_or(Ok(Next::Yield), |driver| job(driver, self));
        self.inspectors[place] = Some(inspector);
        if next == Ok(Next::Yield) {
            self.driver = DEFAULT;
        }
        next
    }

    /// Comes before the first window. On a sparse program, the rounded optimum is often the answer.
    pub fn begin(&mut self) -> Result<(), Halt> {
        let root = self.shared.root;
        if root.is_sparse && self.shared.method() != Method::Paper {
            self.heuristics.round_once()?;
        }
        if root.context.techniques().is_eager && self.shared.method() != Method::Paper {
            let top = root.program.level_above(&root.relaxation.bound);
            if self.cutting.is_first() {
                self.cuts = self.cutting.attempt(f64::INFINITY, &top)?;
            }
            if self.cuts.is_none() {
                self.take_turn(EAGER_WORK)?;
            }
            if self.cuts.is_none() && !root.context.is_closed() {
                self.cuts = self.cutting.attempt(f64::INFINITY, &top)?;
            }
        }
        Ok(())
    }

    /// Has the next window chosen and inspected, by the method that was asked for or else by `auto`'s driver.
    pub fn next_window(&mut self) -> Result<Next, Halt> {
        let place = self.place_of(self.shared.method().name()).unwrap_or(self.driver);
        self.drive(place, |driver, others| driver.next_window(others))
    }

    /// Finishes a window that an earlier run began, whatever the method is now.
    pub fn resume(&mut self, OpenWindow { window: saved, subproblems }: &OpenWindow) -> Result<(), Halt> {
        let (levels, level) = (self.levels, self.levels.level_in_program(&saved.level));
        if levels.is_closed() || Some(&level) >= levels.refuted().as_ref() {
            return Ok(());
        }
        let Some(window) = Window::reopen(self.shared.root, &saved.ranges, level.clone())? else {
            levels.refute(level);
            return Ok(());
        };
        // Subproblems are boxes, so the default inspector can finish those of one that is not here.
        let place = self.place_of(&saved.inspector).unwrap_or(DEFAULT);
        self.drive(place, |driver, others| driver.resume(&window, subproblems, others)).map(drop)
    }

    /// The search of a window by the inspector of this name, for subproblems that another process deals out.
    pub fn divide<'w>(&mut self, name: &str, window: &'w Window<'w>) -> Result<Box<dyn Divisible + 'w>, Halt>
    where
        'a: 'w,
    {
        for place in self.place_of(name).into_iter().chain([DEFAULT]) {
            if let Some(driver) = self.inspectors[place].as_mut().and_then(|inspector| inspector.driver())
                && let Some(search) = driver.divide(self.shared, window)?
            {
                return Ok(search);
            }
        }
        unreachable!("the default inspector divides any window")
    }

    /// The restart that the last window was given up for, if any.
    pub fn take_restart(&mut self) -> Option<Restart> {
        let (tightening, mut hints) = (self.cuts.take()?, Hints::default());
        self.write_hints(&mut hints);
        Some(Restart { tightening, hints })
    }

    pub fn write_all_hints(&mut self, hints: &mut Hints) {
        for inspector in self.inspectors.iter_mut().flatten() {
            inspector.write_hints(hints);
        }
        self.write_hints(hints);
    }

    /// Asks each inspector but the driver for its estimate, and returns the place of one that has finished the window.
    fn ask_others(&mut self, window: &Window, spent: f64) -> Result<Option<usize>, Halt> {
        let context = window.context;
        for (place, inspector) in self.inspectors.iter_mut().enumerate() {
            let Some(inspector) = inspector else { continue };
            let _timer = context.time(self.names[place]);
            if inspector.estimate(window, spent)?.is_some_and(|work| work <= spent) {
                context.announce(self.names[place], &window.level(), window.program.variables());
                if inspector.inspect(window, spent)? {
                    return Ok(Some(place));
                }
                context.announce(self.names[self.driver], &window.level(), window.program.variables());
            }
        }
        Ok(None)
    }
}

fn has_taken_over(inspector: &mut (dyn Inspector + '_)) -> bool {
    inspector.driver().is_some_and(|driver| driver.has_taken_over())
}

impl Others for Portfolio<'_> {
    fn offer(&mut self, window: &Window, spent: f64) -> Result<Offered, Halt> {
        if self.shared.method() == Method::Auto
            && let Some(place) = self.ask_others(window, spent)?
        {
            if !self.inspectors[place].as_deref_mut().is_some_and(has_taken_over) {
                return Ok(Offered::Finished);
            }
            self.levels.refute(window.level());
            self.driver = place;
            return Ok(Offered::Leave);
        }
        self.cuts = self.cutting.attempt(spent, &window.level())?;
        Ok(if self.cuts.is_some() { Offered::Leave } else { Offered::Declined })
    }

    fn expect(&mut self, work: f64) -> bool {
        self.heuristics.expect(work, self.time_limit())
    }

    fn is_sure_of_incumbent(&self, work: f64) -> bool {
        self.heuristics.is_hunting() && self.time_limit().is_none_or(|limit| work < limit.as_nanos() as f64)
    }

    fn take_turn(&mut self, work: f64) -> Result<(), Halt> {
        self.heuristics.round_once()?;
        let mut finds_points = false;
        if self.shared.method() == Method::Auto {
            for (name, inspector) in self.names.iter().zip(&mut self.inspectors) {
                let Some(inspector) = inspector else { continue };
                let _timer = self.shared.root.context.time(name);
                finds_points |= inspector.work_beside(work)?;
            }
        }
        if finds_points { Ok(()) } else { self.heuristics.search(work, &self.shared.pseudo_costs.borrow()) }
    }

    fn write_hints(&mut self, hints: &mut Hints) {
        self.cutting.write_hints(hints);
        self.heuristics.write_hints(hints);
        (hints.pseudo_costs, hints.incumbent) = (self.shared.pseudo_costs.borrow().to_hints(), self.levels.incumbent());
    }
}
