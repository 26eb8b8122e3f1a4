//! The paper's Algorithms 3 and 4, one level at a time, with the choices of its section 5.2.
//!
//! Two things are added, and neither changes what is found. A candidate is checked as soon as it is made, so that a
//! level with very many ends at the first hit. And the sweep steps over the levels at which every range would come out
//! as it just did, of which there may be 10^15.

use psa_model::Number;
use psa_projection::{Domain, Effort, Halt, Level, LowerProjections, Program, Projector, Relaxation, Relaxed};

use crate::Method;
use crate::window::Ledger;

/// One thing that the algorithm does.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Event {
    Level(Number),
    /// The range of each active variable in a reduced problem.
    Ranges(Vec<(usize, Domain)>),
    /// A reduced problem cannot reach the level at all.
    OutOfReach,
    Split(usize),
    /// A partial candidate is taken from the list L: the variable that was split, and its value.
    Resume(usize, Number),
    Candidate(Vec<Number>),
}

/// Algorithm 3, on a program that is bounded at each level or above. The ledger holds the top level and the incumbent.
pub(crate) fn sweep(program: &Program, ledger: &Ledger, trace: &mut dyn FnMut(Event)) -> Result<(), Halt> {
    let (kernel, stop) = (ledger.control().settings.kernel, || ledger.poll(None).is_err());
    let bottom = match Relaxation::solve(&program.negated(), None, kernel, &stop)? {
        Relaxed::Bounded(negated) => Some(-negated.bound),
        Relaxed::Unbounded => None,
        Relaxed::Infeasible => return Ok(()),
    };
    while !ledger.is_closed() {
        let level = ledger.refuted().expect("the root's bound is known").value - Number::ONE;
        if bottom.as_ref().is_some_and(|bottom| level < *bottom) {
            break;
        }
        trace(Event::Level(level.clone()));
        let mut inspection = Inspection { program, ledger, level: level.clone(), best_excluded: None, trace };
        inspection.inspect_level()?;
        let Some(best_excluded) = inspection.best_excluded else { return Ok(()) };
        ledger.refute(program.level_above(&best_excluded).min(Level::at_least(level)));
    }
    Ok(())
}

struct Inspection<'a> {
    program: &'a Program,
    ledger: &'a Ledger<'a>,
    level: Number,
    /// No point under the level that was not a candidate is worth more. `None` if there is no such point.
    best_excluded: Option<Number>,
    trace: &'a mut dyn FnMut(Event),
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
                (self.trace)(Event::OutOfReach);
            }
            if std::mem::take(&mut first) {
                let active = ranges.iter().flatten().filter(|range| range.1.is_open()).count();
                self.ledger.announce(Method::Paper, &Level::at_least(&self.level), active);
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
                    (self.trace)(Event::Split(variable));
                    list.push(Siblings { partial, variable, range });
                }
            }

            // 2. Update: last in, first out.
            list.pop_if(|siblings| siblings.range.is_empty());
            let Some(siblings) = list.last_mut().filter(|_| !self.ledger.is_closed()) else { return Ok(()) };
            let value = siblings.range.upper.take().expect("the level is bounded");
            partial = siblings.partial.clone();
            partial[siblings.variable] = Domain::only(&value);
            siblings.range.upper = Some(&value - Number::ONE);
            (self.trace)(Event::Resume(siblings.variable, value));
            list.pop_if(|siblings| siblings.range.is_empty());
        }
    }

    /// The ranges of the active variables in the reduced problem, or `None` if it cannot reach the level at all.
    fn ranges(&mut self, partial: &[Domain]) -> Result<Option<Vec<(usize, Domain)>>, Halt> {
        self.ledger.poll(None)?;
        let Some(reduced) = self.program.reduce(partial) else { return Ok(None) };
        let (problem, lifting, ledger) = (&reduced.program, &reduced.lifting, self.ledger);
        if problem.variables() == 0 {
            return Ok(Some(Vec::new()));
        }
        let (kernel, stop) = (ledger.control().settings.kernel, || ledger.poll(None).is_err());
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
        (self.trace)(Event::Ranges(ranges.clone()));
        Ok(Some(ranges))
    }

    /// Step 1.2 of Algorithm 3.
    fn check(&mut self, candidate: &[Domain]) -> Result<(), Halt> {
        let point: Vec<Number> = candidate.iter().filter_map(Domain::single).cloned().collect();
        (self.trace)(Event::Candidate(point.clone()));
        if self.program.is_feasible(&point) { self.ledger.offer(point) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests;
