//! A node in floating point, and the rounding of its multipliers.

use fearless_simd::Simd;
use psa_model::{Model, Number, Row, Sense, Var, Variable};
use psa_projection::{Domain, LpStatus, NodeLp, Program, Relaxation};
use psa_simplex::engine::Kernel;
use psa_simplex::on_kernel;

use super::branching::Branching;
use super::rows::Rows;
use super::step::Step;
use super::tree::{Guide, Tree};
use crate::proof::{Proof, Verdict};
use crate::tuning::{LARGEST_BOUND, PIVOTS_AT_ONCE, PRECISIONS, RAY_SIZE, RELATIVE_MARGIN, STEP_MARGIN, TIE, TILT};
use crate::{Error, Limits};

/// The root's LP. Values of the objective are in the LP's scaling.
pub struct Relaxed {
    pub relaxation: Relaxation,
    /// What turns the LP's multiplier of each row into one of the proof's row.
    row_scales: Vec<f64>,
    /// An LP value under `level` closes a node, and the LP stops at `cutoff`. Both are minus infinity without an optimum.
    level: f64,
    cutoff: f64,
    /// Rounding each multiplier by 1 moves a bound by at most this much.
    spread: f64,
    /// The least weight of the objective under which rounding leaves each tilted variable's reduced cost its sign.
    least_weight: f64,
}

fn floats(domain: &Domain) -> (f64, f64) {
    let end = |end: &Option<Number>, none: f64| end.as_ref().map_or(none, Number::to_f64);
    (end(&domain.lower, f64::NEG_INFINITY), end(&domain.upper, f64::INFINITY))
}

impl Relaxed {
    /// `None` if floating point is of no use.
    pub fn new(proof: &Proof, rows: &Rows, limits: Limits) -> Result<Option<Relaxed>, Error> {
        let ends =
            proof.domains.iter().zip(&proof.integer).filter(|it| *it.1).flat_map(|it| <[f64; 2]>::from(floats(it.0)));
        if ends.filter(|end| end.is_finite()).any(|end| end.abs() > LARGEST_BOUND) {
            return Ok(None);
        }
        if Relaxation::bytes_to_solve(rows.count(), proof.domains.len(), rows.nonzeros()) > limits.memory {
            return Err(Error::TooLarge);
        }
        let tilted = Relaxed::with_tilt(proof, rows, TILT, limits)?;
        if tilted.is_some() { Ok(tilted) } else { Relaxed::with_tilt(proof, rows, 0.0, limits) }
    }

    fn with_tilt(proof: &Proof, rows: &Rows, share: f64, limits: Limits) -> Result<Option<Relaxed>, Error> {
        let (costs, level) = rows.objective();
        let tilt = share * costs.iter().map(|cost| cost.1.to_f64().abs()).fold(0.0, f64::max);
        let (mut model, mut shift) = (Model::default(), 0.0);
        model.set_sense(Sense::Maximize);
        // As continuous variables they keep the rows and the objective in the proof's scaling.
        for domain in &proof.domains {
            let mut variable = Variable::continuous("x");
            if let Some((side, end)) = domain.only_end() {
                variable.cost = -side.signed(Number::from_f64_exact(tilt).unwrap_or_default());
                shift += variable.cost.to_f64() * end.to_f64();
            }
            (variable.lower, variable.upper) = (domain.lower.clone(), domain.upper.clone());
            model.add_variable(variable);
        }
        costs.iter().for_each(|(j, cost)| model.variables_mut()[*j as usize].cost += cost);
        let (mut spread, mut column_sizes) = (0.0, vec![0.0; proof.domains.len()]);
        for (terms, [lower, upper]) in rows.for_lp() {
            for (j, a) in &terms {
                let (domain, size) = (&proof.domains[*j as usize], a.to_f64().abs());
                spread += size * domain.width().map_or(1.0, |width| width.to_f64());
                column_sizes[*j as usize] += if domain.only_end().is_some() { size } else { 0.0 };
            }
            let terms = terms.into_iter().map(|(j, a)| (Var::at(j as usize), a)).collect();
            model.add_row(Row::new(terms, lower, upper).named("r")).expect("the rows have the proof's variables");
        }
        let solved = Relaxation::solve(&Program::new(&model).0, None, Kernel::best(), limits.stop)?;
        let psa_projection::Relaxed::Bounded(relaxation) = solved else { return Ok(None) };
        let Some(scales) = &relaxation.floats else { return Ok(None) };

        let (unit, level) = (scales.objective_scale(), level.map_or(f64::NEG_INFINITY, |level| level.to_f64()));
        let margin = if rows.level().is_some() { STEP_MARGIN } else { RELATIVE_MARGIN * (1.0 + level.abs()) };
        Ok(Some(Relaxed {
            row_scales: scales.row_scales().iter().map(|scale| scale / unit).collect(),
            level: (level + shift) * unit,
            cutoff: (level + shift - margin.max(2.0 * TIE * level.abs())) * unit,
            spread: spread * unit,
            least_weight: if tilt > 0.0 { column_sizes.into_iter().fold(1.0, f64::max) / tilt } else { 1.0 },
            relaxation,
        }))
    }
}

