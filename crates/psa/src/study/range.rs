//! Each variable's range at a level.

use psa_model::{Model, Number, Var};
use psa_projection::{Domain, Program};

use super::{Unfinished, limited, reaching};
use crate::Settings;

/// The values that a level leaves to a variable: whole numbers, unless the variable is continuous.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Range {
    /// There is none, so no solution is at the level.
    Empty,
    /// The variable is forced to this value.
    Single(Number),
    /// The variable is active: it has every value between the two ends, both included. A missing end is infinite.
    Open(Option<Number>, Option<Number>),
}

impl Range {
    pub(super) fn new(domain: Domain) -> Range {
        match domain.single() {
            Some(value) => Range::Single(value.clone()),
            None if domain.is_empty() => Range::Empty,
            None => Range::Open(domain.lower, domain.upper),
        }
    }
}

/// Which objective values count as reaching a level.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// The level itself.
    Exactly,
    /// The level and anything better: higher in a maximisation, lower in a minimisation.
    OrBetter,
}

/// The range of each of `variables`: the values that it takes at the points of the LP relaxation that reach `level`.
///
/// No solution at the level has a value outside a range. A value inside it need not belong to any solution.
pub fn ranges(
    model: &Model,
    variables: &[Var],
    level: &Number,
    reach: Reach,
    settings: &Settings,
) -> Result<Vec<Range>, Unfinished> {
    let linear = crate::linearize(model)?;
    limited(model, variables, settings, |control| {
        let (program, units) = Program::new(&linear);
        let level = units.to_program(level);
        // An empty range costs no work.
        let mut ranges = vec![Domain::empty(); program.variables()];
        variables.iter().for_each(|var| ranges[var.index()] = program.domains()[var.index()].clone());
        // The range holds the e with P_low(e) <= level <= P_up(e), and -P_low is P_up of the opposite objective.
        reaching::narrow(&program, &level, &mut ranges, control)?;
        if reach == Reach::Exactly {
            reaching::narrow(&program.negated(), &-level, &mut ranges, control)?;
        }
        Ok(variables.iter().map(|var| Range::new(ranges[var.index()].clone())).collect())
    })
}
