//! The program that is swept, with its solved relaxation.

use psa_model::Number;
use psa_projection::{Domain, Level, Program, Relaxation};

use crate::search::context::Context;

pub(crate) struct Root<'a> {
    pub program: &'a Program,
    pub relaxation: Relaxation,
    pub reduced_costs: Vec<f64>,
    pub context: Context<'a>,
    /// For each variable: those of a higher priority are branched on first.
    pub(super) priorities: Vec<u32>,
}

impl<'a> Root<'a> {
    /// The variables in `order` are branched on first, in that order.
    pub fn new(program: &'a Program, relaxation: Relaxation, order: &[usize], context: Context<'a>) -> Root<'a> {
        let mut priorities = vec![0; program.variables()];
        for (&j, priority) in order.iter().rev().zip(1..) {
            priorities[j] = priority;
        }
        Root { program, reduced_costs: relaxation.reduced_costs(), relaxation, context, priorities }
    }

    /// The ranges that reduced-cost fixing leaves at a level.
    pub fn ranges(&self, level: &Level) -> Vec<Domain> {
        self.relaxation.reduced_cost_fixing(self.program, level)
    }

    /// The integer nearest to a variable's value in the LP optimum.
    pub fn rounded(&self, j: usize) -> Number {
        Number::from_f64_exact(self.relaxation.point[j].round()).unwrap_or_default()
    }
}
