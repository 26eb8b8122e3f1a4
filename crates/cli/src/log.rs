//! `--log`: a table of progress on standard error, and then where the time went and what was pruned.

use std::sync::Mutex;
use std::time::Duration;

use psa_pilp::{Number, Observer, Profile, Progress, Report};

use crate::report::{Detail, figures};
use crate::terminal::{self, HEADING, Table};

const COLUMNS: [(&str, usize); 9] = [
    ("Time", 9),
    ("Inspector", 9),
    ("Level", 12),
    ("Active", 6),
    ("Done", 4),
    ("Nodes", 11),
    ("Bound", 12),
    ("Incumbent", 12),
    ("Gap", 8),
];
/// The heading is repeated after so many lines, so that a screen always shows one.
const LINES_PER_HEADING: usize = 24;
/// A new window or incumbent gets a line once the time has grown by one part in this many. More shows more of a sweep
/// that has thousands of short windows.
const NEWS_PARTS: u32 = 20;
/// With no news, the pause after a line is half the time so far, between these.
const PAUSES: [Duration; 2] = [Duration::from_secs(1), Duration::from_secs(60)];

/// Shows one solve.
#[derive(Default)]
pub struct Log(Mutex<State>);

#[derive(Default)]
struct State {
    lines: usize,
    last: Option<Progress>,
}

impl State {
    fn write(&mut self, cells: [String; COLUMNS.len()]) {
        if self.lines.is_multiple_of(LINES_PER_HEADING) {
            terminal::note(format_args!("{HEADING}{}{HEADING:#}", line(COLUMNS.map(|column| column.0.into()))));
        }
        self.lines += 1;
        terminal::note(line(cells));
    }
}

fn line(cells: [String; COLUMNS.len()]) -> String {
    let padded = cells.iter().zip(COLUMNS).map(|(cell, (_, width))| format!("{cell:>width$}"));
    padded.collect::<Vec<_>>().join(" ")
}

fn is_due(last: &Progress, now: &Progress) -> bool {
    let (waited, has_news) =
        (now.elapsed.saturating_sub(last.elapsed), now.level != last.level || now.incumbent != last.incumbent);
    now.inspector != last.inspector
        || (has_news && waited >= (last.elapsed / NEWS_PARTS).min(PAUSES[0]))
        || waited >= (last.elapsed / 2).clamp(PAUSES[0], PAUSES[1])
}

/// The cells of a line. `window` is the one that is being inspected, if any is.
fn cells(
    elapsed: Duration,
    window: Option<&Progress>,
    nodes: u64,
    bound: Option<&Number>,
    incumbent: Option<&Number>,
) -> [String; COLUMNS.len()] {
    let value = |number: Option<&Number>| number.map(|number| figures::value(number, Detail::Brief));
    let cells = [
        Some(format!("{:.3} s", elapsed.as_secs_f64())),
        window.map(|window| window.inspector.into()),
        window.and_then(|window| value(window.level.as_ref())),
        window.map(|window| window.active_variables.to_string()),
        window.map(|window| format!("{}%", (100.0 * window.window_done).floor())),
        Some(nodes.to_string()),
        value(bound),
        value(incumbent),
        incumbent.zip(bound).and_then(|(incumbent, bound)| figures::gap(incumbent, bound)),
    ];
    cells.map(|cell| cell.unwrap_or_else(|| "-".into()))
}

impl Observer for Log {
    fn progress(&self, now: &Progress) {
        let Ok(mut state) = self.0.lock() else { return };
        if state.last.as_ref().is_none_or(|last| is_due(last, now)) {
            let window = Some(now).filter(|now| !now.inspector.is_empty());
            state.write(cells(now.elapsed, window, now.nodes, now.bound.as_ref(), now.incumbent.as_ref()));
            state.last = Some(now.clone());
        }
    }
}

impl Log {
    /// Ends the table with the result, and adds the profile.
    pub fn finish(&self, report: &Report) {
        let incumbent = report.outcome.solution().map(|solution| solution.objective());
        if let Ok(mut state) = self.0.lock() {
            state.write(cells(report.elapsed, None, report.nodes, report.outcome.bound(), incumbent));
        }
        if let Some(profile) = &report.profile {
            terminal::note(describe(profile, report.elapsed));
        }
    }
}

fn describe(profile: &Profile, elapsed: Duration) -> String {
    let rest = elapsed.saturating_sub(profile.times.iter().map(|part| part.1).sum());
    let (mut text, mut times) = (String::from("\n"), Table::new(["Where the time went", "Seconds", "Share"]));
    for &(part, time) in profile.times.iter().chain(&[("other", rest)]) {
        let share = 100.0 * time.div_duration_f64(elapsed.max(Duration::from_nanos(1)));
        times.push([part.into(), format!("{:.4}", time.as_secs_f64()), format!("{share:.1}%")]);
    }
    times.render(&mut text);
    if !profile.prunes.is_empty() {
        let mut prunes = Table::new(["What was pruned", "Count"]);
        for (kind, count) in &profile.prunes {
            prunes.push([kind.to_string(), count.to_string()]);
        }
        text.push('\n');
        prunes.render(&mut text);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_day_of_short_windows_takes_a_line_a_second_and_a_silent_one_a_line_a_minute() {
        let lines = |levels_move: bool| {
            let (mut last, mut now, mut lines) = (Progress::default(), Progress::default(), 0);
            for tick in 1..=864_000i64 {
                now.elapsed += Duration::from_millis(100);
                now.level = levels_move.then(|| tick.into());
                if is_due(&last, &now) {
                    (last, lines) = (now.clone(), lines + 1);
                }
            }
            lines
        };
        assert!((86_400..86_500).contains(&lines(true)) && (1440..1460).contains(&lines(false)));
    }
}
