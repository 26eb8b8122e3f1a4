//! The BOUNDS section, and the bounds that follow from its silence.

use psa_model::{Number, Variable};

use crate::context::{Context, Topic};
use crate::draft::Draft;
use crate::error::{Error, Result, excerpt};
use crate::keywords::is_among;
use crate::number::{Extended, Side};

/// The value of an `SC` entry that sets no upper bound, as Gurobi spells it. CPLEX reads no word for infinity here.
pub(crate) const NO_SEMI_BOUND: &str = "1e+30";

/// Which bounds the file gives for a column.
#[derive(Clone, Copy, Default)]
struct Given {
    lower: bool,
    /// The line of the latest upper bound.
    upper: Option<usize>,
}

#[derive(Default)]
pub(super) struct Bounds {
    given: Vec<Given>,
}

pub(super) fn takes_value(kind: &str) -> bool {
    is_among(kind, &["lo", "up", "fx", "li", "ui", "sc", "si"])
}

impl Bounds {
    pub fn entry(&mut self, fields: &[&str], line: usize, draft: &mut Draft, context: &Context) -> Result<()> {
        let field = |index| fields.get(index).copied().unwrap_or_default();
        let kind = field(0).to_ascii_uppercase();
        let side = match kind.as_str() {
            "LO" | "LI" | "MI" => Side::Lower,
            "UP" | "UI" | "PL" | "SC" | "SI" => Side::Upper,
            "FX" | "FR" | "BV" => Side::Both,
            _ => {
                return Err(Error::expected(
                    line,
                    "a bound type (LO, UP, FX, FR, MI, PL, BV, LI, UI, SC or SI)",
                    field(0),
                ));
            }
        };
        let column =
            draft.find(field(2)).ok_or_else(|| Error::expected(line, "a column named in COLUMNS", field(2)))?;
        if let Some(extra) = fields.get(4) {
            return Err(Error::expected(line, "the end of the line after the bound", extra));
        }
        let value = || Extended::parse(field(3), line, "the bound's value");
        let is_semi = matches!(kind.as_str(), "SC" | "SI");
        // Where a semi-continuous variable has no upper bound, lp_solve leaves the value out.
        let (lower, upper) = if takes_value(&kind) && !(is_semi && matches!(field(3), "" | NO_SEMI_BOUND)) {
            let bound = value()?.bound(side, line, &draft.notes, context)?;
            (bound.clone(), bound)
        } else {
            // Some writers put a number here too. It means nothing, but anything else is a misplaced field.
            if fields.len() > 3 {
                value()?;
            }
            if kind == "BV" { (Some(Number::ZERO), Some(Number::ONE)) } else { (None, None) }
        };
        self.given.resize(draft.variables.len(), Given::default());
        let (variable, given) = (&mut draft.variables[column], &mut self.given[column]);
        variable.integer |= matches!(kind.as_str(), "LI" | "UI" | "BV" | "SI");
        variable.semi |= is_semi;
        if side != Side::Upper {
            (variable.lower, given.lower) = (lower, true);
        }
        if side != Side::Lower {
            (variable.upper, given.upper) = (upper, Some(line));
        }
        Ok(())
    }

    pub fn finish(mut self, draft: &mut Draft, context: &Context) {
        self.given.resize(draft.variables.len(), Given::default());
        for (variable, given) in draft.variables.iter_mut().zip(self.given) {
            if let (true, Some(line)) = (variable.semi, given.upper) {
                warn_of_disputed_semi(variable, given.lower, line, context);
            }
            match (given.lower, given.upper) {
                (false, None) if variable.integer => variable.upper = Some(Number::ONE),
                (false, Some(line)) if variable.upper.as_ref().is_some_and(Number::is_negative) => {
                    variable.lower = None;
                    context.warn(Topic::NegativeUpper, line, || {
                        let name = excerpt(&variable.name);
                        format!(
                            "{name} has a negative upper bound and no lower bound, so its lower bound is minus \
                             infinity; some solvers keep 0"
                        )
                    });
                }
                _ => {}
            }
        }
    }
}

fn warn_of_disputed_semi(variable: &Variable, has_lower: bool, line: usize, context: &Context) {
    let dispute = match &variable.upper {
        Some(upper) if upper.is_zero() && variable.lower.as_ref().is_some_and(Number::is_positive) => {
            "has the upper bound 0, so it is 0; lp_solve takes that for no bound"
        }
        upper if !has_lower && !variable.integer && !upper.as_ref().is_some_and(Number::is_negative) => {
            "has no lower bound, so it may take any value from 0; CPLEX and Xpress skip those below 1"
        }
        _ => return,
    };
    context.warn(Topic::SemiBounds, line, || format!("the semi-continuous {} {dispute}", excerpt(&variable.name)));
}
