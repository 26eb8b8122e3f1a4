//! The expression trees of an `.nl` file, which come in prefix order. Those that are linear are multiplied out.

use foldhash::HashMap;
use psa_model::{Number, Var};

use super::header::Header;
use super::source::Source;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_DIGITS;
use crate::number::accumulate;

/// Multiplying out may touch this many terms for each byte of the file. It keeps reading linear in time and memory.
const TERMS_PER_BYTE: usize = 4;

/// A sum of terms, which may repeat a variable, and a constant.
#[derive(Clone, Default)]
pub(super) struct Linear {
    pub terms: Vec<(Var, Number)>,
    pub constant: Number,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Sum,
    Difference,
    Negation,
    Product,
    Quotient,
}

/// An operator whose operands are being read.
struct Open {
    operator: Operator,
    missing: usize,
    so_far: Option<Linear>,
}

pub(super) struct Expressions<'t> {
    variables: usize,
    /// The variables and the defined variables.
    positions: usize,
    defined: HashMap<usize, Linear>,
    allowance: usize,
    context: &'t Context<'t>,
}

impl<'t> Expressions<'t> {
    pub fn new(header: &Header, source: &Source, context: &'t Context<'t>) -> Expressions<'t> {
        Expressions {
            variables: header.variables,
            positions: header.variables.saturating_add(header.defined),
            defined: HashMap::default(),
            allowance: TERMS_PER_BYTE * source.bytes_left(),
            context,
        }
    }

    /// Reads the rest of a `V` segment: linear terms, and then an expression.
    pub fn define(&mut self, source: &mut Source) -> Result<()> {
        let position = source.below(self.positions, "a defined variable")?;
        if position < self.variables || self.defined.contains_key(&position) {
            return Err(source.expected("a new defined variable", &position.to_string()));
        }
        let count = source.count("a count of terms")?;
        source.integer("where it is used")?;
        let mut sum = Linear::default();
        for _ in 0..count {
            source.record("a term")?;
            let (variable, factor) = (self.variable(source)?, source.number("a coefficient")?);
            let term = self.scaled(variable, &factor, source)?;
            sum = self.sum(sum, term, source)?;
        }
        let rest = self.read(source, &|| "a defined variable".into())?;
        let sum = self.sum(sum, rest, source)?;
        self.defined.insert(position, sum);
        Ok(())
    }

    /// Reads one tree, without recursion. `owner` says whose it is, for the refusal of a part that is not linear.
    pub fn read(&mut self, source: &mut Source, owner: &dyn Fn() -> String) -> Result<Linear> {
        let refusal = |source: &Source, part: &str| {
            source
                .error(ErrorKind::Unsupported, format_args!("{} has {part}; only linear models are supported", owner()))
        };
        let constant = |constant: Number| Linear { terms: Vec::new(), constant };
        let mut stack: Vec<Open> = Vec::new();
        loop {
            source.record("an expression")?;
            let mut value = match source.key()? {
                'n' => constant(source.number("a number")?),
                'l' => constant(source.integer("an integer")?.into()),
                's' => constant(source.short_integer("an integer")?.into()),
                'v' => self.variable(source)?,
                'f' => return Err(refusal(source, "a call of an imported function")),
                'o' => {
                    let (operator, missing) = match source.integer("an operator's number")? {
                        0 => (Operator::Sum, 2),
                        1 => (Operator::Difference, 2),
                        2 => (Operator::Product, 2),
                        3 => (Operator::Quotient, 2),
                        16 => (Operator::Negation, 1),
                        54 => (Operator::Sum, source.record("a count").and_then(|()| source.count("a count"))?),
                        code => return Err(refusal(source, &operator_name(code))),
                    };
                    if missing > 0 {
                        stack.push(Open { operator, missing, so_far: None });
                        continue;
                    }
                    Linear::default()
                }
                other => return Err(source.expected("a number, a variable or an operator", &other.to_string())),
            };
            loop {
                let Some(mut open) = stack.pop() else { return Ok(value) };
                value = match (open.operator, open.so_far.take()) {
                    (Operator::Negation, _) => self.scaled(value, &Number::from(-1), source)?,
                    (_, None) => value,
                    (Operator::Sum, Some(left)) => self.sum(left, value, source)?,
                    (Operator::Difference, Some(left)) => {
                        let negated = self.scaled(value, &Number::from(-1), source)?;
                        self.sum(left, negated, source)?
                    }
                    (Operator::Product, Some(left)) if left.terms.is_empty() => {
                        self.scaled(value, &left.constant, source)?
                    }
                    (Operator::Product, Some(left)) if value.terms.is_empty() => {
                        self.scaled(left, &value.constant, source)?
                    }
                    (Operator::Product, _) => return Err(refusal(source, "a quadratic term, a product of variables")),
                    (Operator::Quotient, _) if !value.terms.is_empty() => {
                        return Err(refusal(source, "a division by a variable"));
                    }
                    (Operator::Quotient, _) if value.constant.is_zero() => {
                        return Err(source.error(ErrorKind::Invalid, format_args!("{} divides by zero", owner())));
                    }
                    (Operator::Quotient, Some(left)) => self.scaled(left, &(Number::ONE / value.constant), source)?,
                };
                if open.missing > 1 {
                    stack.push(Open { missing: open.missing - 1, so_far: Some(value), ..open });
                    break;
                }
            }
        }
    }

    fn variable(&mut self, source: &mut Source) -> Result<Linear> {
        let position = source.below(self.positions, "a variable")?;
        if position < self.variables {
            return Ok(Linear { terms: vec![(Var::at(position), Number::ONE)], constant: Number::ZERO });
        }
        let defined = self.defined.get(&position).cloned();
        let defined =
            defined.ok_or_else(|| source.expected("a variable that is defined above", &position.to_string()))?;
        self.spend(defined.terms.len(), source)?;
        Ok(defined)
    }

    /// The shorter is added to the longer, so that a long chain of sums takes little time whichever way it leans.
    fn sum(&mut self, left: Linear, right: Linear, source: &Source) -> Result<Linear> {
        let (mut long, short) = if left.terms.len() < right.terms.len() { (right, left) } else { (left, right) };
        self.context.tick()?;
        long.terms.extend(short.terms);
        accumulate(&mut long.constant, short.constant, source.line()).map_err(|error| source.placed(error))?;
        Ok(long)
    }

    fn scaled(&mut self, mut linear: Linear, factor: &Number, source: &Source) -> Result<Linear> {
        self.spend(linear.terms.len(), source)?;
        for number in linear.terms.iter_mut().map(|term| &mut term.1).chain([&mut linear.constant]) {
            self.context.tick()?;
            *number *= factor;
            if number.to_i64().is_none() && number.to_string().len() > MAX_DIGITS {
                return Err(too_large(source, &format!("a product is past the limit of {MAX_DIGITS} digits")));
            }
        }
        linear.terms.retain(|term| !term.1.is_zero());
        Ok(linear)
    }

    fn spend(&mut self, terms: usize, source: &Source) -> Result<()> {
        let left = self.allowance.checked_sub(terms);
        self.allowance = left.ok_or_else(|| too_large(source, "the expressions are too nested to multiply out"))?;
        Ok(())
    }
}

fn too_large(source: &Source, message: &str) -> Error {
    source.error(ErrorKind::TooLarge, message)
}

/// An operator that is not linear, as a modeller knows it.
fn operator_name(code: i64) -> String {
    const FUNCTIONS_FROM_37: [&str; 17] = [
        "tanh", "tan", "sqrt", "sinh", "sin", "log10", "log", "exp", "cosh", "cos", "atanh", "atan2", "atan", "asinh",
        "asin", "acosh", "acos",
    ];
    let word = match code {
        5 | 76..=78 => return "a power, such as a quadratic term".into(),
        20..=24 | 28..=30 | 34 | 62 | 63 | 66..=75 => return "a comparison or a logical operator".into(),
        64 => return "a piecewise-linear term".into(),
        4 => "mod",
        6 => "less",
        11 => "min",
        12 => "max",
        13 => "floor",
        14 => "ceil",
        15 => "abs",
        35 | 65 => "if",
        37..=53 => FUNCTIONS_FROM_37[code as usize - 37],
        55 => "div",
        56 => "precision",
        57 => "round",
        58 => "trunc",
        59 => "count",
        60 | 61 => "numberof",
        _ => return format!("the operator number {code}"),
    };
    format!("the non-linear `{word}`")
}
