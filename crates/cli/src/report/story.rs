//! The sweep in words.

use psa_pilp::study::{self, Range, Step};
use psa_pilp::{Model, Number, Outcome, Sense, Var};

use super::{Detail, figures, ranges, summary};
use crate::failure::cause;
use crate::terminal::{BAD, DOUBTFUL, GOOD, HEADING, counted, plain};

/// Up to this many variables, a point is written as a tuple, and a step shows the forced ranges too.
const FEW_VARIABLES: usize = 8;
/// Deeper splits are not indented further, so that the words stay on the screen.
const DEEPEST_INDENT: usize = 12;

pub struct Story<'a> {
    model: &'a Model,
    detail: Detail,
    /// The heading, until it has been told.
    opening: String,
    level: Option<Number>,
    incumbent: Option<Number>,
    /// The variables that were split on the way to the present branch.
    splits: Vec<Var>,
}

impl<'a> Story<'a> {
    pub fn new(model: &'a Model, detail: Detail) -> Story<'a> {
        Story { model, detail, opening: summary::heading(model), level: None, incumbent: None, splits: Vec::new() }
    }

    /// The lines for the next step.
    pub fn tell(&mut self, step: Step) -> String {
        match step {
            Step::Bound(bound) => std::mem::take(&mut self.opening) + &self.bound(&bound),
            Step::Level(level) => self.begin(level),
            Step::Ranges(ranges) => self.ranges(&ranges),
            Step::OutOfReach => self.line("Dead end", "the relaxation of what is left does not reach the level"),
            Step::Split(var) => {
                let line = self.line("Split", &format!("every range is open; try each value of {}", self.name(var)));
                self.splits.push(var);
                line
            }
            Step::Branch(var, value) => {
                self.splits.truncate(self.splits.iter().position(|split| *split == var).unwrap_or(0));
                let line = self.line("Try", &format!("{} = {value}", self.name(var)));
                self.splits.push(var);
                line
            }
            Step::Candidate(values) => self.candidate(values),
            _ => String::new(),
        }
    }

    /// The conclusion. `cap` is the number of steps after which the story was cut short, if it was.
    pub fn end(self, outcome: &Outcome, cap: Option<usize>) -> String {
        let verdict = match (outcome, cap) {
            (_, Some(cap)) => {
                format!("{DOUBTFUL}Stopped{DOUBTFUL:#} after {}; --steps 0 tells them all.", counted(cap, "step"))
            }
            (Outcome::Limit(limit), _) => format!("{DOUBTFUL}Stopped{DOUBTFUL:#}: {}.", cause(limit.reason)),
            (Outcome::Optimal(best), _) => {
                let (point, value) = (self.point(best.values()), self.show(best.objective()));
                format!("{GOOD}Optimal{GOOD:#}: {point} is worth {value}, and every better level is ruled out.")
            }
            _ if !self.opening.is_empty() => format!("{BAD}Infeasible{BAD:#}: even the LP relaxation has no point."),
            _ => format!("{BAD}Infeasible{BAD:#}: no level has a feasible candidate."),
        };
        let mut out = format!("{}{verdict}\n", if self.opening.is_empty() { "\n" } else { &self.opening });
        if let Outcome::Limit(limit) = outcome
            && let Some(bound) = &limit.bound
        {
            let best = limit.incumbent.as_ref().map_or("none".into(), |best| self.show(best.objective()));
            out += &format!("No solution beats {}. Best so far: {best}.\n", self.show(bound));
        }
        out
    }

    fn bound(&self, bound: &Number) -> String {
        let way = if self.model.sense() == Sense::Maximize { "down" } else { "up" };
        let step = study::objective_step(self.model).unwrap_or_default();
        let bound = summary::headline_value(bound, self.detail);
        format!("The LP relaxation is worth {bound}. The sweep goes {way} from there, in steps of {step}.\n")
    }

    fn begin(&mut self, level: Number) -> String {
        self.splits.clear();
        let step = study::objective_step(self.model).unwrap_or(Number::ONE);
        let skipped = self.level.as_ref().map(|last| (last - &level).abs() / step - Number::ONE);
        let remark = skipped.filter(Number::is_positive).map(|count| format!(" (skipping {count} with nothing new)"));
        let line = format!("\n{HEADING}Level {}{HEADING:#}{}\n", self.show(&level), remark.unwrap_or_default());
        self.level = Some(level);
        line
    }

    fn ranges(&self, all: &[(Var, Range)]) -> String {
        let those = |state: &'static str| all.iter().filter(move |found| ranges::state(&found.1) == state);
        let cell =
            |(var, range): &(Var, Range)| format!("{} {}", self.name(*var), ranges::set(range, true, self.detail));
        let [empty, forced, open] = ["empty", "forced", "open"].map(|state| those(state).count());
        let listed = if all.len() <= FEW_VARIABLES || self.detail == Detail::Full {
            Vec::from_iter(all.iter().map(cell)).join("  ")
        } else {
            let some = if open > 0 { format!(": {}", self.list(those("open").map(cell))) } else { String::new() };
            let none = if empty > 0 { format!("{empty} empty, ") } else { String::new() };
            format!("{none}{forced} forced, {open} open{some}")
        };
        let sequel = if empty > 0 {
            let names = self.list(those("empty").map(|found| self.name(found.0)));
            self.line("Dead end", &format!("no value is left for {names}"))
        } else if forced > 0 && open > 0 {
            let fixings = all.iter().filter_map(|(var, range)| match range {
                Range::Single(value) => Some(format!("{} = {value}", self.name(*var))),
                _ => None,
            });
            self.line("Fix", &format!("{}; project again, with {} left", self.list(fixings), counted(open, "variable")))
        } else {
            String::new()
        };
        self.line("Ranges", &listed) + &sequel
    }

    fn candidate(&mut self, values: Vec<Number>) -> String {
        let point = self.point(&values);
        let verdict = match self.model.check(values) {
            Err(violations) => format!("is not feasible: {}", plain(&violations[0].to_string())),
            Ok(solution) if Some(solution.objective()) == self.level.as_ref() => {
                "is feasible, and reaches the level".into()
            }
            Ok(solution) => {
                let (value, higher) = (solution.objective(), self.model.sense() == Sense::Maximize);
                let improves =
                    self.incumbent.as_ref().is_none_or(|best| if higher { value > best } else { value < best });
                if improves {
                    self.incumbent = Some(value.clone());
                }
                format!(
                    "is feasible, but worth {}{}",
                    self.show(value),
                    if improves { ": the best so far" } else { "" }
                )
            }
        };
        self.line("Candidate", &format!("{point} {verdict}"))
    }

    fn point(&self, values: &[Number]) -> String {
        if values.len() <= FEW_VARIABLES {
            return format!("({})", Vec::from_iter(values.iter().map(Number::to_string)).join(", "));
        }
        let non_zeros = self.model.variables().iter().zip(values).filter(|(_, value)| !value.is_zero());
        let listed = self.list(non_zeros.map(|(variable, value)| format!("{} = {value}", plain(&variable.name))));
        if listed.is_empty() { "(all 0)".into() } else { format!("({listed}; the rest 0)") }
    }

    fn line(&self, label: &str, text: &str) -> String {
        format!("  {}{label:<10} {text}\n", "| ".repeat(self.splits.len().min(DEEPEST_INDENT)))
    }

    fn list(&self, items: impl Iterator<Item = String>) -> String {
        figures::list(items, self.detail)
    }

    fn name(&self, var: Var) -> String {
        plain(&self.model.variables()[var.index()].name).into()
    }

    fn show(&self, number: &Number) -> String {
        figures::value(number, self.detail)
    }
}
