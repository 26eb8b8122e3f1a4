//! One run of the floating-point engine.

use crate::engine::{End, Kernel, Lp, Run, Scaling, Tableau};
use crate::exact::Basis;
use crate::exact::watch::{Stoppable, Stopped, Watch};

/// What the engine believes of its last basis.
pub(in crate::exact) enum Claim {
    /// It is optimal, and the variables have these values.
    Optimal(Vec<f64>),
    /// Nothing can bring this basic variable within its bounds.
    Infeasible(Option<usize>),
    Unbounded,
    /// Nothing: rounding error won, or the numbers were out of range.
    Failed,
}

impl Claim {
    /// The basic variable whose tableau row should prove infeasibility.
    pub fn suspect(&self) -> Option<usize> {
        if let Self::Infeasible(suspect) = self { *suspect } else { None }
    }
}

/// Where the engine ended.
pub(in crate::exact) struct Proposal {
    pub claim: Claim,
    pub basis: Basis,
}

/// Scales and solves `lp`, whose bounds must be in order and whose size within the limit.
pub(super) fn run(mut lp: Lp, start: Option<&Basis>, watch: &Watch) -> Stoppable<Proposal> {
    watch.poll()?;
    let (kernel, mut tableau) = (Kernel::best(), Tableau::default());
    let scaling = Scaling::of(kernel, &lp);
    scaling.apply(&mut lp);
    watch.poll()?;
    if !tableau.rebuild(kernel, &lp, start, watch.rule()) {
        return Err(Stopped);
    }
    let claim = match Run::new(&mut tableau, kernel, &lp, watch.rule()).optimise() {
        End::Optimal => {
            let mut values = vec![0.0; lp.variables()];
            tableau.point(&mut values);
            values.iter_mut().enumerate().for_each(|(j, value)| *value *= scaling.unit(j));
            Claim::Optimal(values)
        }
        End::Infeasible(multipliers) => Claim::Infeasible(suspect(&lp, &tableau, &multipliers)),
        End::Unbounded(_) => Claim::Unbounded,
        End::Stopped => return Err(Stopped),
        _ => Claim::Failed,
    };
    Ok(Proposal { claim, basis: tableau.basis() })
}

/// The basic variable whose tableau row `multipliers` make: the only basic one that does not cancel in that sum.
fn suspect(lp: &Lp, tableau: &Tableau, multipliers: &[f64]) -> Option<usize> {
    let mut sum = vec![0.0; lp.variables()];
    lp.rows.iter().zip(multipliers).for_each(|(row, y)| row.for_each(|j, a| sum[j] += y * a));
    sum.extend(multipliers);
    (0..tableau.rows()).map(|r| tableau.basic(r)).max_by(|&a, &b| sum[a].abs().total_cmp(&sum[b].abs()))
}
