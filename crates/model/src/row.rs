//! Linear constraints.

use crate::{Number, Var};

/// The constraint `lower <= terms <= upper`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The name in reports and files. A model names an unnamed row `r1`, `r2`, ... by its position.
    pub name: String,
    /// The coefficients. In a model they are non-zero, and in order of their variables, one each.
    pub terms: Vec<(Var, Number)>,
    /// The least value of the sum; `None` is minus infinity.
    pub lower: Option<Number>,
    /// The greatest value of the sum; `None` is infinity.
    pub upper: Option<Number>,
}

impl Row {
    /// An unnamed row. [`Expression`](crate::Expression) has shorter ways to write one.
    pub fn new(terms: Vec<(Var, Number)>, lower: Option<Number>, upper: Option<Number>) -> Row {
        Row { name: String::new(), terms, lower, upper }
    }

    /// Sets the name.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Row {
        Row { name: name.into(), ..self }
    }

    /// Whether both bounds are the same number.
    pub fn is_equality(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    /// The sum of the terms at a point, given as one value for each variable. Missing values count as 0.
    pub fn activity(&self, values: &[Number]) -> Number {
        let nonzero = |var: &Var| values.get(var.index()).filter(|value| !value.is_zero());
        self.terms.iter().filter_map(|(var, coefficient)| Some(coefficient * nonzero(var)?)).sum()
    }
}

/// Sorts terms by variable, adds up repeated ones and drops zeros.
pub(crate) fn merge_terms(terms: &mut Vec<(Var, Number)>) {
    if !terms.is_sorted_by(|a, b| a.0 < b.0) {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let repeated = later.0 == kept.0;
            if repeated {
                kept.1 += &later.1;
            }
            repeated
        });
    }
    terms.retain(|term| !term.1.is_zero());
}
