//! The wide path: a split wholly in rationals, for numbers that floats cannot hold.

use psa_model::Number;
use psa_projection::{Domain, ExactLp, Halt};

use super::role::Role;
use super::settle::{Verdict, settle};
use crate::search::context::{Prune, work};
use crate::search::state::Subproblem;
use crate::search::window::Window;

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

    /// A subproblem has no field for a depth, so its weight carries it, as 2^-depth.
    pub fn subproblems(&self, window: &Window) -> Vec<Subproblem> {
        let subproblem = |(domains, depth): &(Vec<Domain>, usize)| {
            let changed = (0..domains.len()).filter(|&j| domains[j] != window.program.domains()[j]);
            let path = changed.filter_map(|j| domains[j].ends().map(|(lower, upper)| window.export(j, lower, upper)));
            Subproblem::at_end_of(path.collect(), (-(*depth as f64)).exp2().max(f64::MIN_POSITIVE))
        };
        self.nodes.iter().map(subproblem).collect()
    }

    pub fn replace(&mut self, window: &Window, subproblems: &[Subproblem]) {
        let node = |subproblem: &Subproblem| {
            let mut domains = window.program.domains().to_vec();
            for (j, lower, upper) in subproblem.bounds().filter_map(|bound| window.import(bound)) {
                domains[j] = Domain::between(lower, upper);
            }
            (domains, -subproblem.weight.max(f64::MIN_POSITIVE).log2() as usize)
        };
        self.nodes = subproblems.iter().map(node).collect();
    }

    pub fn run(&mut self, window: &Window, work_limit: f64, role: Role) -> Result<f64, Halt> {
        let (context, mut spent) = (window.context, 0.0);
        let (mut evidence, pauses) = (role.evidence(context), role == Role::Proof);
        while spent < work_limit && !context.is_closed() && !(pauses && spent > 0.0 && context.wants_pause()) {
            context.poll(None)?;
            context.require(self.nodes.len() * window.program.variables() * size_of::<Domain>())?;
            let Some((domains, depth)) = self.nodes.last() else { break };
            domains.iter().enumerate().for_each(|(j, domain)| self.lp.set_domain(j, domain));
            spent += work::exact_lp(&window.program);
            let verdict = settle(window, &mut self.lp, domains, None, *depth)?;
            if let (Some((mut down, depth)), Verdict::Split { variable, at, .. }) = (self.nodes.pop(), verdict) {
                let mut up = down.clone();
                up[variable].lower = Some(&at + Number::ONE);
                down[variable].upper = Some(at);
                self.nodes.extend([(up, depth + 1), (down, depth + 1)]);
                evidence.branched(2);
            } else {
                evidence.pruned(Prune::ExactLp, 1);
            }
            evidence.flush();
        }
        Ok(spent)
    }
}
