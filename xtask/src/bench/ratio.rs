//! Mean times and their ratios, when some runs did not finish.
//!
//! A run stopped by a limit counts with the time that it took, so a mean that includes one is only a lower bound. A
//! run that failed or was wrong says nothing about time, and leaves the mean unknown.

use std::fmt;

use crate::answers::Verdict;
use crate::campaign::{Attempt, figure};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Estimate {
    Exactly(f64),
    Over(f64),
    Under(f64),
    Unknown,
}

/// The mean, unless there are no values.
pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.into_iter().fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
    (count > 0.0).then(|| sum / count)
}

impl Estimate {
    /// The mean time that solving these instances takes.
    pub fn mean_seconds(attempts: &[&Attempt]) -> Estimate {
        match mean(attempts.iter().map(|attempt| attempt.run.seconds)) {
            Some(mean) if attempts.iter().all(|attempt| attempt.is_solved()) => Estimate::Exactly(mean),
            Some(mean) if attempts.iter().all(|a| a.is_solved() || a.verdict == Verdict::Open) => Estimate::Over(mean),
            _ => Estimate::Unknown,
        }
    }

    /// One time over another.
    pub fn over(self, other: Estimate) -> Estimate {
        match (self, other) {
            _ if other.value() == Some(0.0) => Estimate::Unknown,
            (Estimate::Exactly(a), Estimate::Exactly(b)) => Estimate::Exactly(a / b),
            (Estimate::Over(a), Estimate::Exactly(b)) => Estimate::Over(a / b),
            (Estimate::Exactly(a), Estimate::Over(b)) => Estimate::Under(a / b),
            _ => Estimate::Unknown,
        }
    }

    pub fn value(self) -> Option<f64> {
        match self {
            Estimate::Exactly(value) | Estimate::Over(value) | Estimate::Under(value) => Some(value),
            Estimate::Unknown => None,
        }
    }

    /// How the true figure relates to [`value`](Estimate::value).
    pub fn relation(self) -> Option<&'static str> {
        match self {
            Estimate::Exactly(_) => Some("="),
            Estimate::Over(_) => Some(">"),
            Estimate::Under(_) => Some("<"),
            Estimate::Unknown => None,
        }
    }

    /// A ratio as text: `1/250` is easier to take in than `0.004`.
    pub fn as_ratio(self) -> String {
        self.text(|value| if value > 0.0 && value < 0.5 { format!("1/{}", figure(1.0 / value)) } else { figure(value) })
    }

    fn text(self, show: impl Fn(f64) -> String) -> String {
        let known = self.relation().zip(self.value());
        known.map_or("-".into(), |(relation, value)| format!("{}{}", relation.trim_start_matches('='), show(value)))
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text(figure))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::{Run, Status};

    #[test]
    fn an_unfinished_run_turns_a_figure_into_a_bound() {
        let attempt = |status, seconds, verdict| Attempt { run: Run { status, seconds, ..Run::default() }, verdict };
        let solved = attempt(Status::Optimal, 2.0, Verdict::Right);
        let stopped = attempt(Status::Limit, 10.0, Verdict::Open);
        let wrong = attempt(Status::Optimal, 0.1, Verdict::Wrong(String::new()));
        let [all, some, spoilt] = [&solved, &stopped, &wrong].map(|second| Estimate::mean_seconds(&[&solved, second]));
        assert_eq!([all, some, spoilt].map(|mean| mean.to_string()), ["2.00", ">6.00", "-"]);
        let ratios = [all.over(all), all.over(some), some.over(all), some.over(some), all.over(spoilt)];
        assert_eq!(ratios.map(Estimate::as_ratio), ["1.00", "<1/3.00", ">3.00", "-", "-"]);
    }
}
