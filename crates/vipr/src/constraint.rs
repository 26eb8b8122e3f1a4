//! Linear constraints, and when one implies another.

use std::cmp::Ordering;
use std::rc::Rc;

use psa_model::Number;

/// Coefficients that are not 0, in order of their variables, one each.
pub type Terms = Rc<[(u32, Number)]>;

/// `terms` is at most (`Less`), exactly (`Equal`) or at least (`Greater`) `side`.
#[derive(Clone)]
pub struct Constraint {
    pub terms: Terms,
    pub sense: Ordering,
    pub side: Number,
}

/// Whether `left` stands to `right` as `sense` asks.
pub fn holds(left: &Number, sense: Ordering, right: &Number) -> bool {
    let order = left.cmp(right);
    order == Ordering::Equal || order == sense
}

/// The value of the terms at a point, which is 0 wherever it names no value.
pub fn value_at(terms: &Terms, point: &Terms) -> Number {
    let value = |j: &u32| point.binary_search_by_key(j, |entry| entry.0).ok().map(|place| &point[place].1);
    terms.iter().filter_map(|(j, a)| Some(a * value(j)?)).sum()
}

/// Whether the terms add up to a whole number at every point whose integer variables are whole.
pub fn is_whole(terms: &Terms, integer: &[bool]) -> bool {
    terms.iter().all(|(j, a)| integer[*j as usize] && a.is_integer())
}

impl Constraint {
    /// Whether it is a falsehood such as `0 >= 1`.
    pub fn is_absurd(&self) -> bool {
        self.terms.is_empty() && !holds(&Number::ZERO, self.sense, &self.side)
    }

    /// Whether it is absurd, or is `other` with the same or a tighter side.
    pub fn implies(&self, other: &Constraint) -> bool {
        self.is_absurd() || (self.terms == other.terms && self.is_as_tight(other.sense, &other.side))
    }

    /// The same for `other` times a positive `scale`.
    pub fn implies_scaled(&self, other: &Constraint, scale: &Number) -> bool {
        // Multiplying across spares the reduction of a fraction.
        let same =
            |((i, a), (j, b)): (&(u32, Number), &(u32, Number))| i == j && a * b.denominator() == b.numerator() * scale;
        self.is_absurd()
            || (self.terms.len() == other.terms.len()
                && self.terms.iter().zip(other.terms.iter()).all(same)
                && self.is_as_tight(other.sense, &(&other.side * scale)))
    }

    fn is_as_tight(&self, sense: Ordering, side: &Number) -> bool {
        (self.sense == sense || self.sense == Ordering::Equal) && holds(&self.side, sense, side)
    }

    /// The constraint divided by a positive number.
    pub fn divided(&self, by: &Number) -> Constraint {
        let terms = self.terms.iter().map(|(j, a)| (*j, a / by)).collect();
        Constraint { terms, sense: self.sense, side: &self.side / by }
    }

    /// The tightest side that whole terms allow.
    pub fn rounded(self) -> Constraint {
        let side = match self.sense {
            Ordering::Less => self.side.floor(),
            Ordering::Equal => self.side,
            Ordering::Greater => self.side.ceil(),
        };
        Constraint { side, ..self }
    }
}
