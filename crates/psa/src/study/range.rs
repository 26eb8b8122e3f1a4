//! Each variable's range at a level.

use psa_model::{Model, Number, Var};
use psa_projection::{Domain, Program};

use super::{Unfinished, limited, reaching};
use crate::search::engines::paper::Range;
use crate::settings::Settings;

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
    let linear = crate::reading::linearize(model)?;
    limited(model, variables, settings, |control| {
        let (program, scale) = Program::new(&linear);
        let level = scale.to_program(level);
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
