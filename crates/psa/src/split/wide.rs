//! The wide path: a split wholly in rationals, for numbers that floats cannot hold.

use psa_model::Number;
use psa_projection::{Domain, ExactLp, Halt};

use super::settle::{Verdict, settle};
use crate::portable::{Bound, Unit};
use crate::window::Window;
use crate::work;

pub(super) struct Wide {
    lp: ExactLp,
    /// The open nodes, each with its depth.
    nodes: Vec<(Vec<Domain>, usize)>,
}

impl Wide {
    pub fn new(window: &Window) -> Wide {
        Wide { lp: ExactLp::new(&window.program), nodes: vec![(window.program.domains().to_vec(), 0)] }
    }

    pub fn is_done(&self) -> bool {
        self.nodes.is_empty()
    }

    /// A node's weight stands for its depth.
    pub fn units(&self, window: &Window) -> Vec<Unit<Bound>> {
        let unit = |(domains, depth): &(Vec<Domain>, usize)| {
            let changed = (0..domains.len()).filter(|&j| domains[j] != window.program.domains()[j]);
            let path = changed.filter_map(|j| domains[j].ends().map(|(lower, upper)| window.export(j, lower, upper)));
            Unit::at_end_of(path.collect(), (-(*depth as f64)).exp2().max(f64::MIN_POSITIVE))
        };
        self.nodes.iter().map(unit).collect()
    }

    pub fn replace(&mut self, window: &Window, units: &[Unit<Bound>]) {
        let node = |unit: &Unit<Bound>| {
            let mut domains = window.program.domains().to_vec();
            for (j, lower, upper) in unit.bounds().filter_map(|bound| window.import(bound)) {
                domains[j] = Domain::between(lower, upper);
            }
            (domains, -unit.weight.max(f64::MIN_POSITIVE).log2() as usize)
        };
        self.nodes = units.iter().map(node).collect();
    }

    /// The window's `main` search pauses when asked.
    pub fn run(&mut self, window: &Window, budget: f64, main: bool) -> Result<f64, Halt> {
        let (ledger, mut spent) = (window.root.ledger, 0.0);
        while spent < budget && !ledger.is_closed() && !(main && spent > 0.0 && ledger.control().wants_pause()) {
            ledger.poll(None)?;
            ledger.control().require(self.nodes.len() * window.program.variables() * size_of::<Domain>())?;
            let Some((domains, depth)) = self.nodes.last() else { break };
            domains.iter().enumerate().for_each(|(j, domain)| self.lp.set_domain(j, domain));
            spent += work::exact_lp(&window.program);
            let verdict = settle(window, &mut self.lp, domains, None, *depth)?;
            if let (Some((mut down, depth)), Verdict::Split { variable, at }) = (self.nodes.pop(), verdict) {
                let mut up = down.clone();
                up[variable].lower = Some(&at + Number::ONE);
                down[variable].upper = Some(at);
                self.nodes.extend([(up, depth + 1), (down, depth + 1)]);
            }
        }
        Ok(spent)
    }
}
