//! The ways to read a model's numbers, and what comes of one.

use std::borrow::Cow;

use psa_model::{Model, Number};

use crate::numbers::{self, Findings, Widening};

/// How to read the numbers of a model. The default is [`Reading::literal`].
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[must_use]
pub struct Reading {
    meant: bool,
    tolerance: Option<Number>,
}

impl Reading {
    /// Every number is its digits, however long or large.
    pub fn literal() -> Reading {
        Reading::default()
    }

    /// Long decimals and floats are read as what a program computed before it rounded them: `0.333333333333` is 1/3,
    /// `5.551115123125783e-17` beside 1 is 0, a row of computed numbers is widened by their error, and a bound of `1e20`
    /// is infinite. Integers, fractions and short decimals are always their digits.
    pub fn meant() -> Reading {
        Reading { meant: true, tolerance: None }
    }

    /// Widens each side of every row by exactly the size of `amount`, in place of any other widening.
    pub fn tolerance(self, amount: impl Into<Number>) -> Reading {
        Reading { tolerance: Some(amount.into().abs()), ..self }
    }
}

/// A model as it was read, with the ways in which that differs from its digits.
#[derive(Debug, Clone)]
pub struct Meant<'a> {
    written: &'a Model,
    model: Cow<'a, Model>,
    findings: Findings,
}

/// Reads a model's numbers. The result has the same variables, rows and conditions, in the same order.
pub fn read_as<'a>(written: &'a Model, reading: &Reading) -> Meant<'a> {
    let widening = if reading.tolerance.is_some() { Widening::Nothing } else { Widening::WithIntegers };
    let mut meant = Meant { written, model: Cow::Borrowed(written), findings: Findings::default() };
    if reading.meant {
        (meant.model, meant.findings) = numbers::read(written, widening);
    }
    if let Some(amount) = reading.tolerance.as_ref().filter(|amount| !amount.is_zero()) {
        numbers::widen_every_row(meant.model.to_mut(), amount, &mut meant.findings);
    }
    meant
}

impl<'a> Meant<'a> {
    /// The model to solve.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model to solve, or `None` if that is the one as written.
    pub fn into_changed(self) -> Option<Model> {
        if let Cow::Owned(model) = self.model { Some(model) } else { None }
    }

    /// A sentence for each kind of change, with a count and an example.
    pub fn notes(&self) -> Vec<String> {
        self.findings.notes()
    }

    /// Computed rows and bounds of continuous variables alone are left at their digits, so that answers stay tidy.
    /// This is the reading that widens them too, if there are any. It is for when their digits contradict each other.
    pub fn wider(&self) -> Option<Meant<'a>> {
        self.findings.spared_any.then(|| {
            let (model, findings) = numbers::read(self.written, Widening::Everything);
            Meant { written: self.written, model, findings }
        })
    }

    /// Whether an equation with computed coefficients was left at its digits. Such equations can contradict each other
    /// everywhere but at 0, as shares that miss a sum of 1 do, so that the model is feasible and its optimum wrong.
    #[doc(hidden)]
    pub fn spares_an_equation(&self) -> bool {
        self.findings.spared_equation
    }
}
