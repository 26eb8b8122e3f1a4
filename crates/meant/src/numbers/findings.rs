//! What was read other than by its digits: a count and the first example of each kind.

use psa_model::{Model, Number, Violation};

use super::digits::shown;

#[derive(Debug, Clone, Default)]
pub struct Tally {
    count: usize,
    example: String,
}

impl Tally {
    pub fn add(&mut self, example: impl FnOnce() -> String) {
        if self.count == 0 {
            self.example = example();
        }
        self.count += 1;
    }

    /// `verb`, the count with the noun that fits it, and the example.
    fn sentence(&self, verb: &str, one: &str, many: &str) -> Option<String> {
        match self.count {
            0 => None,
            1 => Some(format!("{verb} 1 {one}: {}.", self.example)),
            count => Some(format!("{verb} {count} {many}, such as {}.", self.example)),
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Findings {
    pub simple: Tally,
    pub residues: Tally,
    pub widened: Tally,
    pub infinite: Tally,
    /// The first widened row whose numbers could be amounts.
    pub doubtful: Option<String>,
    pub tolerance: Option<Number>,
    /// Whether a computed row or bound of continuous variables was left at its digits,
    pub spared_any: bool,
    /// and whether one was an equation with a computed coefficient.
    pub spared_equation: bool,
}

impl Findings {
    pub fn notes(&self) -> Vec<String> {
        let doubt =
            |place| format!("The numbers in {place} could also be exact amounts; if so, ask for the literal reading.");
        let tolerance = |amount| {
            format!("Widened each side of every row by {}; the result is exact for the widened model.", shown(amount))
        };
        let sentences = [
            self.simple.sentence(
                "Read",
                "rounded number as what it stands for",
                "rounded numbers as what they stand for",
            ),
            self.residues.sentence("Read", "floating-point residue as 0", "floating-point residues as 0"),
            self.widened.sentence(
                "Widened",
                "row or bound by the rounding error of its computed numbers",
                "rows or bounds by the rounding error of their computed numbers",
            ),
            self.doubtful.as_ref().map(doubt),
            self.infinite.sentence("Read", "huge bound or side as infinite", "huge bounds or sides as infinite"),
            self.tolerance.as_ref().map(tolerance),
        ];
        sentences.into_iter().flatten().collect()
    }
}

/// A name in quotes, cut short if it is long.
pub fn quoted(name: &str) -> String {
    const LONGEST: usize = 60;
    name.char_indices().nth(LONGEST).map_or_else(|| format!("{name:?}"), |(end, _)| format!("{:?}...", &name[..end]))
}

/// A sentence on the rows and bounds that a point meets only as they were read, if there are any.
pub fn misses(written: &Model, values: &[Number]) -> Option<String> {
    let violations = written.check(values.to_vec()).err()?;
    let sized = |violation: &Violation| match violation {
        Violation::Row { name, value, bound, .. } => Some(((value - bound).abs(), format!("row {}", quoted(name)))),
        Violation::Bound { name, value, bound, .. } => {
            Some(((value - bound).abs(), format!("a bound of {}", quoted(name))))
        }
        _ => None,
    };
    let worst = match violations.iter().filter_map(sized).max_by(|a, b| a.0.cmp(&b.0)) {
        Some((amount, place)) => format!("{place} by {:.1e}", amount.to_f64()),
        None => violations[0].to_string(),
    };
    Some(match violations.len() {
        1 => format!("The solution needs this reading: by the digits it misses {worst}."),
        count => format!(
            "The solution needs this reading: by the digits it misses {count} rows or bounds, at worst {worst}."
        ),
    })
}
