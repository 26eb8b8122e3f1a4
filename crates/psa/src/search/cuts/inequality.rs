//! A valid inequality over distances from bounds, which is what the rounding rules take and give.

use psa_model::Number;

use super::space::{Form, Space};

const LARGEST_DENOMINATOR: f64 = 1e120;

/// `coefficient * t`, where `t >= 0` is the distance of an axis from one of its bounds.
#[derive(Clone)]
pub(super) struct Term {
    pub axis: usize,
    pub from_upper: bool,
    pub coefficient: Number,
    /// Whether t is whole at every feasible point.
    pub integer: bool,
    /// t in the LP optimum.
    pub value: f64,
}

/// The sum of the terms is at most `side`.
#[derive(Clone)]
pub(super) struct Inequality {
    pub terms: Vec<Term>,
    pub side: Number,
}

/// Gives up on a sum whose denominator has grown long. It would spread to every term of a rounding, and a wide row
/// would take cubic time.
pub(super) fn short(sum: Number) -> Option<Number> {
    (sum.is_integer() || sum.denominator().to_f64() < LARGEST_DENOMINATOR).then_some(sum)
}

impl Term {
    /// The bound from which t is measured.
    pub fn origin<'a>(&self, space: &'a Space) -> &'a Number {
        let domain = &space.axes[self.axis].domain;
        if self.from_upper { &domain.upper } else { &domain.lower }.as_ref().expect("t has a finite origin")
    }

    /// The most that t can be.
    pub fn width(&self, space: &Space) -> Option<Number> {
        space.axes[self.axis].domain.ends().map(|(lower, upper)| upper - lower)
    }
}

impl Inequality {
    /// `form <= 0`, for a form that is 0 at every point. Each axis is measured from its nearer bound.
    pub fn new(space: &Space, form: &Form) -> Option<Inequality> {
        let mut inequality = Inequality { terms: Vec::new(), side: Number::ZERO };
        for (index, a) in form.terms() {
            let axis = Some(&space.axes[index]).filter(|axis| axis.distance().is_finite())?;
            let from_upper = axis.is_nearer_upper();
            let coefficient = if from_upper { -a } else { a.clone() };
            let term = Term { axis: index, from_upper, coefficient, integer: axis.integer, value: axis.distance() };
            inequality.side = short(inequality.side - a * term.origin(space))?;
            if axis.domain.is_open() {
                inequality.terms.push(term);
            }
        }
        Some(inequality)
    }

    /// Measures a term from its other bound. `None`, with nothing changed, if that is infinite or unwieldy.
    pub fn complement(&mut self, space: &Space, place: usize) -> Option<()> {
        let term = &mut self.terms[place];
        self.side = short(&self.side - &term.coefficient * term.width(space)?)?;
        (term.coefficient, term.from_upper) = (-&term.coefficient, !term.from_upper);
        term.value = space.axes[term.axis].room[usize::from(term.from_upper)];
        Some(())
    }

    /// Makes `form` the left side in the program's own variables, and returns the right side.
    pub fn expand(&self, space: &Space, form: &mut Form) -> Option<Number> {
        form.clear();
        let mut side = self.side.clone();
        for term in self.terms.iter().filter(|term| !term.coefficient.is_zero()) {
            let a = if term.from_upper { -&term.coefficient } else { term.coefficient.clone() };
            side = short(side + &a * term.origin(space))?;
            form.add(term.axis, &a);
            if let Some(row) = term.axis.checked_sub(space.program.variables()) {
                form.add_row(space.program, row, &a);
            }
        }
        Some(side)
    }
}
