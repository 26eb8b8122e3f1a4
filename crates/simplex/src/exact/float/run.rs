//! One run of the floating-point engine.

use crate::engine::{End, Kernel, Lp, Revised, Run, Scaling, Storage, Tableau};
use crate::exact::watch::{Stoppable, Stopped, Watch};
use crate::exact::{Basis, Status};

/// What the engine believes of its last basis.
pub(in crate::exact) enum Claim {
    /// It is optimal, and the variables have these values.
    Optimal(Vec<f64>),
    /// Nothing can bring this basic variable within its bounds.
    Infeasible(Option<usize>),
    /// Nothing ends the improving move of this nonbasic variable.
    Unbounded(Option<usize>),
    /// Nothing: rounding error won, or the numbers were out of range.
    Failed,
}

impl Claim {
    /// The basic variable whose tableau row should prove infeasibility, or the nonbasic one whose column should be a ray.
    pub fn suspect(&self) -> Option<usize> {
        if let Self::Infeasible(suspect) | Self::Unbounded(suspect) = self { *suspect } else { None }
    }
}

/// Where the engine ended.
pub(in crate::exact) struct Proposal {
    pub claim: Claim,
    pub basis: Basis,
}

/// Scales and solves `lp`, whose bounds must be in order.
pub(super) fn run(lp: Lp, start: Option<&Basis>, watch: &Watch) -> Stoppable<Proposal> {
    watch.poll()?;
    if Storage::Best.is_sparse_for(&lp) { run_revised(&lp, start, watch) } else { run_tableau(lp, start, watch) }
}

fn run_revised(lp: &Lp, start: Option<&Basis>, watch: &Watch) -> Stoppable<Proposal> {
    let mut revised = Revised::new(Kernel::best(), lp, start);
    let claim = match revised.optimise(f64::NEG_INFINITY, u64::MAX, watch.rule()) {
        End::Optimal => Claim::Optimal((0..lp.variables()).map(|j| revised.value(j)).collect()),
        End::Infeasible(y) => Claim::Infeasible(suspect(lp, (0..lp.rows()).map(|place| revised.basic(place)), &y)),
        End::Unbounded(ray) => Claim::Unbounded(mover(lp, &revised.basis(), &ray)),
        End::Stopped => return Err(Stopped),
        _ => Claim::Failed,
    };
    Ok(Proposal { claim, basis: revised.basis() })
}

fn run_tableau(mut lp: Lp, start: Option<&Basis>, watch: &Watch) -> Stoppable<Proposal> {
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
        End::Infeasible(y) => Claim::Infeasible(suspect(&lp, (0..tableau.rows()).map(|r| tableau.basic(r)), &y)),
        End::Unbounded(ray) => Claim::Unbounded(mover(&lp, &tableau.basis(), &ray)),
        End::Stopped => return Err(Stopped),
        _ => Claim::Failed,
    };
    Ok(Proposal { claim, basis: tableau.basis() })
}

/// The basic variable whose tableau row `multipliers` make: the only basic one that does not cancel in that sum.
fn suspect(lp: &Lp, basic: impl Iterator<Item = usize>, multipliers: &[f64]) -> Option<usize> {
    let mut sum = vec![0.0; lp.variables()];
    lp.rows.iter().zip(multipliers).for_each(|(row, y)| row.for_each(|j, a| sum[j] += y * a));
    sum.extend(multipliers);
    basic.max_by(|&a, &b| sum[a].abs().total_cmp(&sum[b].abs()))
}

/// The variable whose column of the tableau `ray` is: the only nonbasic one that moves along it.
fn mover(lp: &Lp, basis: &Basis, ray: &[f64]) -> Option<usize> {
    let rate = |i: usize| {
        let mut sum = 0.0;
        lp.rows[i].for_each(|j, a| sum += a * ray[j]);
        sum.abs()
    };
    (0..lp.variables()).find(|&j| basis.variables[j] != Status::Basic && ray[j] != 0.0).or_else(|| {
        let rates = (0..lp.rows()).filter(|&i| basis.rows[i] != Status::Basic).map(|i| (rate(i), i));
        rates.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, i)| lp.variables() + i)
    })
}
