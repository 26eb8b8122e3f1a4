//! Lattice enumeration as an inspector. One reduced basis serves every level, so it takes the whole program and not a
//! window. Under `auto` it runs beside the windows, on a share of the work that follows its estimate.

use psa_projection::Halt;

use super::contract::Inspector;
use super::shared::Shared;
use super::tuning::{LATTICE_FLAT_SHARE, LATTICE_HOPE_SHARE, LATTICE_OPENING_SHARE, LATTICE_SHARE, SUBSET_WORK};
use crate::search::engines::lattice::{Enumeration, Equations, Place};
use crate::search::state::{Figures, Hints};
use crate::search::window::Window;

pub fn new<'a>(shared: &'a Shared<'a>) -> Option<Box<dyn Inspector + 'a>> {
    let mut lattice = Enumerating { shared, state: State::Unseen, place: Place::default(), others: 0.0, spent: 0.0 };
    shared.hints.read(lattice.figures());
    shared.root.program.is_pure().then(|| Box::new(lattice) as _)
}

/// Each is entered only when the sweep has lasted long enough to pay for it.
enum State {
    Unseen,
    Recognised(Equations),
    Open(Box<Enumeration>),
    Unsuited,
}

struct Enumerating<'a> {
    shared: &'a Shared<'a>,
    state: State,
    place: Place,
    /// The work of the windows so far, and its own.
    others: f64,
    spent: f64,
}

impl Enumerating<'_> {
    fn figures(&mut self) -> Figures<'_, 7> {
        let Place { hunted, targets, tasks, digest: [low, high] } = &mut self.place;
        [
            ("lattice.others", &mut self.others),
            ("lattice.spent", &mut self.spent),
            ("lattice.hunted", hunted),
            ("lattice.targets", targets),
            ("lattice.tasks", tasks),
            ("lattice.digest_low", low),
            ("lattice.digest_high", high),
        ]
    }

    /// Goes as far toward an open enumeration as this much work of the windows pays for.
    fn open(&mut self, paid: f64) -> Result<Option<&mut Enumeration>, Halt> {
        let root = self.shared.root;
        if let State::Unseen = self.state {
            let equations = Equations::new(root.program, &root.reduced_costs, || root.relaxation.duals());
            self.state = equations.map_or(State::Unsuited, State::Recognised);
        }
        if let State::Recognised(equations) = &self.state
            && equations.opening_work()
                <= paid * if equations.defeats_lp() { LATTICE_SHARE } else { LATTICE_OPENING_SHARE }
            && let State::Recognised(equations) = std::mem::replace(&mut self.state, State::Unsuited)
            && let Some(enumeration) = Enumeration::new(equations, self.place, root.context)?
        {
            self.state = State::Open(Box::new(enumeration));
        }
        Ok(if let State::Open(enumeration) = &mut self.state { Some(enumeration) } else { None })
    }

    /// Works until it has spent this much in all.
    fn advance(&mut self, allowed: f64) -> Result<(), Halt> {
        let (shared, root) = (self.shared, self.shared.root);
        while self.spent < allowed && !root.context.is_closed() {
            let State::Open(enumeration) = &mut self.state else { break };
            let work = enumeration.step(root.program, root.context, allowed - self.spent);
            self.place = enumeration.place();
            shared.update_hints(|hints| self.write_hints(hints));
            match work? {
                Some(work) => self.spent += work,
                None => self.state = State::Unsuited,
            }
            shared.paused();
        }
        Ok(())
    }
}

/// Its work over that of the windows, and whether it is expected to end long before they would.
fn share(enumeration: &Enumeration, others: f64) -> (f64, bool) {
    let equations = enumeration.equations();
    let beats_join = enumeration.target_work() < SUBSET_WORK * equations.points().sqrt();
    match (equations.defeats_lp(), equations.is_flat) {
        (true, true) if beats_join => (LATTICE_FLAT_SHARE, true),
        (true, false) if beats_join => (LATTICE_SHARE, false),
        _ if enumeration.work_left() <= others => (LATTICE_SHARE, false),
        (true, true) => (LATTICE_HOPE_SHARE, false),
        _ => (0.0, false),
    }
}

impl Inspector for Enumerating<'_> {
    /// It gets its work beside the windows, and never one of them alone.
    fn estimate(&mut self, _window: &Window, spent: f64) -> Result<Option<f64>, Halt> {
        Ok(self.open(spent)?.map(|_| f64::INFINITY))
    }

    fn inspect(&mut self, window: &Window, work_limit: f64) -> Result<bool, Halt> {
        self.advance(self.spent + work_limit)?;
        Ok(window.context.is_closed())
    }

    fn work_beside(&mut self, work: f64) -> Result<bool, Halt> {
        self.others += work;
        let others = self.others;
        let Some((share, leads)) = self.open(others)?.map(|enumeration| share(enumeration, others)) else {
            return Ok(false);
        };
        self.advance(share * others)?;
        // With slacks to minimise, only the heuristics have a point to return at a limit.
        Ok(leads && self.shared.root.program.costs().iter().all(|cost| cost.is_zero()))
    }

    fn write_hints(&mut self, hints: &mut Hints) {
        // A count that has gone back to 0 must not leave its last value behind.
        hints.figures.retain(|name, _| !name.starts_with("lattice."));
        if !matches!(self.state, State::Unsuited) {
            hints.write(self.figures());
        }
    }
}
