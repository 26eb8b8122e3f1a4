//! Holding a run to a known answer.

use std::fmt;

use psa_model::Number;

use crate::run::{Run, Status};

/// What is known of an instance.
#[derive(Debug, Clone)]
pub enum Answer {
    /// A feasible point has this value. If it is proven, none is better.
    Value {
        value: Number,
        precision: Precision,
        proven: bool,
    },
    Infeasible,
    Unbounded,
    /// The file uses a feature that must be refused.
    Unsupported,
    /// Solvers differ on whether and how to read the file.
    Disputed,
    /// It has an optimum, whose value is not given.
    Feasible,
    Unknown,
}

/// How far a known value can be trusted.
#[derive(Debug, Clone, Copy)]
pub enum Precision {
    Exact,
    /// Worked out in rationals, and cut for printing: Koch's Netlib values.
    ThirtyTwoDigits,
    /// From a floating-point solver.
    TenDigits,
    /// From a floating-point solver, and cut short: MIPLIB's fractional values.
    SevenDigits,
    /// From a floating-point solver at its default tolerances.
    SixDigits,
}

/// A peer's default feasibility tolerances move its objective by about this much, relatively.
const PEER_TOLERANCE: f64 = 1e-6;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Verdict {
    /// Finished, with the known answer.
    Right,
    /// Finished, where no answer is known in full.
    Unchecked,
    /// Stopped by a limit, with the known value between the incumbent and the bound.
    Open,
    /// Contradicts the known answer.
    Wrong(String),
    /// Gave no result.
    Failed(String),
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Right => "right",
            Verdict::Unchecked => "unchecked",
            Verdict::Open => "open",
            Verdict::Wrong(_) => "wrong",
            Verdict::Failed(_) => "failed",
        }
    }

    pub fn is_fault(&self) -> bool {
        matches!(self, Verdict::Wrong(_) | Verdict::Failed(_))
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Verdict::Wrong(cause) | Verdict::Failed(cause) => write!(f, "{}: {cause}", self.name().to_uppercase()),
            _ => f.write_str(self.name()),
        }
    }
}

impl Answer {
    pub fn judge(&self, run: &Run) -> Verdict {
        let status = run.status.name();
        let wrong = |expected: &str| Verdict::Wrong(format!("{status}, but expected {expected}"));
        match (self, run.status) {
            (Answer::Unsupported, Status::Unsupported) => Verdict::Right,
            (Answer::Disputed, Status::Unsupported | Status::Unreadable) => Verdict::Unchecked,
            (_, Status::Unsupported | Status::Unreadable | Status::Error) => Verdict::Failed(run.message.clone()),
            (Answer::Unsupported, _) => wrong("a refusal"),
            (Answer::Value { value, precision, proven }, _) => judge_value(run, value, *precision, *proven),
            (Answer::Infeasible, Status::Limit) if run.objective.is_some() => wrong("no feasible point"),
            (Answer::Unbounded, Status::Limit) if run.bound.is_some() => wrong("no bound"),
            (_, Status::Limit) => Verdict::Open,
            (Answer::Infeasible, Status::Infeasible) | (Answer::Unbounded, Status::Unbounded) => Verdict::Right,
            (Answer::Infeasible, _) => wrong("infeasible"),
            (Answer::Unbounded, _) => wrong("unbounded"),
            (Answer::Feasible, Status::Infeasible | Status::Unbounded) => wrong("an optimum"),
            (Answer::Disputed | Answer::Feasible | Answer::Unknown, _) => Verdict::Unchecked,
        }
    }
}

