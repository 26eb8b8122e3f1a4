//! How far down each window of `split` lies, from what the last ones have cost.

use psa_model::Number;
use psa_projection::Level;

use super::tuning::{
    BAD_FIT, FIRST_FLIPS, IDLE_STRIDE_CHANGE, LAST_STRIDE, LONG_WINDOW, LONGEST_FIRST_STRIDE, OVERRUN, RESTART_STRIDE,
    SECOND_STRIDE, SHORTEST_FIRST_STRIDE, SPLIT_GROWTH, STEEP_GROWTH, STRIDE_CHANGE, YOUNG_WINDOW,
};
use crate::search::window::Root;

pub(super) struct Strides<'a> {
    root: &'a Root<'a>,
    /// How far the next window lies under the refuted levels.
    pub stride: f64,
    /// The work of the last window, that of this one so far, and the part of that which opened it.
    pub last_work: f64,
    pub window_work: f64,
    pub opening_work: f64,
    /// How many times the last window cost the one before, if it was long, and otherwise 1.
    pub long_growth: f64,
    /// How many windows were left when they were found to fit badly, and 0 until then. They do if many would follow one
    /// that grew steeply: either no proof is in reach, or the bound sits on a plateau that each would cross again.
    pub misfit: f64,
}

fn first_stride(root: &Root) -> f64 {
    let mut costs: Vec<f64> = root.reduced_costs.iter().map(|d| d.abs()).filter(|&d| d > 0.0).collect();
    let largest = root.program.costs().iter().map(|cost| cost.to_f64().abs()).fold(0.0, f64::max);
    let longest = LONGEST_FIRST_STRIDE * largest;
    if costs.len() <= FIRST_FLIPS {
        return longest;
    }
    longest.min(*costs.select_nth_unstable_by(FIRST_FLIPS, f64::total_cmp).1).max(SHORTEST_FIRST_STRIDE * longest)
}

impl<'a> Strides<'a> {
    pub fn new(root: &'a Root<'a>) -> Strides<'a> {
        let (last_work, window_work, opening_work, misfit) = Default::default();
        let depth = root.context.refuted().map_or(0.0, |level| (&root.relaxation.bound - &level.value).to_f64());
        let stride = first_stride(root).max(RESTART_STRIDE * depth);
        Strides { root, stride, last_work, window_work, opening_work, long_growth: 1.0, misfit }
    }

    /// How many lie between the refuted levels and the incumbent.
    pub fn left(&self) -> f64 {
        let context = self.root.context;
        let (refuted, needed) = context.refuted().zip(context.needed()).expect("the program is bounded");
        (refuted.value - needed.value).to_f64() / self.stride
    }

    /// The level one stride down. `None` for the incumbent's, if that is within `last_stride` of them, or if windows fit
    /// badly and the search `may_order` its nodes.
    pub fn next_level(&mut self, last_stride: f64, may_order: bool) -> Option<Level> {
        let (context, is_discrete) = (self.root.context, self.root.program.is_discrete());
        if is_discrete {
            self.stride = self.stride.max(1.0);
        }
        if self.long_growth > STEEP_GROWTH && may_order && context.has_incumbent() && self.left() > BAD_FIT {
            self.misfit = self.left();
        }
        // Two digits keep the levels short, and whole where the stride is 1 or more.
        let exponent = (self.stride.log10().floor() - 1.0).max(if is_discrete { 0.0 } else { -300.0 });
        let (stride, quantum) = Number::from_f64(self.stride).zip(format!("1e{exponent}").parse::<Number>().ok())?;
        (stride >= quantum && self.left() > last_stride && self.misfit == 0.0).then_some(())?;
        Some(Level::at_least(((context.refuted()?.value - stride) / &quantum).ceil() * quantum))
    }

    /// Whether this window has only begun, and its `level` is so little above the incumbent's that the last window would
    /// repeat nearly all of it.
    pub fn falls_just_short(&self, level: &Level) -> bool {
        let context = self.root.context;
        context.has_incumbent()
            && context.needed().is_some_and(|needed| needed < *level)
            && self.left() <= LAST_STRIDE
            && self.window_work < YOUNG_WINDOW * SPLIT_GROWTH * self.last_work
    }

    /// The work for which this window is searched depth first, before its nodes are taken in the order of their bounds.
    pub fn depth_first_work(&self) -> f64 {
        match self.misfit > 0.0 || self.root.context.techniques().is_eager {
            true => 0.0,
            false => OVERRUN * SPLIT_GROWTH * self.last_work.max(self.opening_work),
        }
    }

    /// Sets the stride after a finished window, so that the next one costs the right amount more.
    pub fn adapt(&mut self) {
        // The logarithm of the work is nearly linear in the level.
        let growth = (self.window_work / self.last_work.max(self.window_work / SPLIT_GROWTH / SPLIT_GROWTH)).max(1.0);
        self.stride *= match self.last_work {
            _ if self.root.is_sparse && self.window_work < 2.0 * self.opening_work => IDLE_STRIDE_CHANGE,
            0.0 => SECOND_STRIDE,
            _ => (SPLIT_GROWTH.ln() / growth.ln()).clamp(1.0 / STRIDE_CHANGE, STRIDE_CHANGE),
        };
        self.long_growth = if self.window_work > LONG_WINDOW * self.opening_work { growth } else { 1.0 };
        self.last_work = self.window_work;
    }
}
