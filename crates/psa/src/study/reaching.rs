//! Exact ranges "at this level or above", without two full-size LPs for each variable.
//!
//! Proven bounds narrow each range from outside. An end is then confirmed by a *witness*: an exact point of the
//! relaxation that reaches the level with the variable at that end or beyond. The points that reach the level are a
//! convex set, so two witnesses confirm all between them. Most are found in a *core*: the reduced problem in which only
//! the variables of least reduced cost may leave the LP optimum. Whatever has no witness is settled by a [`Slice`].

use psa_model::Number;
use psa_projection::{
    Domain, Effort, ExactLp, Halt, Level, Program, Projector, Relaxation, Relaxed, Settled, Slice, Stop,
};

use crate::search::context::Control;

/// The first core has this many variables for each row, and one row more. A larger one is slower, and misses less.
const CORE_PER_ROW: usize = 8;
/// Each core is this many times the last: fewer rounds against larger LPs.
const CORE_GROWTH: usize = 8;
/// So many variables share one reduced problem, which costs a pass over the program to make but is longer for each.
const BATCH: usize = 32;

/// Keeps of each range exactly the values whose upper projection reaches the level.
pub(super) fn narrow(program: &Program, level: &Number, ranges: &mut [Domain], control: &Control) -> Result<(), Halt> {
    let stop = || control.stopped();
    let mut doubtful: Vec<usize> = (0..ranges.len()).filter(|&j| !ranges[j].is_empty()).collect();
    if doubtful.is_empty() {
        return Ok(());
    }
    let relaxed = Relaxation::solve(program, None, control.options.kernel, &stop)?;
    let root = if let Relaxed::Bounded(root) = &relaxed { Some(root) } else { None };
    match (ExactLp::new(program).solve(root.map(|root| &root.basis), &stop)?, root) {
        (Settled::Optimal(top), Some(root)) if top.value >= *level => {
            doubtful = Witnesses::new(program, root, level, top.point, &stop).settle(ranges, doubtful)?;
        }
        (Settled::Optimal(top), None) if top.value >= *level => {}
        (Settled::Unbounded, _) => {}
        (Settled::Optimal(_) | Settled::Infeasible, _) => {
            ranges.fill(Domain::empty());
            return Ok(());
        }
    }
    let mut slice = None;
    for j in doubtful {
        control.proceed()?;
        let above = || Slice::new(program, &Domain { lower: Some(level.clone()), upper: None });
        let extent = slice.get_or_insert_with(above).extent(j, &stop)?;
        ranges[j] = ranges[j].intersection(&if program.integer()[j] { extent.integers() } else { extent });
    }
    Ok(())
}

struct Witnesses<'a> {
    program: &'a Program,
    root: &'a Relaxation,
    level: &'a Number,
    stop: Stop<'a>,
    /// The exact LP optimum, which reaches the level.
    optimum: Vec<Number>,
    /// The least and the greatest value that each variable is known to reach the level with.
    seen: Vec<[Number; 2]>,
    /// The variables, by rising size of reduced cost.
    order: Vec<usize>,
}

impl<'a> Witnesses<'a> {
    fn new(
        program: &'a Program,
        root: &'a Relaxation,
        level: &'a Number,
        optimum: Vec<Number>,
        stop: Stop<'a>,
    ) -> Self {
        let (costs, mut order) = (root.reduced_costs(), Vec::from_iter(0..program.variables()));
        order.sort_by(|&a, &b| costs[a].abs().total_cmp(&costs[b].abs()));
        let seen = optimum.iter().map(|value| [value.clone(), value.clone()]).collect();
        Witnesses { program, root, level, stop, optimum, seen, order }
    }

    /// Narrows the ranges of the `doubtful` variables, and returns those that may still be too wide.
    fn settle(mut self, ranges: &mut [Domain], mut doubtful: Vec<usize>) -> Result<Vec<usize>, Halt> {
        let (program, level) = (self.program, Level::at_least(self.level));
        for (range, first) in ranges.iter_mut().zip(self.root.reduced_cost_fixing(program, &level)) {
            *range = range.intersection(&first);
        }
        let mut core = CORE_PER_ROW * (program.rows().len() + 1);
        self.confirm(ranges, &mut doubtful, core)?;

        let mut projector = Projector::new(program, self.root, level, Effort::Sharp, self.stop);
        for &j in doubtful.iter().filter(|&&j| program.integer()[j]) {
            if ranges[j].ends().is_some() {
                ranges[j] = ranges[j].intersection(&projector.range(j)?);
            }
        }
        loop {
            self.confirm(ranges, &mut doubtful, core)?;
            if core >= program.variables() {
                return Ok(doubtful);
            }
            core *= CORE_GROWTH;
        }
    }

    /// Looks for witnesses in a core of this size, and drops from `doubtful` the variables that have both of theirs.
    fn confirm(&mut self, ranges: &[Domain], doubtful: &mut Vec<usize>, core: usize) -> Result<(), Halt> {
        for up in [false, true] {
            let unseen = |&j: &usize| {
                let end = if up { &ranges[j].upper } else { &ranges[j].lower }.as_ref()?;
                let beyond = if up { *end > self.seen[j][1] } else { *end < self.seen[j][0] };
                (beyond && !ranges[j].is_empty()).then(|| (j, end.clone()))
            };
            let targets: Vec<(usize, Number)> = doubtful.iter().filter_map(unseen).collect();
            targets.chunks(BATCH).try_for_each(|batch| self.look(batch, core))?;
        }
        doubtful.retain(|&j| {
            let [least, greatest] = &self.seen[j];
            !ranges[j].is_empty() && ranges[j].ends().is_none_or(|(lower, upper)| lower < least || upper > greatest)
        });
        Ok(())
    }

    /// Tries to reach the level with each variable at its target value: all at once, and failing that one by one.
    fn look(&mut self, targets: &[(usize, Number)], core: usize) -> Result<(), Halt> {
        let mut domains: Vec<Domain> = self.optimum.iter().map(Domain::only).collect();
        for &j in self.order.iter().take(core).chain(targets.iter().map(|target| &target.0)) {
            domains[j] = self.program.domains()[j].clone();
        }
        let reduced = self.program.reduce(&domains).expect("the optimum is within these domains");
        let (lifting, mut lp) = (&reduced.lifting, ExactLp::new(&reduced.program));
        let start = lifting.restrict(&self.root.basis);
        let place = |j: &usize| lifting.variables().binary_search(j).expect("it has the optimum's value and another");
        let mut try_for = |group: &[(usize, Number)]| {
            if (self.stop)() {
                return Err(Halt::Stopped);
            }
            group.iter().for_each(|(j, end)| lp.set_domain(place(j), &Domain::only(&(end - &lifting.origin()[*j]))));
            let reached =
                matches!(lp.solve(Some(&start), self.stop)?, Settled::Optimal(top) if top.value >= *self.level);
            for (j, end) in group {
                lp.set_domain(place(j), &reduced.program.domains()[place(j)]);
                let seen = &mut self.seen[*j];
                if reached {
                    seen[usize::from(*end > seen[1])] = end.clone();
                }
            }
            Ok(reached)
        };
        if !try_for(targets)? && targets.len() > 1 {
            targets.chunks(1).try_for_each(|single| try_for(single).map(drop))?;
        }
        Ok(())
    }
}
