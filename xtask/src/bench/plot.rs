//! The number of instances solved against the time allowed for each.

use anyhow::Result;
use plotters::prelude::*;

use crate::campaign::Attempt;

const SIZE: (u32, u32) = (760, 460);
const FONT: &str = "sans-serif";
/// Blue and vermilion, which colour-blind readers tell apart.
const COLOURS: [RGBColor; 2] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0)];
/// Shorter times are the clock's noise, and are drawn as this.
const SHORTEST: f64 = 1e-5;

/// An SVG picture with one staircase for each solver.
pub fn solved_against_time(suite: &str, conditions: &str, solvers: &[(&str, Vec<&Attempt>)]) -> Result<String> {
    let instances = solvers.first().map_or(0, |solver| solver.1.len());
    let seconds = |attempt: &Attempt| attempt.run.seconds.max(SHORTEST);
    let times = || solvers.iter().flat_map(|solver| &solver.1).map(|attempt| seconds(attempt));
    // Just under a power of ten, so that the axis begins with a label.
    let start = 0.999 * 10f64.powf((times().fold(f64::MAX, f64::min) * 0.99).log10().floor());
    let end = (1.5 * times().fold(0.0, f64::max)).max(10.0 * start);

    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        area.fill(&WHITE)?;
        let titled = area.margin(12, 0, 0, 0).titled(&format!("{suite}: {instances} instances"), (FONT, 24))?;
        let mut chart = ChartBuilder::on(&titled)
            .caption(conditions, (FONT, 16))
            .margin(8)
            .margin_right(30)
            .x_label_area_size(48)
            .y_label_area_size(58)
            .build_cartesian_2d((start..end).log_scale(), 0.0..instances as f64 * 1.04)?;
        chart
            .configure_mesh()
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.1))
            .label_style((FONT, 16))
            .x_desc("seconds for one instance, from the parsed model to the proof")
            .y_desc("instances solved")
            .x_label_formatter(&time_label)
            .y_labels((instances + 1).min(10))
            .y_label_formatter(&|count| if count.fract() == 0.0 { format!("{count}") } else { String::new() })
            .draw()?;
        for ((name, attempts), colour) in solvers.iter().zip(COLOURS) {
            let mut solved: Vec<f64> = attempts.iter().filter(|a| a.is_solved()).map(|a| seconds(a)).collect();
            solved.sort_by(f64::total_cmp);
            // No staircase goes on past the time at which its solver was stopped.
            let stopped = solved.len() < attempts.len();
            let last = if stopped { attempts.iter().map(|a| seconds(a)).fold(start, f64::max) } else { end };
            let steps = solved.iter().enumerate().flat_map(|(k, &time)| [(time, k as f64), (time, (k + 1) as f64)]);
            let points = [(start, 0.0)].into_iter().chain(steps).chain([(last, solved.len() as f64)]);
            let style = colour.stroke_width(2);
            chart
                .draw_series(LineSeries::new(points, style))?
                .label(format!("{name}: {} solved", solved.len()))
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .label_font((FONT, 16))
            .background_style(WHITE.mix(0.85))
            .border_style(BLACK.mix(0.3))
            .draw()?;
        area.present()?;
    }
    Ok(svg)
}

/// On a short axis every digit gets a tick. Only 1, 2 and 5 get a label, or the labels would overlap.
fn time_label(seconds: &f64) -> String {
    if !format!("{seconds:.0e}").starts_with(['1', '2', '5']) {
        return String::new();
    }
    format!("{seconds:.6}").trim_end_matches('0').trim_end_matches('.').into()
}
