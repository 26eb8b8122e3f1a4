//! The windows of `split`: how far down each lies, and how its work is shared with heuristics and with `join`.

use psa_model::{Number, Row};
use psa_projection::{Halt, Level};

use super::cutting::Cutting;
use super::helpers::Helpers;
use super::inspection::Inspection;
use super::joining::Joining;
use crate::dispatch::Lead;
use crate::portable::{Bound, Figures, Kind, Notes, Unit};
use crate::split::Split;
use crate::window::{Inspector, Root, Window};
use crate::{Method, work};

/// Each window should cost this many times the last. Less repeats more work; more overshoots the optimum further.
const GROWTH: f64 = 4.0;
/// The first window affords about this many flips besides the basic variables.
const FIRST_FLIPS: usize = 8;
/// The share of a window's expected work that phase 2 of the projections may take.
const PROJECTION_SHARE: f64 = 0.1;
/// The least work between two turns of the heuristics, and the most for each rank.
const LEAST_SLICE: f64 = 2e5;
const LONGEST_SLICE: f64 = 2e9;

pub(super) struct Splitting<'a> {
    root: &'a Root<'a>,
    lead: Option<&'a Lead>,
    /// How far the next window lies under the refuted levels.
    stride: f64,
    /// The work of the last window, and of this one so far.
    last_work: f64,
    window_work: f64,
    /// All the work of `split` so far.
    spent: f64,
    /// The part of that which is not the opening of windows.
    searched: f64,
    /// The part of `spent` of which the helpers have had their share.
    shared: f64,
    pub cutting: Cutting<'a>,
    /// The cuts for which the last window was given up.
    pub cuts: Option<Vec<Row>>,
}

impl<'a> Splitting<'a> {
    pub fn new(root: &'a Root<'a>, notes: &Notes, lead: Option<&'a Lead>) -> Splitting<'a> {
        let mut costs: Vec<f64> = root.reduced_costs.iter().map(|d| d.abs()).filter(|&d| d > 0.0).collect();
        let largest = root.program.costs().iter().map(|cost| cost.to_f64().abs()).fold(0.0, f64::max);
        let mut stride = 1e-2 * largest;
        if costs.len() > FIRST_FLIPS {
            stride = stride.min(*costs.select_nth_unstable_by(FIRST_FLIPS, f64::total_cmp).1).max(1e-6 * stride);
        }
        let mut splitting = Splitting {
            root,
            lead,
            stride,
            last_work: 0.0,
            window_work: 0.0,
            spent: 0.0,
            searched: 0.0,
            shared: 0.0,
            cutting: Cutting::new(root, notes),
            cuts: None,
        };
        notes.read(splitting.figures());
        splitting.shared = splitting.spent;
        splitting
    }

    fn figures(&mut self) -> Figures<'_, 5> {
        [
            ("split.stride", &mut self.stride),
            ("split.last_work", &mut self.last_work),
            ("split.window_work", &mut self.window_work),
            ("split.spent", &mut self.spent),
            ("split.searched", &mut self.searched),
        ]
    }

    pub fn write(&mut self, notes: &mut Notes) {
        notes.write(self.figures());
        self.cutting.write(notes);
    }

    /// One stride down, or straight to the incumbent if that is not much further.
    fn next_level(&mut self) -> Level {
        let ledger = self.root.ledger;
        let (refuted, needed) = ledger.refuted().zip(ledger.needed()).expect("the program is bounded");
        if self.root.program.is_discrete() {
            self.stride = self.stride.max(1.0);
        }
        // Two digits keep the levels short, and whole where the stride is 1 or more.
        let exponent =
            (self.stride.log10().floor() - 1.0).max(if self.root.program.is_discrete() { 0.0 } else { -300.0 });
        let stride = Number::from_f64(self.stride).zip(format!("1e{exponent}").parse::<Number>().ok());
        match stride {
            Some((stride, quantum))
                if stride >= quantum && (&refuted.value - &needed.value).to_f64() > 1.5 * self.stride =>
            {
                Level::at_least(((refuted.value - stride) / &quantum).ceil() * quantum).max(needed)
            }
            _ => needed,
        }
    }

