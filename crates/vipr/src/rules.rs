//! The derivations: each follows by its rule, and the last is the claim.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use psa_model::Number;

use crate::constraint::{Constraint, is_whole};
use crate::ledger::{Fact, Ledger};
use crate::program::Program;
use crate::sum::{Multiplier, Sum, common_scale};
use crate::words::Words;
use crate::{Claim, Error, ErrorKind};

enum Rule {
    Assume,
    Add,
    Round,
    Unsplit,
    Solution,
}

/// Checks the rest of the text, and returns the number of derivations.
pub fn check(program: &Program, words: &mut Words) -> Result<usize, Error> {
    let mut ledger = Ledger::default();
    let too_large = |line| Error::new(ErrorKind::TooLarge, Some(line), "it holds too many constraints at once");
    for (constraint, line) in &program.constraints {
        if !ledger.push(Fact { constraint: constraint.clone(), rests_on: Vec::new() }, None) {
            return Err(too_large(*line));
        }
    }
    words.expect("DER")?;
    let count = words.count()?;
    let sum = Sum::new(program.names.len());
    let mut rules = Rules { program, sum, cited: Vec::new(), gathered: Gathered::default() };
    let (mut name, mut line) = (Vec::new(), words.line);
    for _ in 0..count {
        words.word()?.clone_into(&mut name);
        line = words.line;
        let constraint = program.read_constraint(words)?;
        words.expect("{")?;
        if let Err(cause) = rules.apply(&constraint, &ledger, words)? {
            let cause = format!("{:?} does not follow: {cause}", String::from_utf8_lossy(&name));
            return Err(Error::new(ErrorKind::Invalid, Some(line), cause));
        }
        words.expect("}")?;
        let last_use = u32::try_from(words.integer()?).ok();
        // SCIP marks some bounds so.
        words.skip_remark("global")?;
        if !ledger.push(Fact { constraint, rests_on: rules.gathered.take() }, last_use) {
            return Err(too_large(line));
        }
    }
    if words.has_more()? {
        return Err(words.invalid(format_args!("there is more text after the {count} derivations")));
    }
    let last = ledger.next().checked_sub(1).and_then(|last| ledger.get(last));
    concludes(program, last).map_err(|cause| Error::new(ErrorKind::Invalid, Some(line), cause))?;
    Ok(count)
}

/// A step follows, or there is a reason why not.
type Verdict = Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise) }
}

fn concludes(program: &Program, last: Option<&Fact>) -> Verdict {
    let bound = match &program.claim {
        Claim::Infeasible => None,
        Claim::Range { bound: None, .. } => return Ok(()),
        Claim::Range { bound: Some(bound), .. } => Some(bound.clone()),
    };
    let last = last.ok_or("nothing is derived")?;
    require(last.rests_on.is_empty(), "the last constraint still rests on an assumption")?;
    match bound {
        None => require(last.constraint.is_absurd(), "the last constraint is no contradiction"),
        Some(side) => {
            let claimed = Constraint { terms: program.objective.clone(), sense: program.better.reverse(), side };
            require(last.constraint.implies(&claimed), "the last constraint is not the claimed bound")
        }
    }
}

struct Rules<'a> {
    program: &'a Program,
    sum: Sum,
    cited: Vec<(usize, Multiplier)>,
    /// The assumptions of the derivation in hand.
    gathered: Gathered,
}

