//! What runs beside the windows, on a share of their work.

use psa_projection::Halt;

use super::neighbourhood::Neighbourhoods;
use crate::Method;
use crate::pareto::Pareto;
use crate::split::PseudoCosts;
use crate::window::Root;

/// The work of the Pareto list, for each unit of the windows'. Where it applies it nearly always ends first.
const PARETO_SHARE: f64 = 4.0;

pub(super) struct Helpers<'a> {
    root: &'a Root<'a>,
    neighbourhoods: Neighbourhoods<'a>,
    /// Made at the first turn, since most sweeps end before it.
    pareto: Option<Option<Pareto>>,
    /// What `split` has learnt so far.
    pub costs: PseudoCosts,
    /// All the work of the windows.
    windows: f64,
}

impl<'a> Helpers<'a> {
    pub fn new(root: &'a Root<'a>) -> Helpers<'a> {
        let costs = PseudoCosts::new(root.program.variables() + 1);
        Helpers { root, neighbourhoods: Neighbourhoods::new(root), pareto: None, costs, windows: 0.0 }
    }

    /// Gives each helper its share of `work` more in the windows.
    pub fn take_turn(&mut self, work: f64) -> Result<(), Halt> {
        let (program, ledger) = (self.root.program, self.root.ledger);
        let settings = ledger.control().settings;
        self.windows += work;
        // Dominance forgets points, so it cannot serve the K best.
        let wanted = settings.method == Method::Auto && settings.best == 1;
        let pareto = self.pareto.get_or_insert_with(|| if wanted { Pareto::new(program) } else { None });
        if let Some(list) = pareto {
            if list.advance(PARETO_SHARE * self.windows, ledger)? {
                return Ok(());
            }
            *pareto = None;
        }
        self.neighbourhoods.search(self.windows, &self.costs)
    }
}