    /// The work of refuting every level down to the incumbent, if windows go on growing as they have.
    fn work_to_close(&self) -> f64 {
        let ledger = self.root.ledger;
        let (refuted, needed) = ledger.refuted().zip(ledger.needed()).expect("the program is bounded");
        self.spent * GROWTH.powf((refuted.value - needed.value).to_f64() / self.stride - 1.0)
    }

    /// Inspects a window, and says which inspector should have the next.
    pub fn next_window(&mut self, joining: &mut Joining, helpers: &mut Helpers) -> Result<Kind, Halt> {
        let (root, level) = (self.root, self.next_level());
        let window = Window::open(root, &root.relaxation.first_ranges(root.program, &level), level.clone())?;
        self.window_work = work::opening(root.program);
        self.spent += self.window_work;
        let window = window.map_or(Ok(None), |window| window.projected(PROJECTION_SHARE * GROWTH * self.last_work))?;
        self.inspect(window, level, None, joining, helpers)
    }

    /// Refutes `level`, given its window unless that is empty, and what is left of it if it has been begun.
    pub fn inspect(
        &mut self,
        window: Option<Window>,
        level: Level,
        units: Option<&[Unit<Bound>]>,
        joining: &mut Joining,
        helpers: &mut Helpers,
    ) -> Result<Kind, Halt> {
        let ledger = self.root.ledger;
        if let Some(window) = &window {
            ledger.announce(Method::Split, &level, window.program.variables());
            let mut split = Split::new(window, &helpers.costs)?;
            units.into_iter().for_each(|units| split.replace(units));
            let mut inspection = Inspection::new(window, split, true, self.lead);
            while self.slice(&mut inspection, helpers)? {
                if joining.takes_over(window, self.spent)? {
                    ledger.refute(window.level());
                    return Ok(Kind::Join);
                }
                self.cuts = self.cutting.attempt(self.spent, &window.level())?;
                if self.cuts.is_some() {
                    return Ok(Kind::Split);
                }
                // Other ranks run helpers of their own.
                if !inspection.is_spread() {
                    helpers.expect(self.work_to_close());
                    helpers.take_turn(self.spent - self.shared)?;
                }
                self.shared = self.spent;
            }
            if inspection.is_spread() {
                self.shared = self.spent;
            }
        }
        ledger.refute(ledger.needed().into_iter().fold(level, Level::max));

        // The logarithm of the work is nearly linear in the level.
        let growth = (self.window_work / self.last_work.max(self.window_work / GROWTH / GROWTH)).max(1.0);
        let factor = if self.last_work == 0.0 { 1.5 } else { (GROWTH.ln() / growth.ln()).clamp(0.5, 2.0) };
        (self.stride, self.last_work) = (self.stride * factor, self.window_work);
        Ok(Kind::Split)
    }

    /// Searches until it is the helpers' turn. Says whether any of the window is left.
    fn slice(&mut self, inspection: &mut Inspection<Split>, helpers: &mut Helpers) -> Result<bool, Halt> {
        let ledger = self.root.ledger;
        if ledger.is_closed() {
            return Ok(false);
        }
        let longest = LONGEST_SLICE * ledger.control().ranks.max(1) as f64;
        let work = inspection.run((self.searched / 2.0).clamp(LEAST_SLICE, longest))?;
        (self.searched, self.window_work, self.spent) =
            (self.searched + work, self.window_work + work, self.spent + work);
        inspection.inspector.teach(&mut helpers.costs);
        ledger.note(|sweep| {
            self.write(&mut sweep.notes);
            helpers.write(&mut sweep.notes);
        });
        ledger.save_if_due();
        Ok(!inspection.is_done())
    }
}
