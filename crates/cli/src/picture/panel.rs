//! One variable's projection, with the levels that cross it.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use psa_pilp::study::{Corner, Range};
use psa_pilp::{Number, Variable};

use super::axis::{Axis, MOST_GAPS};
use super::{Area, Drawn, INK, LEVEL_COLOURS, LINE, label, shortened, text_width, write};
use crate::report::{Detail, set};

pub const PLOT_WIDTH: i32 = 250;
pub const PLOT_HEIGHT: i32 = 280;
/// The room under the plot for its ticks and the variable's name.
pub const FOOT: i32 = 60;
const FILL: RGBColor = RGBColor(222, 232, 242);
const OUTLINE: RGBColor = RGBColor(70, 95, 125);
const GRID: RGBColor = RGBColor(232, 232, 232);
/// A range with more values than this is a bar, since its dots would touch.
const MOST_DOTS: i64 = 24;

pub struct Panel<'a> {
    pub variable: &'a Variable,
    pub corners: Vec<Corner>,
    /// One for each level.
    pub ranges: Vec<Range>,
}

impl Panel<'_> {
    /// Draws the plot with its top left corner at the area's origin.
    pub fn draw(&self, area: &Area, objective: &Axis, ticks: &[Number], levels: &[Number]) -> Drawn {
        let edges = self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        let edges = Vec::from_iter(edges.filter_map(|(from, to)| Some((visible(from, to, objective)?, from.cut))));
        let axis = Axis::holding(edges.iter().flat_map(|edge| &edge.0).map(|end| &end.0));
        let x = |value: &Number| axis.place(value, 0, PLOT_WIDTH);
        let y = |value: &Number| objective.place(value, PLOT_HEIGHT, 0);
        for tick in ticks {
            area.draw(&PathElement::new([(0, y(tick)), (PLOT_WIDTH, y(tick))], GRID))?;
        }
        let apart = |pair: &[Number]| x(&pair[1]) - x(&pair[0]) > text_width(&label(&pair[1])) + LINE;
        let mut choices = (1..=MOST_GAPS).rev().map(|gaps| axis.ticks(gaps, self.variable.integer));
        for tick in choices.find(|ticks| ticks.windows(2).all(apart)).unwrap_or_default() {
            area.draw(&PathElement::new([(x(&tick), 0), (x(&tick), PLOT_HEIGHT)], GRID))?;
            write(area, &label(&tick), (x(&tick), PLOT_HEIGHT + 14), HPos::Center, INK)?;
        }
        write(area, &shortened(&self.variable.name, 30), (PLOT_WIDTH / 2, PLOT_HEIGHT + 35), HPos::Center, BLACK)?;

        let pixels = |ends: &[(Number, Number); 2]| ends.each_ref().map(|(value, worth)| (x(value), y(worth)));
        area.draw(&Polygon::new(Vec::from_iter(edges.iter().flat_map(|edge| pixels(&edge.0))), FILL.mix(0.85)))?;
        for (ends, _) in edges.iter().filter(|(_, cut)| !cut) {
            area.draw(&PathElement::new(pixels(ends), OUTLINE.stroke_width(2)))?;
        }
        if let [only] = &self.corners[..] {
            area.draw(&Circle::new((x(&only.value), y(&only.objective)), 3, OUTLINE.filled()))?;
        }
        area.draw(&PathElement::new([(0, 0), (0, PLOT_HEIGHT), (PLOT_WIDTH, PLOT_HEIGHT)], INK))?;

        for (k, (level, range)) in levels.iter().zip(&self.ranges).enumerate() {
            let (colour, height) = (LEVEL_COLOURS[k % LEVEL_COLOURS.len()], y(level));
            area.draw(&PathElement::new([(0, height), (PLOT_WIDTH, height)], colour))?;
            self.mark(area, range, &x, height, colour)?;
            let place = (PLOT_WIDTH / 2, PLOT_HEIGHT + FOOT + LINE * k as i32);
            write(area, &self.caption(level, range), place, HPos::Center, colour)?;
        }
        Ok(())
    }

    /// `level 11: {0, 1}`.
    pub fn caption(&self, level: &Number, range: &Range) -> String {
        format!("level {}: {}", label(level), shortened(&set(range, self.variable.integer, Detail::Brief), 40))
    }

    /// A dot for each value of the range, or a bar for them all.
    fn mark(&self, area: &Area, range: &Range, x: &dyn Fn(&Number) -> i32, y: i32, colour: RGBColor) -> Drawn {
        let dot = |value: &Number| area.draw(&Circle::new((x(value), y), 5, colour.filled()));
        let (lower, upper) = match range {
            Range::Empty => return Ok(()),
            Range::Single(value) => return dot(value),
            Range::Open(lower, upper) => (lower.as_ref(), upper.as_ref()),
        };
        let span = lower.zip(upper).filter(|_| self.variable.integer).and_then(|ends| (ends.1 - ends.0).to_i64());
        if let Some((lower, span)) = lower.zip(span.filter(|span| *span < MOST_DOTS)) {
            return (0..=span).try_for_each(|k| dot(&(lower + Number::from(k))));
        }
        area.draw(&PathElement::new(
            [(lower.map_or(0, x), y), (upper.map_or(PLOT_WIDTH, x), y)],
            colour.stroke_width(5),
        ))?;
        lower.into_iter().chain(upper).try_for_each(dot)
    }
}

/// The part of an edge within the objective's axis. Joined in order, these parts bound what is seen of the polygon.
fn visible(from: &Corner, to: &Corner, axis: &Axis) -> Option<[(Number, Number); 2]> {
    let (a, b) = (&from.objective, &to.objective);
    (*a.max(b) >= axis.low && *a.min(b) <= axis.high).then(|| {
        [from, to].map(|end| {
            let worth = (&end.objective).clamp(&axis.low, &axis.high);
            let moved =
                (*worth != end.objective).then(|| &from.value + (&to.value - &from.value) * (worth - a) / (b - a));
            (moved.unwrap_or_else(|| end.value.clone()), worth.clone())
        })
    })
}