pub struct FloatLp<'r, L> {
    lp: L,
    relaxed: &'r Relaxed,
    branching: Branching,
    /// Whether the LP has lost track of the bounds, and must start from the root's basis.
    is_lost: bool,
    /// The objective at the node that was split last, and the branch that was taken from there.
    parent: f64,
    arrival: Option<(usize, f64)>,
    duals: Vec<f64>,
    places: Vec<u32>,
}

impl<'r, L: NodeLp> FloatLp<'r, L> {
    pub fn new(lp: L, relaxed: &'r Relaxed) -> Self {
        let (variables, rows) = (relaxed.relaxation.point.len(), relaxed.row_scales.len());
        let (branching, duals, places) =
            (Branching::new(variables), vec![0.0; rows + 1], vec![0; variables + rows + 1]);
        FloatLp { lp, relaxed, branching, is_lost: true, parent: 0.0, arrival: None, duals, places }
    }

    fn follow(&mut self, proof: &Proof, time: usize) {
        if std::mem::take(&mut self.is_lost) {
            let (lower, upper): (Vec<f64>, Vec<f64>) = proof.domains.iter().map(floats).unzip();
            self.lp.rewind_within(&lower, &upper);
            return;
        }
        for j in proof.changed_since(time) {
            let (lower, upper) = floats(&proof.domains[j]);
            self.lp.set_bounds(j, lower, upper);
        }
        let count = self.lp.list_fixable(f64::INFINITY, &mut self.places);
        for place in self.places[..count].iter().rev().map(|&place| place as usize) {
            if self.lp.nonbasic(place) < proof.domains.len() {
                self.lp.forget_fixed(place);
            }
        }
    }

    /// Applies the LP's multipliers, times `factor` and rounded. The objective gets that factor too, unless they are a ray.
    fn apply(&self, tree: &mut Tree, factor: f64, is_ray: bool) -> Verdict {
        let whole = |value: f64| match value.abs() < 1e18 {
            true => Number::from(value.round() as i64),
            false => Number::from_f64_exact(value).unwrap_or_default(),
        };
        let factor = factor.max(if is_ray { 0.0 } else { 1.0 }).log2().ceil().exp2();
        let multipliers = self.duals.iter().zip(&self.relaxed.row_scales).map(|(y, scale)| whole(y * scale * factor));
        tree.rows.apply(tree.proof, multipliers, if is_ray { Number::ZERO } else { whole(factor) })
    }

    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, tree: &mut Tree) -> Result<Option<Step>, Error> {
        let Relaxed { level, cutoff, spread, least_weight, .. } = *self.relaxed;
        let mut status = LpStatus::Stalled;
        for _ in 0..4 + self.lp.rows() / 4 {
            status = self.lp.resolve(simd, cutoff, PIVOTS_AT_ONCE);
            if status != LpStatus::Stalled {
                break;
            }
            tree.proceed()?;
        }
        let value = if status == LpStatus::Optimal { self.lp.objective() } else { cutoff };
        if let Some((variable, distance)) = self.arrival.take() {
            self.branching.learn(variable, distance, self.parent - value);
        }
        self.lp.duals(&mut self.duals);
        let weight = (spread / (value - level).abs().max(TIE * level.abs())).max(least_weight);
        match status {
            LpStatus::Stalled => Ok(None),
            LpStatus::Infeasible => {
                let sizes = self.duals.iter().zip(&self.relaxed.row_scales).map(|(y, scale)| (y * scale).abs());
                let factor = RAY_SIZE / sizes.fold(0.0, f64::max);
                Ok(PRECISIONS.iter().find_map(|more| self.apply(tree, factor * more, true)).map(Step::Closed))
            }
            LpStatus::Optimal if value > level + TIE * level.abs() || level == f64::NEG_INFINITY => {
                let time = tree.proof.mark().time;
                if let Some(line) = tree.rows.level().and_then(|_| self.apply(tree, weight, false)) {
                    return Ok(Some(Step::Closed(line)));
                }
                self.follow(tree.proof, time);
                self.branching.choose(simd, &mut self.lp, cutoff, tree)
            }
            LpStatus::Optimal | LpStatus::Cutoff => {
                Ok(PRECISIONS.iter().find_map(|more| self.apply(tree, weight * more, false)).map(Step::Closed))
            }
        }
    }
}

impl<L: NodeLp> Guide for FloatLp<'_, L> {
    type Saved = (Option<L::Saved>, f64);

    fn visit(&mut self, tree: &mut Tree, time: usize) -> Result<Option<Step>, Error> {
        self.follow(tree.proof, time);
        let step = on_kernel!(self.relaxed.relaxation.simplex.kernel, simd => self.solve(simd, tree))?;
        self.is_lost = step.is_none();
        Ok(step)
    }

    fn save(&mut self) -> Self::Saved {
        self.parent = self.lp.objective();
        (if self.is_lost { None } else { self.lp.save() }, self.parent)
    }

    fn branched(&mut self, variable: usize, distance: f64) {
        self.arrival = (distance.abs() < 1.0).then_some((variable, distance));
    }

    fn restore(&mut self, (saved, objective): Self::Saved) {
        (self.is_lost, self.parent) = (saved.is_none(), objective);
        if let Some(saved) = saved {
            self.lp.restore(saved);
        }
    }

    fn discard(&mut self, (saved, _): Self::Saved) {
        if let Some(saved) = saved {
            self.lp.discard(saved);
        }
    }
}