impl Rules<'_> {
    /// Reads a reason, and judges whether `stated` follows from it.
    fn apply(&mut self, stated: &Constraint, ledger: &Ledger, words: &mut Words) -> Result<Verdict, Error> {
        let rule = words.parsed("asm, lin, rnd, uns or sol", |word| match word {
            b"asm" => Some(Rule::Assume),
            b"lin" => Some(Rule::Add),
            b"rnd" => Some(Rule::Round),
            b"uns" => Some(Rule::Unsplit),
            b"sol" => Some(Rule::Solution),
            _ => None,
        })?;
        let earlier = |words: &mut Words| words.under(ledger.next(), "the number of an earlier constraint");
        self.gathered.begin(ledger.next());
        Ok(match rule {
            Rule::Assume => {
                self.gathered.add(ledger.next() as u32);
                Ok(())
            }
            Rule::Add | Rule::Round => {
                self.cited.clear();
                for _ in 0..words.under(ledger.next() + 1, "a count of earlier constraints")? {
                    self.cited.push((earlier(words)?, words.multiplier()?));
                }
                self.combine(stated, matches!(rule, Rule::Round), ledger)
            }
            Rule::Unsplit => {
                let cases = [(earlier(words)?, earlier(words)?), (earlier(words)?, earlier(words)?)];
                self.unsplit(stated, cases, ledger)
            }
            Rule::Solution => self.improve(stated),
        })
    }

    fn combine(&mut self, stated: &Constraint, round: bool, ledger: &Ledger) -> Verdict {
        let scale = common_scale(self.cited.iter().map(|cited| &cited.1));
        let mut sense = Equal;
        for (number, multiplier) in self.cited.iter().filter(|cited| cited.1.sign() != Equal) {
            let fact = cite(ledger, *number)?;
            let own = if multiplier.sign() == Less { fact.constraint.sense.reverse() } else { fact.constraint.sense };
            require(own == Equal || sense != own.reverse(), "it adds inequalities that face opposite ways")?;
            sense = sense.then(own);
            self.sum.add(scale, multiplier, &fact.constraint);
            fact.rests_on.iter().for_each(|&assumption| self.gathered.add(assumption));
        }
        let (sum, scale) = (self.sum.take(sense), Number::from(scale));
        if !round {
            return require(sum.implies_scaled(stated, &scale), "the sum is another constraint, or a weaker one");
        }
        let sum = sum.divided(&scale);
        require(is_whole(&sum.terms, &self.program.integer), "the sum need not be whole, so it cannot be rounded")?;
        require(sum.rounded().implies(stated), "the rounded sum is another constraint, or a weaker one")
    }

    /// Each case is a conclusion and the assumption that it may shed.
    fn unsplit(&mut self, stated: &Constraint, cases: [(usize, usize); 2], ledger: &Ledger) -> Verdict {
        let (first, second) = (&cite(ledger, cases[0].1)?.constraint, &cite(ledger, cases[1].1)?.constraint);
        let (low, high) = if first.sense == Less { (first, second) } else { (second, first) };
        let is_split = (low.sense, high.sense) == (Less, Greater)
            && low.terms == high.terms
            && is_whole(&low.terms, &self.program.integer)
            && low.side.is_integer()
            && high.side == &low.side + Number::ONE;
        require(is_split, "its two assumptions do not cover every integer point")?;
        for (conclusion, shed) in cases {
            let fact = cite(ledger, conclusion)?;
            require(fact.constraint.implies(stated), "one of its two cases does not imply it")?;
            for &assumption in fact.rests_on.iter().filter(|&&assumption| assumption as usize != shed) {
                self.gathered.add(assumption);
            }
        }
        Ok(())
    }

    /// Where the objective is always whole, a better point is better by 1 or more.
    fn improve(&self, stated: &Constraint) -> Verdict {
        let Program { objective, integer, better, best, .. } = self.program;
        let step = if is_whole(objective, integer) { *better } else { Ordering::Equal };
        let side = best.as_ref().ok_or("there is no solution")? + Number::from(step as i32);
        let cutoff = Constraint { terms: objective.clone(), sense: *better, side };
        require(cutoff.implies(stated), "it asks for more than to beat the best solution")
    }
}

#[inline]
fn cite(ledger: &Ledger, number: usize) -> Result<&Fact, &'static str> {
    ledger.get(number).ok_or("it cites a constraint after the last use which that one declares")
}

/// A set of assumptions in the making.
#[derive(Default)]
struct Gathered {
    members: Vec<u32>,
    /// For each constraint, one more than the number of the last derivation whose set it joined.
    joined: Vec<u32>,
}

impl Gathered {
    fn begin(&mut self, derivation: usize) {
        self.joined.resize(derivation + 1, 0);
    }

    #[inline]
    fn add(&mut self, assumption: u32) {
        let mark = self.joined.len() as u32;
        if std::mem::replace(&mut self.joined[assumption as usize], mark) != mark {
            self.members.push(assumption);
        }
    }

    fn take(&mut self) -> Vec<u32> {
        let members = self.members.clone();
        self.members.clear();
        members
    }
}
