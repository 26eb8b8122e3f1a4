//! The program that is swept, with its solved relaxation.

use std::sync::{Arc, OnceLock};

use psa_model::Number;
use psa_projection::{Domain, Level, Network, Program, Relaxation, is_sparse_shape};

use super::tighten::tightened;
use crate::search::context::{Context, Technique};
use crate::search::state::Priorities;

/// The priority of an implied integer, and of any other variable that has no place in an order.
pub(crate) const IMPLIED: u32 = 0;
const USUAL: u32 = 1;

pub(crate) struct Root<'a> {
    pub program: &'a Program,
    pub relaxation: Relaxation,
    pub reduced_costs: Vec<f64>,
    pub context: Context<'a>,
    pub is_sparse: bool,
    /// For each variable: those of a higher priority are branched on first.
    pub(super) priorities: Vec<u32>,
    network: OnceLock<Option<Arc<Network>>>,
}

/// Whether the techniques for sparse models suit a program.
pub(crate) fn is_sparse(program: &Program, context: Context) -> bool {
    context.techniques().is_eager || is_sparse_shape(program.rows().len(), program.variables(), program.nonzeros())
}

impl<'a> Root<'a> {
    pub fn new(program: &'a Program, relaxation: Relaxation, given: &Priorities, context: Context<'a>) -> Root<'a> {
        let mut priorities = vec![USUAL; program.variables()];
        given.implied.iter().for_each(|&j| priorities[j] = IMPLIED);
        for (&j, priority) in given.order.iter().rev().zip(USUAL + 1..) {
            priorities[j] = priority;
        }
        let (reduced_costs, is_sparse) = (relaxation.reduced_costs(), is_sparse(program, context));
        Root { program, reduced_costs, relaxation, context, is_sparse, priorities, network: OnceLock::new() }
    }

    /// Whether a technique for sparse models is used on this program.
    pub fn uses(&self, technique: Technique) -> bool {
        self.is_sparse && self.context.techniques().has(technique)
    }

    /// Whether a variable is an integer that does not just follow from the others.
    pub fn is_decision(&self, j: usize) -> bool {
        self.program.integer()[j] && self.priorities[j] != IMPLIED
    }

    /// The rows as propagation reads them, unless floats cannot hold them.
    pub fn network(&self) -> Option<&Arc<Network>> {
        self.network.get_or_init(|| Network::new(self.program, &self.relaxation).map(Arc::new)).as_ref()
    }

    /// The ranges that reduced-cost fixing leaves at a level.
    pub fn ranges(&self, level: &Level) -> Vec<Domain> {
        self.relaxation.reduced_cost_fixing(self.program, level)
    }

    /// The same after propagation, where that is used. `None` if they are proven to hold no point at the level.
    pub fn tight_ranges(&self, level: &Level) -> Option<Vec<Domain>> {
        let ranges = Some(self.ranges(level)).filter(|ranges| !ranges.iter().any(Domain::is_empty))?;
        if self.uses(Technique::Propagation) { tightened(self, &ranges, level) } else { Some(ranges) }
    }

    /// The integer nearest to a variable's value in the LP optimum.
    pub fn rounded(&self, j: usize) -> Number {
        Number::from_f64_exact(self.relaxation.point[j].round()).unwrap_or_default()
    }
}
