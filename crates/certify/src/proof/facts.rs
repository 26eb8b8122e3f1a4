//! The facts of a node and of its ancestors, and the bounds among them.

use std::rc::Rc;

use psa_model::Number;
use psa_projection::{Domain, Side};

use super::given::{Constraint, common_step};
use super::sum::{Sum, negated};
use super::{Given, Inequality, Line, Multiples, Spool, Terms};

/// The place of a fact among those of the node.
#[derive(Clone, Copy, PartialEq)]
pub struct Fact(pub(super) usize);

/// `terms <= side` follows from a sum of inequalities: take away `divisor` times `terms`, cancel the rest by the
/// variables' bounds, divide, and perhaps round.
pub(super) struct Derivation {
    pub sum: Multiples,
    /// The length of the trail whose bounds it uses.
    pub time: usize,
    pub terms: Terms,
    pub side: Number,
    pub divisor: Number,
    pub rounds: bool,
}

pub(super) enum Reason {
    Given,
    /// `terms <= side`, or with `is_flipped`, `terms >= side`.
    Assumed {
        terms: Terms,
        side: Number,
    },
    Derived(Rc<Derivation>),
}

pub(super) struct Record {
    pub reason: Reason,
    pub line: Option<Line>,
    /// Whether its line says `-terms >= -side`.
    pub is_flipped: bool,
}

/// A change to a bound.
pub(super) struct Change {
    pub variable: u32,
    pub side: Side,
    pub value: Number,
    pub fact: Fact,
    /// Whether the fact fixes several variables at once: their distances from their other bounds add up to 0 or less.
    pub is_shared: bool,
    /// The place in the trail of the bound that it replaces.
    pub previous: Option<usize>,
}

/// A point to return to.
#[derive(Clone, Copy)]
pub struct Mark {
    facts: usize,
    pub time: usize,
}

/// After the model's variables come the directions: sums of integer variables with whole coefficients. Each is one
/// more integer variable here, and is spelt out in the text.
pub struct Proof<'a, 's> {
    pub spool: &'a mut Spool<'s>,
    pub given: &'a Given<'a>,
    pub directions: &'a [Terms],
    pub integer: Vec<bool>,
    pub domains: Vec<Domain>,
    pub(super) facts: Vec<Record>,
    pub(super) trail: Vec<Change>,
    /// For each variable, the places in the trail of its lower bound and of its upper.
    latest: Vec<[Option<usize>; 2]>,
    pub(super) sum: Sum,
}

impl<'a, 's> Proof<'a, 's> {
    /// One that knows nothing yet.
    pub fn new(given: &'a Given<'a>, directions: &'a [Terms], spool: &'a mut Spool<'s>) -> Proof<'a, 's> {
        let mut integer: Vec<bool> = given.model.variables().iter().map(|variable| variable.integer).collect();
        integer.resize(integer.len() + directions.len(), true);
        let (count, facts, trail) = (integer.len(), Vec::new(), Vec::new());
        let (domains, latest, sum) = (vec![Domain::ALL; count], vec![[None; 2]; count], Sum::new(count));
        Proof { spool, given, directions, integer, domains, facts, trail, latest, sum }
    }

    fn note(&mut self, reason: Reason, line: Option<Line>, is_flipped: bool) -> Fact {
        self.facts.push(Record { reason, line, is_flipped });
        Fact(self.facts.len() - 1)
    }

    pub(super) fn derive(&mut self, derivation: Derivation) -> Fact {
        self.note(Reason::Derived(Rc::new(derivation)), None, false)
    }

    /// The inequality `terms <= side`, which follows from `times` another and from the bounds.
    fn restate(&mut self, from: (Rc<Inequality>, Number), terms: Terms, side: Number, rounds: bool) -> Rc<Inequality> {
        let (sum, time, divisor) = (vec![from], self.trail.len(), Number::ONE);
        let fact = self.derive(Derivation { sum, time, terms: terms.clone(), side: side.clone(), divisor, rounds });
        Rc::new(Inequality { terms, side, fact: Some(fact) })
    }

