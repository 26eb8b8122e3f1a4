//! Inequalities, and exact sums of their multiples.

use std::rc::Rc;

use psa_model::Number;
use psa_projection::Side;

use super::Fact;

/// Coefficients that are not 0, one for each variable.
pub type Terms = Vec<(u32, Number)>;

/// `terms <= side`.
pub struct Inequality {
    pub terms: Terms,
    pub side: Number,
    /// `None` for one that is never cited: it defines a direction, or stands for the objective in a bound on that.
    pub fact: Option<Fact>,
}

/// Inequalities, each with a positive multiplier.
pub type Multiples = Vec<(Rc<Inequality>, Number)>;

/// The bound of a variable at which a term with this coefficient is least.
#[inline]
pub fn least_at(coefficient: &Number) -> Side {
    if coefficient.is_negative() { Side::Upper } else { Side::Lower }
}

pub fn negated(terms: &[(u32, Number)]) -> Terms {
    terms.iter().map(|(j, a)| (*j, -a)).collect()
}

/// A sum of terms in the making.
pub struct Sum {
    coefficients: Vec<Number>,
    is_touched: Vec<bool>,
    touched: Vec<u32>,
}

impl Sum {
    pub fn new(variables: usize) -> Sum {
        Sum { coefficients: vec![Number::ZERO; variables], is_touched: vec![false; variables], touched: Vec::new() }
    }

    #[inline]
    pub fn add(&mut self, terms: &[(u32, Number)], times: &Number) {
        for (j, a) in terms {
            if !std::mem::replace(&mut self.is_touched[*j as usize], true) {
                self.touched.push(*j);
            }
            self.coefficients[*j as usize] += a * times;
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = (u32, &Number)> {
        self.touched.iter().map(|&j| (j, &self.coefficients[j as usize])).filter(|term| !term.1.is_zero())
    }

    /// The terms. The sum is then 0 again.
    pub fn take(&mut self) -> Terms {
        let mut terms = Vec::with_capacity(self.touched.len());
        for j in self.touched.drain(..) {
            self.is_touched[j as usize] = false;
            let coefficient = std::mem::take(&mut self.coefficients[j as usize]);
            if !coefficient.is_zero() {
                terms.push((j, coefficient));
            }
        }
        terms
    }
}