fn judge_value(run: &Run, known: &Number, precision: Precision, proven: bool) -> Verdict {
    let relative = match precision {
        Precision::Exact => 0.0,
        Precision::ThirtyTwoDigits => 1e-28,
        Precision::TenDigits => 1e-9,
        Precision::SevenDigits => 1e-7,
        Precision::SixDigits => PEER_TOLERANCE,
    };
    let relative = f64::max(relative, if run.by_peer { PEER_TOLERANCE } else { 0.0 });
    let margin = known.abs().max(Number::ONE) * Number::from_f64(relative).expect("tolerances are finite");
    let beats = |a: &Number, b: &Number| (if run.maximize { a - b } else { b - a }) > margin;

    let bound = if run.status == Status::Optimal { &run.objective } else { &run.bound };
    match (run.status, &run.objective, bound) {
        (Status::Infeasible | Status::Unbounded, ..) | (Status::Optimal, None, _) => {
            Verdict::Wrong(format!("{}, but expected {known}", run.status.name()))
        }
        (_, Some(found), _) if proven && beats(found, known) => {
            Verdict::Wrong(format!("found {found}, which beats the known optimum {known}"))
        }
        (_, _, Some(bound)) if beats(known, bound) => {
            Verdict::Wrong(format!("claims that nothing beats {bound}, but {known} is known"))
        }
        (Status::Optimal, ..) if proven => Verdict::Right,
        (Status::Optimal, ..) => Verdict::Unchecked,
        _ => Verdict::Open,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(status: Status, objective: &str, bound: &str) -> Run {
        let [objective, bound] = [objective, bound].map(|text| text.parse().ok());
        Run { status, objective, bound, maximize: true, ..Run::default() }
    }

    fn known(value: &str, precision: Precision, proven: bool) -> Answer {
        Answer::Value { value: value.parse().unwrap(), precision, proven }
    }

    #[test]
    fn a_value_is_held_to_the_precision_of_its_source() {
        let verdict =
            |found, value, precision| known(value, precision, true).judge(&run(Status::Optimal, found, found));
        assert_eq!(verdict("9007199254741001", "9007199254741001", Precision::Exact), Verdict::Right);
        assert!(verdict("9007199254741000", "9007199254741001", Precision::Exact).is_fault());
        assert_eq!(verdict("1/3", "0.3333333333", Precision::TenDigits), Verdict::Right);
        assert!(verdict("1/3", "0.3333333333", Precision::ThirtyTwoDigits).is_fault());
        assert!(verdict("1/3", "0.3333333", Precision::TenDigits).is_fault());
        assert_eq!(verdict("1/3", "0.3333333", Precision::SevenDigits), Verdict::Right);
    }

    #[test]
    fn a_stopped_run_must_bracket_the_optimum() {
        let answer = known("100", Precision::Exact, true);
        for (objective, bound, verdict) in
            [("99", "101", "open"), ("100", "100", "open"), ("", "", "open"), ("101", "", "wrong"), ("", "99", "wrong")]
        {
            assert_eq!(answer.judge(&run(Status::Limit, objective, bound)).name(), verdict);
            let mirrored = Run { maximize: false, ..run(Status::Limit, bound, objective) };
            assert_eq!(answer.judge(&mirrored).name(), verdict);
        }
        assert!(Answer::Infeasible.judge(&run(Status::Limit, "1", "")).is_fault());
        assert!(Answer::Unbounded.judge(&run(Status::Limit, "", "1")).is_fault());
    }

    #[test]
    fn a_model_that_has_an_optimum_is_not_infeasible() {
        assert!(Answer::Feasible.judge(&run(Status::Infeasible, "", "")).is_fault());
        assert_eq!(Answer::Feasible.judge(&run(Status::Optimal, "0", "0")), Verdict::Unchecked);
    }

    #[test]
    fn a_best_known_value_may_be_beaten_but_not_ruled_out() {
        let answer = known("100", Precision::Exact, false);
        assert_eq!(answer.judge(&run(Status::Optimal, "101", "101")), Verdict::Unchecked);
        assert!(answer.judge(&run(Status::Optimal, "99", "99")).is_fault());
        assert!(answer.judge(&run(Status::Infeasible, "", "")).is_fault());
    }

    #[test]
    fn only_a_refusal_by_name_is_right_for_an_unsupported_file() {
        assert_eq!(Answer::Unsupported.judge(&run(Status::Unsupported, "", "")), Verdict::Right);
        assert!(Answer::Unsupported.judge(&run(Status::Unreadable, "", "")).is_fault());
        assert!(Answer::Unsupported.judge(&run(Status::Optimal, "1", "1")).is_fault());
        assert!(Answer::Disputed.judge(&run(Status::Error, "", "")).is_fault());
    }
}