    /// One side of a given bound or row, with whole coefficients, and rounded if its variables are integers.
    pub fn admit(&mut self, given: &Constraint, end: Side) -> Option<Rc<Inequality>> {
        let (side, line) = given.sides[end as usize].clone()?;
        let terms = if end == Side::Lower { negated(&given.terms) } else { given.terms.clone() };
        let fact = self.note(Reason::Given, Some(line), end == Side::Lower);
        let mut known = Rc::new(Inequality { terms, side: end.signed(side), fact: Some(fact) });
        // The format rounds no equation, so that becomes an inequality first.
        let step = common_step(&known.terms);
        if given.is_equation || step != 1 {
            let terms = known.terms.iter().map(|(j, a)| (*j, (a / &step).exact())).collect();
            known = self.restate((known.clone(), Number::ONE / &step), terms, &known.side / &step, false);
        }
        if !known.side.is_integer() && known.terms.iter().all(|term| self.integer[term.0 as usize]) {
            known = self.restate((known.clone(), Number::ONE), known.terms.clone(), known.side.floor(), true);
        }
        Some(known)
    }

    /// The same inequality without its fixed variables. A line that cites it need not cite their bounds.
    pub fn without_fixed(&mut self, known: &Rc<Inequality>) -> Rc<Inequality> {
        let (mut terms, mut side) = (Vec::new(), known.side.clone());
        for (j, a) in &known.terms {
            match self.domains[*j as usize].single() {
                Some(value) => side -= a * value,
                None => terms.push((*j, a.clone())),
            }
        }
        if terms.len() == known.terms.len() || known.fact.is_none() {
            return known.clone();
        }
        self.restate((known.clone(), Number::ONE), terms, side, false)
    }

    /// Assumes `terms <= at`, or for the lower side `terms >= at + 1`.
    pub fn assume(&mut self, terms: Terms, at: &Number, side: Side) -> Fact {
        let stated = if side == Side::Lower { at + Number::ONE } else { at.clone() };
        self.note(Reason::Assumed { terms, side: stated }, None, side == Side::Lower)
    }

    /// Enters one side of a split between `at` and the next integer.
    pub fn split(&mut self, variable: usize, at: &Number, side: Side) -> Fact {
        let fact = self.assume(vec![(variable as u32, Number::ONE)], at, side);
        self.set_bound(
            variable as u32,
            side,
            if side == Side::Lower { at + Number::ONE } else { at.clone() },
            fact,
            false,
        );
        fact
    }

    pub(super) fn set_bound(&mut self, variable: u32, side: Side, value: Number, fact: Fact, is_shared: bool) {
        let previous = self.latest[variable as usize][side as usize].replace(self.trail.len());
        self.domains[variable as usize][side] = Some(value.clone());
        self.trail.push(Change { variable, side, value, fact, is_shared, previous });
    }

    /// The bound as it was when the trail had this length.
    #[inline]
    pub(super) fn bound_at(&self, variable: u32, side: Side, time: usize) -> &Change {
        let mut history =
            std::iter::successors(self.latest[variable as usize][side as usize], |&at| self.trail[at].previous);
        &self.trail[history.find(|&at| at < time).expect("a derivation uses only bounds that it had")]
    }

    /// The variable of each change to a bound, from this one on.
    pub fn changed_since(&self, time: usize) -> impl Iterator<Item = usize> {
        self.trail[time..].iter().map(|change| change.variable as usize)
    }

    /// The fact's line, if anything has cited it.
    pub fn line_of(&self, fact: Fact) -> Option<Line> {
        self.facts[fact.0].line
    }

    pub fn mark(&self) -> Mark {
        Mark { facts: self.facts.len(), time: self.trail.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.facts.truncate(mark.facts);
        while self.trail.len() > mark.time {
            let Some(Change { variable, side, previous, .. }) = self.trail.pop() else { break };
            self.latest[variable as usize][side as usize] = previous;
            self.domains[variable as usize][side] = previous.map(|at| self.trail[at].value.clone());
        }
    }
}
