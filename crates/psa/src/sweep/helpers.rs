//! What runs beside the windows, on a share of their work.

use psa_projection::Halt;

use super::neighbourhood::Neighbourhoods;
use super::rounding::offer_rounded_optimum;
use crate::Method;
use crate::pareto::Pareto;
use crate::portable::Notes;
use crate::split::PseudoCosts;
use crate::window::Root;

/// The work of the Pareto list, for each unit of the windows'. Where it applies it nearly always ends first.
const PARETO_SHARE: f64 = 4.0;

/// A proof that is expected to take this many time limits will not end, so the incumbent is what matters.
const OUT_OF_REACH: f64 = 100.0;

pub(crate) struct Helpers<'a> {
    root: &'a Root<'a>,
    neighbourhoods: Neighbourhoods<'a>,
    /// Made at the first turn, since most sweeps end before it.
    pareto: Option<Option<Pareto>>,
    /// What `split` has learnt so far.
    pub costs: PseudoCosts,
    /// All the work of the windows.
    windows: f64,
    /// Whether the time limit will come long before the proof ends.
    pub out_of_reach: bool,
}

impl<'a> Helpers<'a> {
    /// Helpers of different ranks search in different places.
    pub fn new(root: &'a Root<'a>, notes: &Notes, rank: usize) -> Helpers<'a> {
        let costs = PseudoCosts::from_notes(root.program.variables() + 1, &notes.pseudo_costs);
        Helpers {
            root,
            neighbourhoods: Neighbourhoods::new(root, notes, rank),
            pareto: None,
            costs,
            windows: 0.0,
            out_of_reach: false,
        }
    }

    pub fn write(&mut self, notes: &mut Notes) {
        notes.write(self.neighbourhoods.figures());
        (notes.pseudo_costs, notes.centre) = (self.costs.to_notes(), self.root.ledger.best_point());
    }

    /// Notes how much work the sweep expects to need in all. With checkpoints, the proof goes on after the limit.
    pub fn expect(&mut self, work: f64) {
        let control = self.root.ledger.control();
        let limit = control.settings.time_limit.filter(|_| !control.saves());
        self.out_of_reach = limit.is_some_and(|limit| work > OUT_OF_REACH * limit.as_nanos() as f64);
    }

    /// Gives each helper its share of `work` more in the windows.
    pub fn take_turn(&mut self, work: f64) -> Result<(), Halt> {
        let (program, ledger) = (self.root.program, self.root.ledger);
        let settings = ledger.control().settings;
        if self.windows == 0.0 {
            offer_rounded_optimum(self.root)?;
        }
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
        self.neighbourhoods.search(work, self.out_of_reach, &self.costs)
    }
}
