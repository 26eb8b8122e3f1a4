//! Lower projections, which turn a range "at this level or above" into the range at the level itself.

use psa_model::Number;
use psa_simplex::engine::Kernel;

use crate::{Domain, Effort, Halt, Level, Program, Projector, Relaxation, Relaxed, Slice, Stop};

/// The lower projections of a program.
pub struct LowerProjections<'a> {
    program: &'a Program,
    source: Source,
}

enum Source {
    /// Lowering a variable never breaks a row or raises the objective, so P_low(e) is the objective with x_j = e and
    /// the rest at their lower bounds: the formula of the paper's section 5.2. This is the objective with all of them
    /// there.
    Formula(Number),
    /// The upper projections of the opposite objective.
    Negated(Box<(Program, Relaxation)>),
    /// The objective has no least value, so there is no tableau to start from.
    Slices,
}

impl<'a> LowerProjections<'a> {
    /// Prepares them, with one LP at most.
    pub fn new(program: &'a Program, kernel: Kernel, stop: Stop) -> Result<Self, Halt> {
        let packing = program.costs.iter().all(|cost| !cost.is_negative())
            && program.domains.iter().all(|domain| domain.lower.is_some())
            && program.rows.iter().all(|row| {
                row.terms
                    .iter()
                    .all(|term| if term.1.is_positive() { row.lower.is_none() } else { row.upper.is_none() })
            });
        if let Some(least) = program.least_objective().filter(|_| packing) {
            return Ok(LowerProjections { program, source: Source::Formula(least) });
        }
        let negated = program.negated();
        let source = match Relaxation::solve(&negated, None, kernel, stop)? {
            Relaxed::Bounded(relaxation) => Source::Negated(Box::new((negated, relaxation))),
            Relaxed::Infeasible | Relaxed::Unbounded => Source::Slices,
        };
        Ok(LowerProjections { program, source })
    }

    /// Removes from each integer variable's range the values whose lower projection is above `level`.
    /// With `open_only`, ranges that have one value or none are left alone.
    pub fn narrow(&self, level: &Number, ranges: &mut [Domain], open_only: bool, stop: Stop) -> Result<(), Halt> {
        let program = self.program;
        let mut each = |allowed: &mut dyn FnMut(usize) -> Result<Domain, Halt>| {
            for (j, range) in ranges.iter_mut().enumerate() {
                if program.integer[j] && (range.is_open() || !open_only) {
                    *range = range.intersection(&allowed(j)?);
                }
            }
            Ok(())
        };
        match &self.source {
            Source::Formula(least) if least > level => each(&mut |_| Ok(Domain::empty())),
            Source::Formula(least) => each(&mut |j| {
                let start = program.domains[j].lower.as_ref().filter(|_| program.costs[j].is_positive());
                let upper = start.map(|start| start + ((level - least) / &program.costs[j]).floor());
                Ok(Domain { lower: None, upper })
            }),
            Source::Negated(negated) if negated.1.bound < -level => each(&mut |_| Ok(Domain::empty())),
            Source::Negated(negated) => {
                let mut projector =
                    Projector::new(&negated.0, &negated.1, Level::at_least(-level), Effort::Sharp, stop);
                each(&mut |j| projector.range(j))
            }
            Source::Slices => {
                let mut slice = Slice::new(program, &Domain { lower: None, upper: Some(level.clone()) });
                each(&mut |j| Ok(slice.extent(j, stop)?.integers()))
            }
        }
    }
}
