//! Between the model as written and the search: its numbers are read, and its conditions become rows.

mod choice;
mod guess;
mod linear;
mod start;

use std::time::{Duration, Instant};

use psa_meant::{Meant, misses, read_as};
use psa_model::Model;

pub use guess::{UnusableGuess, complete_guess};
pub use linear::linearize;
pub(crate) use linear::{linearize_within, with_helpers};

use crate::{Error, Limit, Observer, Outcome, Reading, Reason, Report, Settings};

/// Searches a linear model by its digits.
pub(crate) type Search<'a> = &'a dyn Fn(&Model, &Settings, &dyn Observer) -> Result<Report, Error>;

/// A solve's settings, and the time that it has left.
pub(crate) struct Clock<'a> {
    settings: &'a Settings,
    began: Instant,
}

impl Clock<'_> {
    pub fn new(settings: &Settings) -> Clock<'_> {
        Clock { settings, began: Instant::now() }
    }

    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    /// For the search itself.
    pub fn remaining(&self) -> Settings {
        let time_limit = self.settings.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()));
        Settings { time_limit, reading: Reading::literal(), ..self.settings.clone() }
    }

    /// Solves a small linear problem of our own within the same limits.
    fn solve_aside(&self, model: &Model) -> Option<Outcome> {
        let Settings { time_limit, memory_limit, stop, .. } = self.remaining();
        let settings = Settings { time_limit, memory_limit, stop, ..Settings::new().threads(1).statistics(false) };
        crate::run::solve(model, &settings, &(), None).ok().map(|report| report.outcome)
    }
}

/// Solves a model under the reading that the settings ask for.
pub(crate) fn solve(
    written: &Model,
    settings: &Settings,
    observer: &dyn Observer,
    search: Search,
) -> Result<Report, Error> {
    if settings.reading == Reading::literal() && written.is_linear() {
        announce(observer, settings, Vec::new());
        return search(written, settings, observer);
    }
    let clock = Clock::new(settings);
    let first = read_as(written, &settings.reading);
    announce(observer, settings, first.notes());
    let run = |model: &Model, origin: Option<&str>| linear::solve(model, &clock, observer, origin, search);
    let (mut report, notes, as_read) = match choice::plan(written, first, &clock) {
        choice::Plan::Digits(model) => {
            let note = "Read every number by its digits, as the run that saved the checkpoint did.".to_string();
            (run(&model, None)?, vec![note], Some(model))
        }
        choice::Plan::Wider { wider, origin } => finish(run(wider.model(), origin.as_deref())?, wider),
        choice::Plan::First(first) => {
            let report = run(first.model(), None)?;
            match choice::after(written, &first, &report.outcome, &clock) {
                Some((wider, origin)) => {
                    let fresh = Settings { resume: None, ..settings.clone() };
                    let clock = Clock { settings: &fresh, began: clock.began };
                    finish(linear::solve(wider.model(), &clock, observer, origin.as_deref(), search)?, wider)
                }
                None => finish(report, first),
            }
        }
    };
    report.notes = notes;
    if let Some(solution) = report.outcome.solution().filter(|_| as_read.is_some()) {
        report.notes.extend(misses(written, solution.values()));
    }
    Ok(Report { model_as_read: as_read, elapsed: clock.began.elapsed(), ..report })
}

fn announce(observer: &dyn Observer, settings: &Settings, notes: Vec<String>) {
    let outcome = Outcome::Limit(Limit { reason: Reason::Interrupt, incumbent: None, bound: None });
    observer.search_begins(Report {
        notes,
        resumed: settings.resume.is_some(),
        ..Report::new(outcome, Duration::ZERO)
    });
}

fn finish(report: Report, meant: Meant) -> (Report, Vec<String>, Option<Model>) {
    (report, meant.notes(), meant.into_changed())
}

/// The reading that a solve with these settings would begin its search with, for studies of the same model.
pub fn as_solved<'a>(written: &'a Model, settings: &Settings) -> Meant<'a> {
    let first = read_as(written, &settings.reading);
    choice::wider_for_relaxation(written, &first, &Clock::new(settings)).unwrap_or(first)
}
