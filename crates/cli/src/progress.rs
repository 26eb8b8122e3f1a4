//! Progress on standard error: a live line on a terminal, and occasional plain lines anywhere else. A quick solve
//! shows nothing, and pays for nothing.

use std::io::{self, IsTerminal};
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use psa_pilp::{Number, Observer, Progress};

use crate::report::{Detail, figures};
use crate::{launcher, terminal};

/// A live line that came sooner would only flicker.
const FIRST_LIVE_LINE: Duration = Duration::from_millis(200);
const FIRST_PLAIN_LINE: Duration = Duration::from_secs(1);
/// Between these, the pause after a plain line is half the time so far: a day's run logs about 1,500 lines.
const PLAIN_PAUSES: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(60)];

/// Shows one solve. Dropping it clears the live line.
#[derive(Default)]
pub struct ProgressDisplay(Mutex<State>);

#[derive(Default)]
enum State {
    #[default]
    Waiting,
    Live(ProgressBar),
    Plain {
        next: Duration,
    },
}

impl ProgressDisplay {
    /// Clears the live line of a solve that never returns. A thread that was halted in drawing it has the bar's lock.
    pub fn abandon(&self) {
        if self.0.try_lock().map_or(io::stderr().is_terminal(), |state| matches!(*state, State::Live(_))) {
            terminal::bare_note("\r\x1b[2K");
        }
    }
}

impl Observer for ProgressDisplay {
    fn progress(&self, progress: &Progress) {
        if progress.elapsed < FIRST_LIVE_LINE {
            return;
        }
        // A thread that finds another one drawing goes back to its work.
        let Ok(mut state) = self.0.try_lock() else { return };
        if let State::Waiting = *state {
            *state = live_line().map_or(State::Plain { next: FIRST_PLAIN_LINE }, State::Live);
        }
        match &mut *state {
            State::Live(bar) => bar.set_message(describe(progress)),
            State::Plain { next } if progress.elapsed >= *next => {
                *next = progress.elapsed + (progress.elapsed / 2).clamp(PLAIN_PAUSES[0], PLAIN_PAUSES[1]);
                terminal::note(describe(progress));
            }
            _ => {}
        }
    }
}

fn live_line() -> Option<ProgressBar> {
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    if !io::stderr().is_terminal() || is_dumb || launcher::may_fake_a_terminal() {
        return None;
    }
    let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr()).with_finish(ProgressFinish::AndClear);
    let style = ProgressStyle::with_template("{msg}").ok()?;
    (!bar.is_hidden()).then(|| bar.with_style(style))
}

/// `3.1 s  level 59187  bound 59290  best 59139  gap 0.255%  active 143  window 42%`, without what is not known yet.
fn describe(progress: &Progress) -> String {
    let value = |number: &Option<Number>| number.as_ref().map(|number| figures::value(number, Detail::Brief));
    let ends = progress.incumbent.as_ref().zip(progress.bound.as_ref());
    let in_window = progress.level.is_some() || progress.active_variables > 0;
    let fields = [
        ("level", value(&progress.level)),
        ("bound", value(&progress.bound)),
        ("best", value(&progress.incumbent).or(Some("none".into()))),
        ("gap", ends.and_then(|(incumbent, bound)| figures::gap(incumbent, bound))),
        ("active", in_window.then(|| progress.active_variables.to_string())),
        ("window", in_window.then(|| format!("{}%", (100.0 * progress.window_done).floor()))),
    ];
    let known = fields.into_iter().filter_map(|(label, text)| Some(format!("  {label} {}", text?)));
    format!("{:.1} s{}", progress.elapsed.as_secs_f64(), known.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_shows_what_is_known() {
        let mut progress = Progress::default();
        progress.elapsed = Duration::from_millis(3100);
        assert_eq!(describe(&progress), "3.1 s  best none");
        [progress.level, progress.bound, progress.incumbent] = [203, 205, 200].map(|value| Some(value.into()));
        (progress.active_variables, progress.window_done) = (14, 0.999);
        assert_eq!(describe(&progress), "3.1 s  level 203  bound 205  best 200  gap 2.5%  active 14  window 99%");
    }
}
