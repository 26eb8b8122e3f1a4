//! The wide path: a split wholly in rationals, for numbers that floats cannot hold.

use psa_model::Number;
use psa_projection::{Domain, ExactLp, Halt};

use super::settle::{Verdict, settle};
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

    pub fn run(&mut self, window: &Window, budget: f64) -> Result<f64, Halt> {
        let (ledger, mut spent) = (window.root.ledger, 0.0);
        while spent < budget && !ledger.is_closed() {
            ledger.poll(None)?;
            ledger.control().require(self.nodes.len() * window.program.variables() * size_of::<Domain>())?;
            let Some((mut down, depth)) = self.nodes.pop() else { break };
            down.iter().enumerate().for_each(|(j, domain)| self.lp.set_domain(j, domain));
            spent += work::exact_lp(&window.program);
            if let Verdict::Split { variable, at } = settle(window, &mut self.lp, &down, None, depth)? {
                let mut up = down.clone();
                up[variable].lower = Some(&at + Number::ONE);
                down[variable].upper = Some(at);
                self.nodes.extend([(up, depth + 1), (down, depth + 1)]);
            }
        }
        Ok(spent)
    }
}
