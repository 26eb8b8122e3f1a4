//! An inspector at work on a window: here at first, on the other ranks once that pays, and always with its open units
//! in the journal.

use std::cell::OnceCell;
use std::sync::Arc;

use psa_projection::Halt;

use crate::dispatch::{Lead, Spread};
use crate::portable::{Frame, Kind, OpenWindow};
use crate::window::{Inspector, Window};
use crate::work;

pub(super) struct Inspection<'a, I> {
    window: &'a Window<'a>,
    pub inspector: I,
    /// Whether the window holds every point at its level. The units of a core prove nothing, so they are not saved.
    exhaustive: bool,
    frame: OnceCell<Arc<Frame>>,
    lead: Option<&'a Lead>,
    /// The work to do here before the other ranks are called.
    alone: f64,
    spread: Option<Spread<'a>>,
}

impl<'a, I: Inspector> Inspection<'a, I> {
    pub fn new(window: &'a Window<'a>, inspector: I, exhaustive: bool, lead: Option<&'a Lead>) -> Self {
        let at_once = inspector.kind() == Kind::Join || window.root.ledger.control().settings.eager_threads;
        let alone = match lead {
            None => f64::INFINITY,
            Some(_) if at_once => 0.0,
            Some(_) => work::WORTH_RANKS,
        };
        Inspection { window, inspector, exhaustive, frame: OnceCell::new(), lead, alone, spread: None }
    }

    fn frame(&self) -> Arc<Frame> {
        self.frame.get_or_init(|| Arc::new(self.window.frame(self.inspector.kind()))).clone()
    }

    /// Whether the other ranks are doing the work.
    pub fn is_spread(&self) -> bool {
        self.spread.is_some()
    }

    pub fn is_done(&self) -> bool {
        self.window.root.ledger.is_closed() || self.spread.as_ref().map_or(self.inspector.is_done(), Spread::is_done)
    }

    /// Works for about `budget`, or until a checkpoint is due, and returns how much work it was.
    pub fn run(&mut self, budget: f64) -> Result<f64, Halt> {
        let ledger = self.window.root.ledger;
        if let Some(lead) = self.lead.filter(|_| self.alone <= 0.0 && !self.is_spread()) {
            self.spread = Some(Spread::new(lead, ledger, self.frame(), self.inspector.units()));
        }
        let work = match &mut self.spread {
            Some(spread) => spread.run(budget),
            None => self.inspector.run(budget.min(self.alone)).inspect(|work| self.alone -= work),
        };
        if self.exhaustive && ledger.control().saves() {
            let units = self.spread.as_ref().map_or_else(|| self.inspector.units(), Spread::units);
            let window = OpenWindow { frame: self.frame(), units };
            ledger.note(|sweep| sweep.window = Some(window));
        }
        work
    }
}
