//! From facts to lines.

use std::rc::Rc;

use psa_model::Number;

use super::facts::{Derivation, Reason};
use super::sum::least_at;
use super::{Fact, Line, Multiples, Proof, Terms};

type Citations = Vec<(Fact, Number)>;

impl Proof<'_, '_> {
    /// The multiples of facts that add up to `divisor` times the derivation's terms.
    fn citations(&mut self, derivation: &Derivation) -> Citations {
        let Derivation { sum, time, terms, divisor, .. } = derivation;
        let mut cited: Citations = sum.iter().filter_map(|(known, times)| Some((known.fact?, times.clone()))).collect();
        for (known, times) in sum {
            self.sum.add(&known.terms, times);
        }
        self.sum.add(terms, &-divisor);

        // A shared fact is taken as often as its neediest variable asks. That turns all their coefficients round, and
        // their other bounds, which have the same values, cancel the excess.
        let mut shared: Citations = Vec::new();
        for (j, a) in self.sum.terms() {
            let bound = self.bound_at(j, least_at(a), *time);
            if bound.is_shared {
                match shared.iter_mut().find(|entry| entry.0 == bound.fact) {
                    Some(entry) => entry.1 = a.abs().max(entry.1.clone()),
                    None => shared.push((bound.fact, a.abs())),
                }
            }
        }
        for (fact, times) in &shared {
            let Reason::Derived(fixing) = &self.facts[fact.0].reason else { unreachable!("a fixing is derived") };
            self.sum.add(&fixing.terms, times);
        }
        cited.append(&mut shared);
        let rest = self.sum.take();
        cited.extend(rest.iter().map(|(j, a)| (self.bound_at(*j, least_at(a), *time).fact, a.abs())));
        cited
    }

    /// The terms over the model's own variables.
    fn spelt_out(&mut self, terms: &[(u32, Number)]) -> Terms {
        let own = self.integer.len() - self.directions.len();
        for (j, a) in terms {
            match (*j as usize).checked_sub(own) {
                Some(direction) => self.sum.add(&self.directions[direction], a),
                None => self.sum.add(&[(*j, Number::ONE)], a),
            }
        }
        let mut terms = self.sum.take();
        terms.sort_unstable_by_key(|term| term.0);
        terms
    }

    /// Cites facts that have their lines.
    fn by_lines(&self, cited: Citations, divisor: &Number) -> Vec<(Line, Number)> {
        let line = |(fact, times): (Fact, Number)| {
            let (record, times) = (&self.facts[fact.0], if *divisor == 1 { times } else { times / divisor });
            (record.line.expect("what is cited is written first"), if record.is_flipped { -times } else { times })
        };
        cited.into_iter().map(line).collect()
    }

    /// Writes the facts that have no line yet, each after those that it cites. Chains can be too long for recursion.
    fn write_facts(&mut self, facts: impl Iterator<Item = Fact>) {
        let mut stack: Vec<(Fact, Option<Citations>)> =
            facts.filter(|&fact| self.line_of(fact).is_none()).map(|fact| (fact, None)).collect();
        while let Some((fact, cited)) = stack.pop() {
            let record = &self.facts[fact.0];
            let line = match (&record.reason, cited) {
                _ if record.line.is_some() => continue,
                (Reason::Given, _) => unreachable!("a given fact has its line"),
                (Reason::Assumed { terms, side }, _) => {
                    let (name, side, terms) =
                        (if record.is_flipped { "a G" } else { "a L" }, side.clone(), terms.clone());
                    let terms = self.spelt_out(&terms);
                    self.spool.state(name, &side, Some(&terms));
                    self.spool.by_assumption()
                }
                (Reason::Derived(derivation), None) => {
                    let cited = self.citations(&Rc::clone(derivation));
                    let first: Vec<_> = cited.iter().map(|it| it.0).filter(|&it| self.line_of(it).is_none()).collect();
                    stack.push((fact, Some(cited)));
                    stack.extend(first.into_iter().map(|fact| (fact, None)));
                    continue;
                }
                (Reason::Derived(derivation), Some(cited)) => {
                    let derivation = Rc::clone(derivation);
                    let (terms, cited) = (self.spelt_out(&derivation.terms), self.by_lines(cited, &derivation.divisor));
                    self.spool.state("d L", &derivation.side, Some(&terms));
                    self.spool.by_sum(if derivation.rounds { "rnd" } else { "lin" }, &cited)
                }
            };
            self.facts[fact.0].line = Some(line);
        }
    }

    /// What a line must cite to cancel every term of a sum by the present bounds.
    fn cancelling(&mut self, sum: Multiples, divisor: &Number) -> Vec<(Line, Number)> {
        let (time, terms, side) = (self.trail.len(), Vec::new(), Number::ZERO);
        let cited = self.citations(&Derivation { sum, time, terms, side, divisor: Number::ONE, rounds: false });
        self.write_facts(cited.iter().map(|it| it.0));
        self.by_lines(cited, divisor)
    }

    pub(super) fn write_contradiction(&mut self, sum: Multiples) -> Line {
        let cited = self.cancelling(sum, &Number::ONE);
        self.spool.state("c L", &Number::from(-1), Some(&[]));
        self.spool.by_sum("lin", &cited)
    }

    pub(super) fn write_objective_bound(&mut self, sum: Multiples, times: &Number) -> Line {
        let objective = self.given.objective.as_ref().expect("there is an optimum");
        let cited = self.cancelling(sum, &(times / &objective.scale));
        self.state_claim();
        self.spool.by_sum("lin", &cited)
    }

    fn state_claim(&mut self) {
        match &self.given.objective {
            Some(objective) => {
                let name = if objective.scale.is_negative() { "b G" } else { "b L" };
                self.spool.state(name, &(&objective.optimum * &objective.scale), None);
            }
            None => self.spool.state("c L", &Number::from(-1), Some(&[])),
        }
    }

    /// Closes a node whose two children are closed. Each case is a child's last line and its assumption.
    pub fn write_cases(&mut self, cases: [[Line; 2]; 2]) -> Line {
        match &self.given.objective {
            Some(objective) if !objective.has_step => self.state_claim(),
            _ => self.spool.state("c L", &Number::from(-1), Some(&[])),
        }
        self.spool.by_cases(cases)
    }

    /// Ends the proof with the claim. `closed` closes the root, under the assumption `level` if there is one.
    pub fn conclude(&mut self, closed: Line, level: Option<Fact>) {
        let mut last = (closed, Number::ONE);
        if let Some((objective, level)) = self.given.objective.as_ref().zip(level.and_then(|level| self.line_of(level)))
        {
            self.spool.state("a L", &objective.optimum, Some(&objective.terms));
            let under = self.spool.by_assumption();
            self.spool.state("b L", &objective.optimum, Some(&objective.terms));
            last = (self.spool.by_cases([[closed, level], [under, under]]), objective.scale.clone());
        } else if self.spool.is_last(closed) {
            return;
        }
        self.state_claim();
        self.spool.by_sum("lin", &[last]);
    }

    /// The claim of an objective that has no term.
    pub fn conclude_at_once(&mut self) {
        self.state_claim();
        self.spool.by_sum("lin", &[]);
    }
}
