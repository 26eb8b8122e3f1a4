//! The BOUNDS section, and the bounds that follow from its silence.

use psa_model::Number;

use crate::context::{Context, Topic};
use crate::draft::Draft;
use crate::error::{Error, Result, excerpt};
use crate::keywords::is_among;
use crate::number::{Extended, Side};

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
    is_among(kind, &["lo", "up", "fx", "li", "ui"])
}

impl Bounds {
    pub fn entry(&mut self, fields: &[&str], line: usize, draft: &mut Draft, context: &Context) -> Result<()> {
        let field = |index| fields.get(index).copied().unwrap_or_default();
        let kind = field(0).to_ascii_uppercase();
        let side = match kind.as_str() {
            "LO" | "LI" | "MI" => Side::Lower,
            "UP" | "UI" | "PL" => Side::Upper,
            "FX" | "FR" | "BV" => Side::Both,
            "SC" => return Err(Error::unsupported(line, "semi-continuous variables (bound type SC)")),
            "SI" => return Err(Error::unsupported(line, "semi-continuous or semi-integer variables (bound type SI)")),
            _ => return Err(Error::expected(line, "a bound type (LO, UP, FX, FR, MI, PL, BV, LI or UI)", field(0))),
        };
        let column =
            draft.find(field(2)).ok_or_else(|| Error::expected(line, "a column named in COLUMNS", field(2)))?;
        if let Some(extra) = fields.get(4) {
            return Err(Error::expected(line, "the end of the line after the bound", extra));
        }
        let value = || Extended::parse(field(3), line, "the bound's value");
        let (lower, upper) = if takes_value(&kind) {
            let bound = value()?.bound(side, line, context)?;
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
        variable.integer |= matches!(kind.as_str(), "LI" | "UI" | "BV");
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
