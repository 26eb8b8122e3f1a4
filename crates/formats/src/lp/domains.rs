//! The Bounds, General, Binary and Semi-Continuous sections.

use psa_model::Number;

use super::lexer::{Kind, Token};
use super::reader::{Domain, Reader};
use crate::context::Topic;
use crate::error::{Error, Result, excerpt};
use crate::number::{Extended, Side, is_infinity};

impl Reader<'_> {
    /// `x free`, `x <= value`, `value <= x` or `value <= x <= value`, with any comparison.
    pub(super) fn bound(&mut self) -> Result<()> {
        let starts_with_name = self.token.kind == Kind::Name
            && (!is_infinity(self.token.text) || self.draft.find(self.token.text).is_some());
        let mut left = None;
        if !starts_with_name {
            let value = self.value("a variable or a number")?;
            let side = self.comparison()?.ok_or_else(|| self.expected("`<=`, `>=` or `=`"))?;
            left = Some((side, value));
        }
        let variable = self.declared_variable()?;
        let right = self.comparison()?;
        match (&left, right) {
            (None, None) if self.token.text.eq_ignore_ascii_case("free") => {
                self.advance()?;
                // CBC writes `x <= 4` and then `x Free` for a variable that has only an upper bound.
                let variable = &mut self.draft.variables[variable];
                variable.lower = None;
                if variable.upper.is_some() {
                    self.context.warn(Topic::FreeAfterBound, self.last_line, || {
                        let name = excerpt(&variable.name);
                        format!("{name} is free below and keeps its upper bound; CPLEX and HiGHS drop that too")
                    });
                }
            }
            (None, None) => return Err(self.expected("`<=`, `>=`, `=` or `free`")),
            (Some((first, _)), Some(second)) if *first != second || second == Side::Both => {
                return Err(Error::invalid(self.last_line, "expected two bounds to have `<=` twice or `>=` twice"));
            }
            _ => {}
        }
        if let Some((side, value)) = left {
            self.set_bound(variable, side.mirrored(), value)?;
        }
        if let Some(side) = right {
            let value = self.value("a number or infinity")?;
            self.set_bound(variable, side, value)?;
        }
        Ok(())
    }

    fn set_bound(&mut self, variable: usize, side: Side, value: Extended) -> Result<()> {
        let bound = value.bound(side, self.last_line, &self.draft.notes, self.context)?;
        let (variable, domain) = (&mut self.draft.variables[variable], &mut self.domains[variable]);
        if side != Side::Upper {
            (variable.lower, domain.has_lower) = (bound.clone(), true);
        }
        if side != Side::Lower {
            (variable.upper, domain.upper_line) = (bound, self.last_line);
        }
        Ok(())
    }

    pub(super) fn integer(&mut self, binary: bool) -> Result<()> {
        let variable = self.declared_variable()?;
        self.draft.variables[variable].integer = true;
        self.domains[variable].binary |= binary;
        Ok(())
    }

    /// `x`, or Xpress's `x >= threshold`.
    pub(super) fn semi(&mut self, integer: bool) -> Result<()> {
        let variable = self.declared_variable()?;
        self.draft.variables[variable].semi = true;
        self.draft.variables[variable].integer |= integer;
        if self.token.kind == Kind::Compare(Side::Lower) {
            self.advance()?;
            self.domains[variable].threshold = self.value("a threshold")?.limit(Side::Lower, self.last_line)?;
        }
        Ok(())
    }

    /// A name that is new here is legal, but more often a slip of the pen.
    pub(super) fn declared_variable(&mut self) -> Result<usize> {
        let (Token { text, line, .. }, known) = (self.token, self.draft.variables.len());
        let variable = self.variable()?;
        if variable == known {
            self.context.warn(Topic::UnusedName, line, || {
                format!("{} is in neither the objective nor a constraint", excerpt(text))
            });
        }
        self.domains.resize(self.draft.variables.len(), Domain::default());
        Ok(variable)
    }

    /// Binary keeps whichever bounds are tighter than 0 and 1, in whatever order the sections come.
    pub(super) fn finish_domains(&mut self) {
        for (variable, domain) in self.draft.variables.iter_mut().zip(&self.domains) {
            if domain.threshold.is_some() {
                // Beside a threshold the lower bound is an ordinary one, which may cut 0 off.
                variable.semi = !variable.lower.as_ref().is_some_and(Number::is_positive);
                let kept = variable.lower.take().filter(Number::is_positive);
                variable.lower = kept.max(domain.threshold.clone());
            }
            if domain.binary {
                variable.lower = variable.lower.take().max(Some(Number::ZERO));
                variable.upper = Some(variable.upper.take().map_or(Number::ONE, |upper| upper.min(Number::ONE)));
            }
            if !domain.has_lower
                && !variable.semi
                && variable.lower.is_some()
                && variable.upper.as_ref().is_some_and(Number::is_negative)
            {
                self.context.warn(Topic::NegativeUpper, domain.upper_line, || {
                    let name = excerpt(&variable.name);
                    format!("{name} has a negative upper bound and the default lower bound 0, so no value fits it")
                });
            }
        }
    }
}
