//! The projections as an SVG picture: one panel for each variable, all on one scale of the objective.

mod axis;
mod panel;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use psa_pilp::{Model, Number, Sense};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::report::figures;
use crate::terminal::plain;
use axis::{Axis, MOST_GAPS};
pub use panel::Panel;
use panel::{FOOT, PLOT_HEIGHT, PLOT_WIDTH};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

const COLUMNS: usize = 3;
/// The room for the title, and between panels.
const HEAD: i32 = 62;
const GUTTER: i32 = 24;
const FONT: (&str, i32) = ("sans-serif", 17);
/// The height of a line of text, and the width of a digit.
const LINE: i32 = 19;
const DIGIT: i32 = 9;
const INK: RGBColor = RGBColor(80, 80, 80);
/// From Okabe and Ito's palette, which colour-blind readers tell apart.
const LEVEL_COLOURS: [RGBColor; 4] =
    [RGBColor(213, 94, 0), RGBColor(0, 114, 178), RGBColor(0, 135, 98), RGBColor(180, 90, 140)];
/// If the levels lie within one part in this many of the polygons' best end, only that end is shown.
const ZOOM_FROM: i64 = 25;
/// The end that is then shown is this many times as long as the levels need.
const ZOOMED_LENGTH: i64 = 3;
/// A longer number is rounded in the picture.
const LONGEST_LABEL: usize = 22;

pub fn draw(model: &Model, levels: &[Number], panels: &[Panel]) -> Drawn<String> {
    let (objective, zoomed) = objective_axis(model.sense(), levels, panels);
    let ticks = objective.ticks(MOST_GAPS, false);
    let captions = panels.iter().flat_map(|panel| levels.iter().zip(&panel.ranges).map(|(z, x)| panel.caption(z, x)));
    let overhang = (captions.map(|caption| text_width(&caption)).fold(PLOT_WIDTH, i32::max) - PLOT_WIDTH) / 2;
    let left = ticks.iter().map(|tick| text_width(&label(tick))).fold(overhang, i32::max) + GUTTER;
    let cell = (left + PLOT_WIDTH + overhang.max(GUTTER), PLOT_HEIGHT + FOOT + LINE * levels.len() as i32 + GUTTER / 2);

    let sense = if model.sense() == Sense::Maximize { "maximise" } else { "minimise" };
    let title = format!("{} ({sense})", shortened(model.name(), 24));
    let caption = format!("the objective against each variable{}", if zoomed { ", near its best" } else { "" });
    let grid_width = cell.0 * panels.len().min(COLUMNS) as i32;
    let width = grid_width.max(text_width(&caption));
    let height = HEAD + cell.1 * panels.len().div_ceil(COLUMNS) as i32;

    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
        area.fill(&WHITE)?;
        write(&area, &title, (width / 2, LINE), HPos::Center, BLACK)?;
        write(&area, &caption, (width / 2, 2 * LINE), HPos::Center, INK)?;
        for (k, panel) in panels.iter().enumerate() {
            let (column, row) = ((k % COLUMNS) as i32, (k / COLUMNS) as i32);
            let (x, y) = ((width - grid_width) / 2 + column * cell.0 + left, HEAD + row * cell.1);
            panel.draw(&area.margin(y, 0, x, 0), &objective, &ticks, levels)?;
            for tick in &ticks {
                write(&area, &label(tick), (x - DIGIT, y + objective.place(tick, PLOT_HEIGHT, 0)), HPos::Right, INK)?;
            }
        }
        area.present()?;
    }
    Ok(svg)
}

/// The objective's axis, and whether it leaves a part of the polygons out.
fn objective_axis(sense: Sense, levels: &[Number], panels: &[Panel]) -> (Axis, bool) {
    let corners = panels.iter().flat_map(|panel| &panel.corners).map(|corner| &corner.objective);
    let whole = Axis::holding(corners.clone().chain(levels));
    let best = if sense == Sense::Maximize { corners.max() } else { corners.min() };
    let needed = levels.iter().chain(best);
    if needed.clone().min() == needed.clone().max() {
        return (whole, false);
    }
    let mut near = Axis::holding(needed);
    if near.length() * Number::from(ZOOM_FROM) > whole.length() {
        return (whole, false);
    }
    let more = near.length() * Number::from(ZOOMED_LENGTH - 1);
    match sense {
        Sense::Maximize => near.low -= &more,
        Sense::Minimize => near.high += &more,
    }
    (near, true)
}

/// Plotters escapes the markup in `text`.
fn write(area: &Area, text: &str, at: (i32, i32), side: HPos, colour: RGBColor) -> Drawn {
    area.draw(&Text::new(text, at, FONT.into_font().color(&colour).pos(Pos::new(side, VPos::Center))))
}

fn text_width(text: &str) -> i32 {
    DIGIT * text.width() as i32
}

fn label(number: &Number) -> String {
    let exact = number.to_string();
    let rounded = figures::decimal(number).filter(|_| exact.len() > LONGEST_LABEL);
    rounded.map_or_else(|| shortened(&exact, LONGEST_LABEL), |digits| format!("~{digits}"))
}

/// A file's text within so many columns, and without the characters that XML forbids.
fn shortened(text: &str, columns: usize) -> String {
    let text = plain(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    if text.width() <= columns {
        return text;
    }
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used < columns
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
