//! Files that CBC, GLPK, HiGHS, SCIP and CPLEX all read as the same program.
//!
//! The model is first rewritten into the part of the formats on which they agree, and then written as any other.

use psa_model::{Model, Number, Row, Sense, Spelling, Var, Variable};

use super::names::Alphabet;
use super::{Output, Written, lp, mps};
use crate::error::{Error, ErrorKind, excerpt};

/// The variable, fixed at 1, whose cost is the objective's constant.
const CONSTANT: &str = "psa_constant";

/// Whether a variable is one that only the portable form of a model has: that one, or a helper of `psa convert`.
pub(crate) fn is_added(name: &str) -> bool {
    name == CONSTANT || name.starts_with("psa_helper_")
}

/// Where HiGHS, SCIP and CPLEX take a bound or a side to be absent.
const INFINITY: f64 = 1e20;

/// Where HiGHS refuses a coefficient. Every smaller integer is a float.
const HUGE: u64 = 1_000_000_000_000_000;

/// The largest number to which a row's fractions are scaled. It trades exact rows against well-scaled ones.
const LARGEST_SCALED: i64 = 1_000_000_000;

/// One alphabet serves both formats, so that a solution file has the same names for either.
pub(super) const ALPHABET: Alphabet = Alphabet {
    comment: '\\',
    // CBC's limits, less the room that it needs for a suffix of its own.
    longest: 96,
    longest_note: 160,
    allows: |character| character.is_ascii_alphanumeric() || "#().@_".contains(character),
    misleads: |name| {
        let is_exponent = matches!(name.as_bytes(), [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9' | b'e' | b'E', ..]);
        is_exponent || (lp::ALPHABET.misleads)(name) || mps::misleads(name)
    },
};

/// Writes a model in the LP format, for CBC, GLPK, HiGHS, SCIP and CPLEX to read as the same program.
///
/// The program is equivalent to the model as far as floating point allows, and the warnings list what was changed.
/// It fails for a model that [is not linear](Model::is_linear), and for a number beyond the range of floats.
pub fn write_portable_lp(model: &Model) -> Result<Written, Error> {
    let mut output = Output::default();
    lp::write(&plain(model, model.sense(), &mut output)?, &ALPHABET, output)
}

/// As [`write_portable_lp`], in free MPS. Its readers share no way to say "maximise", so such an objective is negated.
pub fn write_portable_mps(model: &Model) -> Result<Written, Error> {
    let mut output = Output::default();
    if model.sense() == Sense::Maximize {
        let remark = "the objective is negated and minimised, so a solver reports minus the model's optimum";
        output.line(format_args!("* Here {remark}."));
        output.warn(remark);
    }
    let mut plain = plain(model, Sense::Minimize, &mut output)?;
    // CBC guesses between the fixed and the free layout line by line, unless the name is followed by this word.
    plain.set_name(format!("{} FREE", plain.name()));
    mps::write(&plain, &Alphabet { comment: '*', ..ALPHABET }, output)
}

/// A count of changes of one kind, with the first for an example.
#[derive(Default)]
struct Tally(usize, String);

impl Tally {
    fn add(&mut self, example: impl FnOnce() -> String) {
        if self.0 == 0 {
            self.1 = example();
        }
        self.0 += 1;
    }

    fn report(self, output: &mut Output) {
        match self.0 {
            0 => {}
            1 => output.warn(self.1),
            count => output.warn(format_args!("{} (and {} more like it)", self.1, count - 1)),
        }
    }
}

#[derive(Default)]
struct Rewriter {
    rounded: Tally,
    dropped: Tally,
    huge: Tally,
    scaled: Tally,
    rows: Vec<Row>,
}

fn plain(model: &Model, sense: Sense, output: &mut Output) -> Result<Model, Error> {
    if !model.is_linear() {
        let message =
            "a portable file cannot hold conditions or semi-continuous variables; make the model linear first";
        return Err(Error::new(ErrorKind::Unsupported, None, message));
    }
    let name =
        model.name().chars().take(32).map(|character| if (ALPHABET.allows)(character) { character } else { '_' });
    let mut plain = Model::new(if model.name().is_empty() { "model".to_owned() } else { name.collect() });
    plain.set_sense(sense);
    let signed = |cost: &Number| if sense == model.sense() { cost.clone() } else { -cost };
    let mut rewriter = Rewriter::default();
    for row in model.rows() {
        rewriter.row(row.clone())?;
    }
    for (index, variable) in model.variables().iter().enumerate() {
        let variable = variable.clone().with_cost(signed(&variable.cost));
        plain.add_variable(rewriter.variable(Var::at(index), variable)?);
    }
    // GLPK takes no constant in LP, and gives the one in MPS the opposite sign.
    if !model.constant().is_zero() || model.variables().is_empty() {
        let cost = rewriter.float(&signed(model.constant()))?;
        plain.add_variable(Variable::continuous(CONSTANT).between(1, 1).with_cost(cost));
        output.warn(format_args!("the objective's constant is the cost of a new variable, `{CONSTANT}`, fixed at 1"));
    }
    // GLPK's LP format needs a row.
    if rewriter.rows.is_empty() {
        rewriter.rows.push(Row::new(Vec::new(), Some(Number::ZERO), None).named("psa_always"));
    }
    for row in rewriter.rows {
        plain.add_row(row).expect("the variables keep their positions");
    }
    [rewriter.scaled, rewriter.rounded, rewriter.dropped, rewriter.huge]
        .into_iter()
        .for_each(|tally| tally.report(output));
    Ok(plain)
}

impl Rewriter {
    fn variable(&mut self, var: Var, mut variable: Variable) -> Result<Variable, Error> {
        self.drop_infinities(&mut variable.lower, &mut variable.upper);
        if variable.integer {
            // GLPK refuses other bounds on an integer.
            variable.lower = variable.lower.map(|lower| whole(&lower, Number::ceil));
            variable.upper = variable.upper.map(|upper| whole(&upper, Number::floor));
        }
        // Bounds that cross are an error to some readers, and an infeasible program to others.
        if variable.lower.is_some() && variable.upper.is_some() && variable.lower > variable.upper {
            let row = Row::new(vec![(var, Number::ONE)], None, variable.upper.take());
            self.row(row.named(format!("{}_upper", variable.name)))?;
        }
        for number in variable.lower.iter_mut().chain(&mut variable.upper).chain([&mut variable.cost]) {
            *number = self.float(number)?;
        }
        Ok(variable)
    }

    fn row(&mut self, mut row: Row) -> Result<(), Error> {
        self.drop_infinities(&mut row.lower, &mut row.upper);
        if row.lower.is_none() && row.upper.is_none() {
            return Ok(());
        }
        let factor = whole_making_factor(&row);
        if let Some(factor) = &factor {
            self.scaled.add(|| format!("row {} is multiplied by {factor} to clear its fractions", excerpt(&row.name)));
        }
        for number in row.terms.iter_mut().map(|term| &mut term.1).chain(&mut row.lower).chain(&mut row.upper) {
            *number = match &factor {
                Some(factor) => &*number * factor,
                None => self.float(number)?,
            };
        }
        self.rows.push(row);
        Ok(())
    }

    /// A limit of 1e20 or more that was written as a float is none. GLPK would keep it.
    fn drop_infinities(&mut self, lower: &mut Option<Number>, upper: &mut Option<Number>) {
        for (limit, sign) in [(lower, -1.0), (upper, 1.0)] {
            if let Some(huge) =
                limit.take_if(|limit| limit.spelling() == Spelling::Decimal && sign * limit.to_f64() >= INFINITY)
            {
                self.dropped.add(|| format!("the limit {:e} is left out, as it stands for none", huge.to_f64()));
            }
        }
    }

    /// The shortest decimal of the nearest float, which is what any of the readers would keep of the number.
    fn float(&mut self, number: &Number) -> Result<Number, Error> {
        if number.to_i64().is_some_and(|small| small.unsigned_abs() < HUGE) {
            return Ok(number.clone());
        }
        let (float, shown) = (number.to_f64(), || excerpt(&super::spelling::spell(number)));
        let Some(rounded) = Number::from_f64(float).filter(|_| float.is_normal()) else {
            let message = format!("{} is beyond the range of the floats that other solvers read", shown());
            return Err(Error::new(ErrorKind::Unsupported, None, message));
        };
        if float.abs() >= HUGE as f64 {
            self.huge.add(|| format!("{} is so large that some solvers take it for infinite, or refuse it", shown()));
        }
        if rounded != *number {
            self.rounded.add(|| format!("{} is rounded to the nearest float", shown()));
        }
        Ok(rounded)
    }
}

/// An integer variable's bound as a whole number. A float that is only a few last digits short of one stands for it,
/// here as in every solver that the file is for.
fn whole(bound: &Number, inward: fn(&Number) -> Number) -> Number {
    let nearest = (bound + Number::ONE / Number::from(2)).floor();
    let is_noise = (bound - &nearest).abs().to_f64() <= 1e-11 * nearest.to_f64().abs().clamp(1.0, 1e3);
    if is_noise && bound.spelling() == Spelling::Decimal { nearest } else { inward(bound) }
}

/// What turns a row that holds a fraction such as 1/3 into small integers, if anything does.
fn whole_making_factor(row: &Row) -> Option<Number> {
    let numbers = || row.terms.iter().map(|term| &term.1).chain(&row.lower).chain(&row.upper);
    let is_fraction = |number: &Number| {
        number.spelling() != Spelling::Decimal && !number.is_integer() && number.to_string().contains('/')
    };
    if !numbers().any(is_fraction) {
        return None;
    }
    let largest = Number::from(LARGEST_SCALED);
    let is_small = |number: &Number| number.abs() <= largest;
    let factor = numbers()
        .try_fold(Number::ONE, |factor, number| Some((number * &factor).denominator() * factor).filter(is_small))?;
    numbers().all(|number| is_small(&(number * &factor))).then_some(factor)
}
