//! The ranges at a level, for people.

use std::fmt::Write;

use psa_pilp::study::{self, Range, Reach};
use psa_pilp::{Model, Number, Reason, Var};

use super::point::{BRIEF_LINES, LISTED_VARIABLES};
use super::{Detail, figures, summary};
use crate::failure::cause;
use crate::terminal::{BAD, DOUBTFUL, HEADING, Table, counted, grid, plain};

/// The answer of `psa ranges`.
pub struct Ranges<'a> {
    pub model: &'a Model,
    pub notes: &'a [String],
    pub level: &'a Number,
    pub reach: Reach,
    /// The ranges, or what stopped the work.
    pub found: Result<Vec<(Var, Range)>, Reason>,
}

/// `empty`, `forced` or `open`.
pub fn state(range: &Range) -> &'static str {
    match range {
        Range::Empty => "empty",
        Range::Single(_) => "forced",
        Range::Open(..) => "open",
    }
}

/// `{}`, `{1}`, `{0, 1}`, `{0..5}` or `{2..}` for whole numbers, and `[0, 2.5]` for an interval.
pub fn set(range: &Range, integer: bool, detail: Detail) -> String {
    let show = |end: &Option<Number>, none: &str| end.as_ref().map_or(none.into(), |end| figures::value(end, detail));
    match range {
        Range::Empty => "{}".into(),
        Range::Single(value) => format!("{{{}}}", figures::value(value, detail)),
        Range::Open(lower, upper) if !integer => format!("[{}, {}]", show(lower, "-inf"), show(upper, "inf")),
        Range::Open(Some(lower), Some(upper)) if upper - lower == 1 => format!("{{{lower}, {upper}}}"),
        Range::Open(lower, upper) => format!("{{{}..{}}}", show(lower, "-inf"), show(upper, "inf")),
    }
}

impl Ranges<'_> {
    /// Why it is plain that no solution reaches the level, if it is.
    pub fn impossibility(&self) -> Option<String> {
        let step = study::objective_step(self.model).filter(|_| self.reach == Reach::Exactly);
        if let Some((steps, step)) = step.map(|step| ((self.level - self.model.constant()) / &step, step))
            && !steps.is_integer()
        {
            let [below, above] = [steps.floor(), steps.ceil()].map(|steps| steps * &step + self.model.constant());
            return Some(format!("the objective takes no value between {below} and {above}"));
        }
        let empty = self.found.iter().flatten().filter(|found| found.1 == Range::Empty).count();
        (empty > 0).then(|| format!("{} {} empty", counted(empty, "range"), if empty == 1 { "is" } else { "are" }))
    }

    pub fn text(&self, detail: Detail) -> String {
        let mut out = summary::heading(self.model);
        if !self.notes.is_empty() {
            let _ = writeln!(out, "{}", summary::notes(self.notes).trim_start());
        }
        let level = format!("{}{}", self.level, if self.reach == Reach::OrBetter { " or better" } else { "" });
        let found = match &self.found {
            Ok(found) => found,
            Err(reason) => return out + &format!("{DOUBTFUL}No ranges{DOUBTFUL:#}: {}.\n", cause(*reason)),
        };
        let count = |wanted| found.iter().filter(|found| state(&found.1) == wanted).count();
        let _ = writeln!(out, "At level {level}: {} forced, {} open.", count("forced"), count("open"));
        if let Some(why) = self.impossibility() {
            let _ = writeln!(out, "{BAD}No solution{BAD:#} is worth {level}: {why}.");
        }
        if found.len() > LISTED_VARIABLES {
            self.write_groups(&mut out, found, detail);
        } else if !found.is_empty() {
            let mut table = Table::new(["Variable", "Range", "State"]);
            for (var, range) in found {
                let variable = &self.model.variables()[var.index()];
                table.push([plain(&variable.name).into(), set(range, variable.integer, detail), state(range).into()]);
            }
            out.push('\n');
            table.render(&mut out);
        }
        out
    }

    fn write_groups(&self, out: &mut String, found: &[(Var, Range)], detail: Detail) {
        const TITLES: [&str; 5] = ["Empty", "Open", "Forced", "Forced to 1", "Forced to 0"];
        let mut groups: [Vec<String>; 5] = Default::default();
        for (var, range) in found {
            let variable = &self.model.variables()[var.index()];
            let name = plain(&variable.name);
            match range {
                Range::Empty => groups[0].push(name.into()),
                Range::Open(..) => groups[1].push(format!("{name} {}", set(range, variable.integer, detail))),
                Range::Single(value) if *value == 1 => groups[3].push(name.into()),
                Range::Single(value) if *value == 0 => groups[4].push(name.into()),
                Range::Single(value) => groups[2].push(format!("{name} = {}", figures::value(value, detail))),
            }
        }
        for (title, cells) in TITLES.into_iter().zip(groups).filter(|group| !group.1.is_empty()) {
            let count = cells.len();
            let _ = writeln!(out, "\n{HEADING}{title}{HEADING:#} ({count})");
            let shown = grid(out, cells.into_iter(), if detail == Detail::Full { usize::MAX } else { BRIEF_LINES / 2 });
            if shown < count {
                let _ = writeln!(out, "  ... and {} more: --full and --json give them all", count - shown);
            }
        }
    }
}
