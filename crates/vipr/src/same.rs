//! Whether a certificate's program is a model.
//!
//! The two may differ in the order of variables and constraints, in the scale of a constraint, in the rounding of an
//! integer variable's bounds, and in minimising the negative of what the other maximises.

use std::cmp::Ordering::{self, Greater, Less};
use std::collections::{HashMap, HashSet};

use psa_model::{Model, Number, Sense};

use crate::program::Program;
use crate::{Claim, Error, ErrorKind};

/// A name as one word of a certificate.
pub fn word_for(name: &str) -> String {
    let word = name.replace(|c: char| c.is_whitespace() || c.is_control(), "_");
    if word.is_empty() || word.starts_with('%') { format!("_{word}") } else { word }
}

fn other(line: Option<u64>, cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::OtherModel, line, cause)
}

/// The certificate's claim in the model's terms, if it is about that model.
pub fn claim_about(model: &Model, program: &Program) -> Result<Claim, Error> {
    if !model.is_linear() {
        return Err(other(None, "the model has conditions, which must be rewritten as rows first"));
    }
    let places = places(model, program)?;
    let variables = model.variables();
    let better = if model.sense() == Sense::Maximize { Greater } else { Less };
    let sign = Number::from(if better == program.better { 1 } else { -1 });
    let mut costs = vec![Number::ZERO; variables.len()];
    program.objective.iter().for_each(|(j, cost)| costs[places[*j as usize]] = cost * &sign);
    for (&place, &integer) in places.iter().zip(&program.integer) {
        let name = &variables[place].name;
        if variables[place].integer != integer {
            return Err(other(None, format_args!("{name:?} is an integer in only one of the two")));
        }
        if variables[place].cost != costs[place] {
            return Err(other(None, format_args!("the objectives differ at {name:?}")));
        }
    }
    compare_constraints(model, program, &places)?;
    let in_model = |value: &Option<Number>| value.as_ref().map(|value| value * &sign + model.constant());
    Ok(match &program.claim {
        Claim::Infeasible => Claim::Infeasible,
        Claim::Range { reached, bound } => Claim::Range { reached: in_model(reached), bound: in_model(bound) },
    })
}

/// Each variable's place in the model: by name if the names pair off, and otherwise by position.
fn places(model: &Model, program: &Program) -> Result<Vec<usize>, Error> {
    let (stated, count) = (program.names.len(), model.variables().len());
    if stated != count {
        return Err(other(None, format_args!("it has {stated} variables, and the model has {count}")));
    }
    // SCIP puts `t_` before each name.
    let by_name = ["", "t_"].into_iter().find_map(|prefix| {
        let mut unused: HashMap<_, _> = model.variables().iter().map(|v| word_for(&v.name)).zip(0..).collect();
        program.names.iter().map(|name| unused.remove(name.strip_prefix(prefix)?)).collect()
    });
    Ok(by_name.unwrap_or_else(|| (0..count).collect()))
}

/// `terms <= side`, scaled so that the first coefficient is 1 or -1.
type HalfSpace = (Vec<(usize, Number)>, Number);

/// `None` if it holds at every point.
fn half_space(model: &Model, terms: &[(usize, &Number)], sense: Ordering, side: &Number) -> Option<HalfSpace> {
    let size = terms.first().map_or(Number::ONE, |first| first.1.abs());
    let scale = if sense == Less { size } else { -size };
    let side = match terms {
        [] => return (side / scale).is_negative().then(|| (Vec::new(), Number::from(-1))),
        [(j, _)] if model.variables()[*j].integer => (side / &scale).floor(),
        _ => side / &scale,
    };
    Some((terms.iter().map(|(j, a)| (*j, *a / &scale)).collect(), side))
}

fn compare_constraints(model: &Model, program: &Program, places: &[usize]) -> Result<(), Error> {
    let mut wanted = Vec::new();
    let mut want = |terms: &[(usize, &Number)], sides: [&Option<Number>; 2], kind: &'static str, name| {
        for (sense, side) in [Greater, Less].into_iter().zip(sides) {
            let half = side.as_ref().and_then(|side| half_space(model, terms, sense, side));
            wanted.extend(half.map(|half| (half, kind, name)));
        }
    };
    for (j, variable) in model.variables().iter().enumerate() {
        want(&[(j, &Number::ONE)], [&variable.lower, &variable.upper], "a bound of", &variable.name);
    }
    for row in model.rows() {
        let terms: Vec<_> = row.terms.iter().map(|(var, a)| (var.index(), a)).collect();
        want(&terms, [&row.lower, &row.upper], "the row", &row.name);
    }
    let known: HashSet<&HalfSpace> = wanted.iter().map(|entry| &entry.0).collect();
    let mut met = HashSet::new();
    for (constraint, line) in &program.constraints {
        let mut terms: Vec<_> = constraint.terms.iter().map(|(j, a)| (places[*j as usize], a)).collect();
        terms.sort_by_key(|term| term.0);
        let senses = [Greater, Less].into_iter().filter(|sense| constraint.sense != sense.reverse());
        for half in senses.filter_map(|sense| half_space(model, &terms, sense, &constraint.side)) {
            met.insert(*known.get(&half).ok_or_else(|| other(Some(*line), "the model has no such row or bound"))?);
        }
    }
    match wanted.iter().find(|entry| !met.contains(&entry.0)) {
        Some((_, kind, name)) => Err(other(None, format_args!("it lacks {kind} {name:?}"))),
        None => Ok(()),
    }
}
