//! The paper's Algorithms 3 and 4, one level at a time, with the choices of its section 5.2.
//!
//! It differs from the paper in three ways, and none changes what is found. A candidate is checked as soon as it is
//! made, so that a level with very many ends at the first hit. The two ends of a general integer's range are found by
//! bisection. And the sweep steps over the levels at which every range would come out as it just did, of which there
//! may be 10^15.

mod step;

use psa_model::{Number, Var};
use psa_projection::{Domain, Effort, Halt, Level, LowerProjections, Program, Projector, Relaxation, Relaxed};

use crate::search::context::{Context, Prune};
pub use step::{Range, Step};

/// Algorithm 3, on a program that is bounded at each level or above, from the highest level that is not refuted down to
/// `lowest` or to the end. `tell` hears each step.
pub(crate) fn sweep(
    program: &Program,
    context: Context,
    lowest: Option<&Level>,
    tell: &mut dyn FnMut(Step),
) -> Result<(), Halt> {
    let bottom = match Relaxation::solve(&program.negated(), None, context.kernel(), &|| context.poll(None).is_err())? {
        Relaxed::Bounded(negated) => Some(-negated.bound),
        Relaxed::Unbounded => None,
        Relaxed::Infeasible => return Ok(()),
    };
    let bottom = bottom.max(lowest.map(|lowest| lowest.value.clone()));
    while !context.is_closed() {
        let level = context.refuted().expect("the root's bound is known").value - Number::ONE;
        if bottom.as_ref().is_some_and(|bottom| level < *bottom) {
            break;
        }
        tell(Step::Level(context.in_model(&level)));
        let mut inspection = Inspection { program, context, level: level.clone(), best_excluded: None, tell };
        inspection.inspect_level()?;
        let Some(best_excluded) = inspection.best_excluded else { return Ok(()) };
        context.refute(program.level_above(&best_excluded).min(Level::at_least(level)));
    }
    Ok(())
}

struct Inspection<'a> {
    program: &'a Program,
    context: Context<'a>,
    level: Number,
    /// No point under the level that was not a candidate is worth more. `None` if there is no such point.
    best_excluded: Option<Number>,
    tell: &'a mut dyn FnMut(Step),
}

/// The members of L that one split made: `partial` with each value of `range` for `variable`.
struct Siblings {
    partial: Vec<Domain>,
    variable: usize,
    range: Domain,
}

impl Inspection<'_> {
    /// Algorithm 4. A partial candidate is a domain for each variable: a single value, or still the program's own.
    fn inspect_level(&mut self) -> Result<(), Halt> {
        let mut list: Vec<Siblings> = Vec::new();
        let mut partial = self.program.domains().to_vec();
        let mut first = true;
        loop {
            // 1. Inspection.
            let ranges = self.ranges(&partial)?;
            if ranges.is_none() {
                (self.tell)(Step::OutOfReach);
            }
            if std::mem::take(&mut first) {
                let active = ranges.iter().flatten().filter(|range| range.1.is_open()).count();
                self.context.announce("paper", &Level::at_least(&self.level), active);
            }
            if let Some(ranges) = ranges.filter(|ranges| ranges.iter().all(|range| !range.1.is_empty())) {
                if ranges.iter().all(|range| !range.1.is_open()) {
                    ranges.into_iter().for_each(|(j, range)| partial[j] = range);
                    self.check(&partial)?;
                } else if ranges.iter().any(|range| !range.1.is_open()) {
                    ranges.into_iter().filter(|range| !range.1.is_open()).for_each(|(j, range)| partial[j] = range);
                    continue;
                } else if let Some((variable, range)) =
                    ranges.into_iter().max_by_key(|(j, _)| &self.program.costs()[*j])
                {
                    (self.tell)(Step::Split(Var::at(variable)));
                    list.push(Siblings { partial, variable, range });
                }
            } else {
                self.context.evidence().pruned(Prune::Projection, 1);
            }

            // 2. Update: last in, first out.
            list.pop_if(|siblings| siblings.range.is_empty());
            let Some(siblings) = list.last_mut().filter(|_| !self.context.is_closed()) else { return Ok(()) };
            let value = siblings.range.upper.take().expect("the level is bounded");
            partial = siblings.partial.clone();
            partial[siblings.variable] = Domain::only(&value);
            siblings.range.upper = Some(&value - Number::ONE);
            (self.tell)(Step::Branch(Var::at(siblings.variable), value));
            self.context.evidence().branched(1);
            list.pop_if(|siblings| siblings.range.is_empty());
        }
    }

    /// The ranges of the active variables in the reduced problem, or `None` if it cannot reach the level at all.
    fn ranges(&mut self, partial: &[Domain]) -> Result<Option<Vec<(usize, Domain)>>, Halt> {
        self.context.poll(None)?;
        let Some(reduced) = self.program.reduce(partial) else { return Ok(None) };
        let (problem, lifting, context) = (&reduced.program, &reduced.lifting, self.context);
        if problem.variables() == 0 {
            return Ok(Some(Vec::new()));
        }
        let (kernel, stop) = (context.kernel(), || context.poll(None).is_err());
        let Relaxed::Bounded(relaxation) = Relaxation::solve(problem, None, kernel, &stop)? else { return Ok(None) };
        if relaxation.bound < self.level {
            self.best_excluded = self.best_excluded.take().max(Some(relaxation.bound));
            return Ok(None);
        }
        let mut upper = Projector::new(problem, &relaxation, Level::at_least(&self.level), Effort::Sharp, &stop);
        let mut ranges = (0..problem.variables()).map(|j| upper.range(j)).collect::<Result<Vec<_>, _>>()?;
        self.best_excluded = self.best_excluded.take().max(upper.best_excluded());
        LowerProjections::new(problem, kernel, &stop)?.narrow(&self.level, &mut ranges, false, &stop)?;

        let unshifted = |(range, &j): (Domain, &usize)| {
            let add = |end: Option<Number>| end.map(|end| end + &lifting.origin()[j]);
            (j, Domain { lower: add(range.lower), upper: add(range.upper) })
        };
        let ranges: Vec<_> = ranges.into_iter().zip(lifting.variables()).map(unshifted).collect();
        (self.tell)(Step::Ranges(ranges.iter().map(|(j, range)| (Var::at(*j), Range::new(range.clone()))).collect()));
        Ok(Some(ranges))
    }

    /// Step 1.2 of Algorithm 3.
    fn check(&mut self, candidate: &[Domain]) -> Result<(), Halt> {
        let point: Vec<Number> = candidate.iter().filter_map(Domain::single).cloned().collect();
        (self.tell)(Step::Candidate(point.clone()));
        if self.program.is_feasible(&point) { self.context.offer(point) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests;
