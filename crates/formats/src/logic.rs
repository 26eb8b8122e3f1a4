//! What the readers share in building conditions: ordered sets, indicators and functions.

use foldhash::HashSet;
use psa_model::{Condition, Logic, Number, Row, Var, Variable};

use crate::context::{Context, Topic};
use crate::error::{Error, Result, excerpt};

/// A special ordered set while its members are being read.
pub(crate) struct Set<'t> {
    pub name: &'t str,
    /// How many neighbours may be non-zero.
    pub order: usize,
    pub line: usize,
    members: Vec<(Var, Number)>,
}

/// The order that a word such as `S2` stands for.
pub(crate) fn set_order(word: &str) -> Option<usize> {
    match word.as_bytes() {
        [b's' | b'S', digit @ b'1'..=b'9'] => Some(usize::from(digit - b'0')),
        _ => None,
    }
}

impl<'t> Set<'t> {
    pub fn new(name: &'t str, order: usize, line: usize) -> Set<'t> {
        Set { name, order, line, members: Vec::new() }
    }

    /// A member without a weight has its position for one.
    pub fn push(&mut self, variable: usize, weight: Option<Number>) {
        let weight = weight.unwrap_or_else(|| Number::from(self.members.len() + 1));
        self.members.push((Var::at(variable), weight));
    }

    /// The weights only put the members in order.
    pub fn finish(mut self, variables: &[Variable], context: &Context) -> Result<Condition> {
        let mut seen = HashSet::default();
        for (var, _) in &self.members {
            context.tick()?;
            if !seen.insert(var) {
                let name = excerpt(&variables[var.index()].name);
                return Err(Error::invalid(self.line, format_args!("the set has {name} twice")));
            }
        }
        self.members.sort_by(|a, b| a.1.cmp(&b.1));
        if self.order == 2 && self.members.windows(2).any(|pair| pair[0].1 == pair[1].1) {
            context.warn(Topic::EqualWeights, self.line, || {
                "members of this set have the same weight, so their order in the file says which are neighbours".into()
            });
        }
        let members = self.members.into_iter().map(|member| member.0).collect();
        match self.order {
            1 => Ok(Condition::new(self.name, Logic::Sos1(members))),
            2 => Ok(Condition::new(self.name, Logic::Sos2(members))),
            _ => Err(Error::unsupported(self.line, "SOS constraints of a type other than 1 and 2")),
        }
    }
}

/// Which way an indicator's arrow points.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arrow {
    /// The switch implies the row.
    If,
    /// The row implies the switch.
    OnlyIf,
    Both,
}

/// What turns a row into an indicator constraint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Switch {
    pub variable: Var,
    pub on: bool,
    pub arrow: Arrow,
}

impl Switch {
    /// The one or two conditions that say it, named after the row.
    pub fn conditions(self, mut row: Row, line: usize, variables: &[Variable]) -> Result<Vec<Condition>> {
        let name = std::mem::take(&mut row.name);
        let indicator = |name: &str, on, row| Condition::new(name, Logic::Indicator { switch: self.variable, on, row });
        if self.arrow == Arrow::If {
            return Ok(vec![indicator(&name, self.on, row)]);
        }
        let opposite = opposite(&row, variables).ok_or_else(|| {
            Error::unsupported(
                line,
                "indicator constraints with `<-` or `<->` on anything but an inequality in integers",
            )
        })?;
        Ok(match self.arrow {
            Arrow::Both => {
                vec![indicator(&name, self.on, row), indicator(&format!("{name}_converse"), !self.on, opposite)]
            }
            _ => vec![indicator(&name, !self.on, opposite)],
        })
    }
}

/// The row that holds exactly where this one does not. There is one if the sum is whole and has a single side.
fn opposite(row: &Row, variables: &[Variable]) -> Option<Row> {
    let is_whole = row.terms.iter().all(|(var, factor)| factor.is_integer() && variables[var.index()].integer);
    match (&row.lower, &row.upper) {
        _ if !is_whole => None,
        (Some(lower), None) => Some(Row::new(row.terms.clone(), None, Some(lower.ceil() - Number::ONE))),
        (None, Some(upper)) => Some(Row::new(row.terms.clone(), Some(upper.floor() + Number::ONE), None)),
        _ => None,
    }
}

/// A general constraint, `result = FUNCTION(operands)`, while its operands are being read.
pub(crate) struct Call<'t> {
    name: &'t str,
    function: Function,
    line: usize,
    /// The result, and then the operands.
    pub variables: Vec<Var>,
    pub constants: Vec<Number>,
}

#[derive(Clone, Copy)]
enum Function {
    Max,
    Min,
    Abs,
    And,
    Or,
}

impl<'t> Call<'t> {
    pub fn new(name: &'t str, function: &str, line: usize) -> Result<Call<'t>> {
        let function = match function.to_ascii_uppercase().as_str() {
            "MAX" => Function::Max,
            "MIN" => Function::Min,
            "ABS" => Function::Abs,
            "AND" => Function::And,
            "OR" => Function::Or,
            "PWL" => return Err(Error::unsupported(line, "piecewise-linear functions")),
            _ => {
                let error = Error::unsupported(line, format_args!("general constraints of type {}", excerpt(function)));
                return Err(error.noting("MAX, MIN, ABS, AND and OR are"));
            }
        };
        Ok(Call { name, function, line, variables: Vec::new(), constants: Vec::new() })
    }

    pub fn finish(self) -> Result<Condition> {
        let fault = |message| Err(Error::invalid(self.line, message));
        let Some((&result, of)) = self.variables.split_first() else {
            return fault("expected a variable for the result");
        };
        let (of, has_constant, constants) = (of.to_vec(), !self.constants.is_empty(), self.constants.into_iter());
        let logic = match self.function {
            Function::Max | Function::Min if of.is_empty() && !has_constant => return fault("expected an operand"),
            Function::Max => Logic::Max { result, of, constant: constants.max() },
            Function::Min => Logic::Min { result, of, constant: constants.min() },
            _ if has_constant => return fault("only MAX and MIN take a number as an operand"),
            Function::Abs if of.len() == 1 => Logic::Abs { result, of: of[0] },
            Function::Abs => return fault("expected ABS to have one operand"),
            Function::And => Logic::And { result, of },
            Function::Or => Logic::Or { result, of },
        };
        Ok(Condition::new(self.name, logic))
    }
}
