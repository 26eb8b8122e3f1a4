//! The range of a row's sum over the box of bounds.

use psa_model::Number;
use psa_projection::{Domain, Side};

use super::Column;

/// The least and greatest value of a sum, each as a finite part and a count of infinite terms.
#[derive(Debug, Clone, Default)]
pub(crate) struct Activity {
    finite: [Number; 2],
    open: [usize; 2],
    /// The most that one bounded term can vary.
    swing: Number,
}

impl Activity {
    pub fn of(terms: &[(usize, Number)], columns: &[Column]) -> Activity {
        let mut activity = Activity::default();
        // Terms that fit machine words are added up there.
        let (mut least, mut most, mut swing) = (0i128, 0i128, 0u64);
        for (j, a) in terms {
            let domain = &columns[*j].domain;
            let small = |bound: &Option<Number>| a.to_i64()?.checked_mul(bound.as_ref()?.to_i64()?);
            if let (Some(x), Some(y)) = (small(&domain.lower), small(&domain.upper)) {
                least += i128::from(x.min(y));
                most += i128::from(x.max(y));
                swing = swing.max(x.abs_diff(y));
            } else {
                activity.add(a, domain);
            }
        }
        activity.finite[0] += Number::from(least);
        activity.finite[1] += Number::from(most);
        activity.swing = activity.swing.max(swing.into());
        activity
    }

    fn add(&mut self, a: &Number, domain: &Domain) {
        let ends = Side::BOTH.map(|side| domain[side.times(a)].as_ref().map(|bound| a * bound));
        if let [Some(least), Some(most)] = &ends {
            self.swing = std::mem::take(&mut self.swing).max(most - least);
        }
        for (at, end) in ends.into_iter().enumerate() {
            match end {
                Some(end) => self.finite[at] += end,
                None => self.open[at] += 1,
            }
        }
    }

    /// The extreme value, if it is finite.
    #[inline]
    pub fn end(&self, side: Side) -> Option<&Number> {
        (self.open[side as usize] == 0).then(|| &self.finite[side as usize])
    }

    pub fn range(&self) -> Domain {
        Domain { lower: self.end(Side::Lower).cloned(), upper: self.end(Side::Upper).cloned() }
    }

    /// How far the sum can move from its opposite extreme before it meets this side of the row.
    #[inline]
    pub fn room(&self, sides: &Domain, side: Side) -> Option<Number> {
        Some(side.signed(sides[side].as_ref()? - self.end(side.opposite())?))
    }

    /// Whether this side of the row may cut a domain once `moves - 1` other terms have gone their whole way.
    #[inline]
    pub fn may_cut(&self, sides: &Domain, side: Side, moves: i32) -> bool {
        match self.room(sides, side) {
            Some(room) => self.open[side as usize] > 0 || room < &self.swing * Number::from(moves),
            None => sides[side].is_some() && self.open[side.opposite() as usize] <= moves as usize,
        }
    }

    /// Whether the bounds alone keep the sum within this side of the row.
    pub fn satisfies(&self, sides: &Domain, side: Side) -> bool {
        sides[side].is_none() || self.end(side).is_some_and(|end| !sides.excludes(side, end))
    }

    /// Whether some term may vary by more than `amount`.
    pub fn may_swing_past(&self, amount: &Number) -> bool {
        self.open != [0, 0] || self.swing > *amount
    }

    /// The bound on this side of a variable that the row implies, given the variable's coefficient and domain.
    pub fn implied(&self, sides: &Domain, a: &Number, domain: &Domain, side: Side) -> Option<Number> {
        let limit = sides[side.times(a)].as_ref()?;
        let far = side.times(a).opposite() as usize;
        match (&domain[side.opposite()], self.open[far]) {
            (Some(own), 0) => Some((limit - &self.finite[far]) / a + own),
            (None, 1) => Some((limit - &self.finite[far]) / a),
            _ => None,
        }
    }

    /// Whether the row and the other variables' bounds keep a variable within its bound on this side.
    pub fn enforces(&self, sides: &Domain, a: &Number, column: &Column, side: Side) -> bool {
        if let (Some(room), Some(width)) = (self.room(sides, side.times(a)), column.domain.width()) {
            return if column.integer { room < a.abs() * (width + Number::ONE) } else { room <= a.abs() * width };
        }
        self.implied(sides, a, &column.domain, side).is_some_and(|bound| !column.domain.excludes(side, &bound))
    }

    /// Follows a change of the bound on `side` of a variable with the coefficient `a`. The swing is left as it was.
    #[inline]
    pub fn shift(&mut self, a: &Number, side: Side, old: &Option<Number>, new: &Option<Number>) {
        let end = side.times(a) as usize;
        match (old, new) {
            (Some(old), Some(new)) => self.finite[end] += a * (new - old),
            (None, Some(new)) => {
                self.finite[end] += a * new;
                self.open[end] -= 1;
            }
            (Some(old), None) => {
                self.finite[end] -= a * old;
                self.open[end] += 1;
            }
            (None, None) => {}
        }
    }
}
