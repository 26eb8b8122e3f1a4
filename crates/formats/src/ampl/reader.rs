//! The segments of an `.nl` file, each of which begins with a letter.

use std::collections::BTreeMap;

use foldhash::HashMap;
use psa_model::{Model, Number, Row, Sense, Var, Variable};

use super::expression::{Expressions, Linear};
use super::header::Header;
use super::names::Names;
use super::source::Source;
use super::{Problem, Request};
use crate::context::{Context, Topic};
use crate::draft::Draft;
use crate::error::{Error, ErrorKind, Result};
use crate::logic::Set;
use crate::notes::Notes;
use crate::number::{Side, accumulate};

type Interval = [Option<Number>; 2];

struct Reader<'t> {
    source: Source<'t>,
    header: Header,
    expressions: Expressions<'t>,
    column_names: Names<'t>,
    row_names: Names<'t>,
    /// The constraints and then the objectives, as the `.row` file has them.
    sums: Vec<Sum>,
    /// The place in `sums` of the objective that is wanted.
    objective: usize,
    sense: Sense,
    bounds: Option<Vec<Interval>>,
    sides: Option<Vec<Interval>>,
    start: Option<Vec<Number>>,
    /// The linear terms so far, in constraints and in objectives.
    terms: [usize; 2],
    /// The suffixes `sosno` and `ref` by variable: its set, which is of type 2 if negative, and its weight there.
    sets: BTreeMap<usize, Number>,
    weights: HashMap<usize, Number>,
    context: &'t Context<'t>,
}

#[derive(Clone, Default)]
struct Sum {
    linear: Linear,
    has_expression: bool,
    has_terms: bool,
}

pub(super) fn read(bytes: &[u8], request: Request, context: &Context) -> Result<Problem> {
    let mut source = Source::new(bytes, context);
    let header = Header::read(&mut source)?;
    let (objectives, count) = (header.objectives, header.constraints + header.objectives);
    match request.objective {
        Some(wanted) if wanted >= objectives.max(1) => {
            let message = format!("there is no objective {}: the file has {objectives}", wanted.saturating_add(1));
            return Err(Error::new(ErrorKind::NoSuchInstance, None, message));
        }
        None if objectives > 1 => {
            context.warn(Topic::IgnoredSet, 2, || format!("only the first of {objectives} objectives is read"));
        }
        _ => {}
    }
    let mut reader = Reader {
        expressions: Expressions::new(&header, &source, context),
        column_names: Names::new(header.variables, request.columns),
        row_names: Names::new(header.constraints, request.rows),
        sums: vec![Sum::default(); count],
        objective: header.constraints + request.objective.unwrap_or(0),
        sense: Sense::Minimize,
        bounds: None,
        sides: None,
        start: None,
        terms: [0; 2],
        sets: BTreeMap::new(),
        weights: HashMap::default(),
        source,
        header,
        context,
    };
    while reader.source.advance()? {
        reader.segment()?;
    }
    reader.check_whole()?;
    let (objective, echo) = (request.objective.unwrap_or(0), reader.header.echo.clone());
    Ok(Problem { start: reader.start.take(), model: reader.finish()?, warnings: Vec::new(), objective, echo })
}

impl Reader<'_> {
    fn segment(&mut self) -> Result<()> {
        let Header { variables, constraints, .. } = self.header;
        match self.source.key()? {
            letter @ ('C' | 'O') => self.expression(letter == 'O'),
            letter @ ('J' | 'G') => self.linear_terms(letter == 'G'),
            'V' => self.expressions.define(&mut self.source),
            'S' => self.suffix(),
            'b' if self.bounds.is_none() => self.intervals(true).map(|bounds| self.bounds = Some(bounds)),
            'r' if self.sides.is_none() => self.intervals(false).map(|sides| self.sides = Some(sides)),
            'x' => {
                for (j, value) in self.pairs(variables, "a variable")? {
                    self.start.get_or_insert_with(|| vec![Number::ZERO; variables])[j] = value;
                }
                Ok(())
            }
            'd' => self.pairs(constraints, "a constraint").map(drop),
            // The lengths of the columns, which the rows imply.
            'k' => (0..self.source.count("a count")?).try_for_each(|_| {
                self.source.record("a column's end")?;
                self.source.count("a column's end").map(drop)
            }),
            'b' | 'r' => Err(self.repeated()),
            other => Err(self.source.expected("the letter of a segment, such as C, O, r, b or J", &other.to_string())),
        }
    }

    fn repeated(&self) -> Error {
        self.source.error(ErrorKind::Invalid, "this segment comes a second time")
    }

    /// Reads the number of a constraint or of an objective, and gives its place in `sums`.
    fn place(&mut self, is_objective: bool) -> Result<usize> {
        if is_objective {
            Ok(self.header.constraints + self.source.below(self.header.objectives, "an objective")?)
        } else {
            self.source.below(self.header.constraints, "a constraint")
        }
    }

    fn expression(&mut self, is_objective: bool) -> Result<()> {
        let at = self.place(is_objective)?;
        if std::mem::replace(&mut self.sums[at].has_expression, true) {
            return Err(self.repeated());
        }
        if !is_objective {
            self.row_names.suggest(at, self.source.comment());
        } else if self.source.below(2, "the objective's sense")? == 1 && at == self.objective {
            self.sense = Sense::Maximize;
        }
        let owner =
            || if is_objective { "the objective".into() } else { format!("constraint {}", self.row_names.shown(at)) };
        let read = self.expressions.read(&mut self.source, &owner)?;
        let linear = &mut self.sums[at].linear;
        linear.terms.extend(read.terms);
        linear.constant = read.constant;
        Ok(())
    }

    fn linear_terms(&mut self, is_objective: bool) -> Result<()> {
        let at = self.place(is_objective)?;
        if std::mem::replace(&mut self.sums[at].has_terms, true) {
            return Err(self.repeated());
        }
        let terms = self.pairs(self.header.variables, "a variable")?;
        self.terms[usize::from(is_objective)] += terms.len();
        self.sums[at].linear.terms.extend(terms.into_iter().map(|(j, coefficient)| (Var::at(j), coefficient)));
        Ok(())
    }

    /// A count, and that many records of a position and a number.
    fn pairs(&mut self, limit: usize, what: &str) -> Result<Vec<(usize, Number)>> {
        let source = &mut self.source;
        (0..source.count("a count")?)
            .map(|_| {
                source.record(what)?;
                Ok((source.below(limit, what)?, source.number("a number")?))
            })
            .collect()
    }

    /// The bounds of every variable, or the sides of every constraint.
    fn intervals(&mut self, of_variables: bool) -> Result<Vec<Interval>> {
        let Reader { source, context, .. } = self;
        let (count, names) = match of_variables {
            true => (self.header.variables, &mut self.column_names),
            false => (self.header.constraints, &mut self.row_names),
        };
        let notes = Notes::default();
        let limit = |source: &mut Source, side: Side| {
            let (found, line) = (source.extended("a bound")?, source.line());
            let limit = if of_variables { found.bound(side, line, &notes, context) } else { found.limit(side, line) };
            limit.map_err(|error| source.placed(error))
        };
        (0..count)
            .map(|at| {
                source.record("a kind of bound")?;
                names.suggest(at, source.comment());
                Ok(match source.key()? {
                    '0' => [limit(source, Side::Lower)?, limit(source, Side::Upper)?],
                    '1' => [None, limit(source, Side::Upper)?],
                    '2' => [limit(source, Side::Lower)?, None],
                    '3' => [None, None],
                    '4' => limit(source, Side::Both).map(|value| [value.clone(), value])?,
                    '5' => return Err(source.placed(Error::unsupported(0, "complementarity constraints"))),
                    other => return Err(source.expected("a kind of bound, from 0 to 4", &other.to_string())),
                })
            })
            .collect()
    }

    /// Only those of ordered sets say anything about the model. AMPL's `sos` and `sosref` offer sets in place of rows
    /// and 0-1 variables that the file has anyway.
    fn suffix(&mut self) -> Result<()> {
        const IS_REAL: usize = 4;
        let source = &mut self.source;
        let (kind, count) = (source.count("a suffix's kind")?, source.count("a count")?);
        let name = source.name("a suffix's name")?;
        let limit = [self.header.variables, self.header.constraints, self.header.objectives, 1][kind % IS_REAL];
        for _ in 0..count {
            source.record("a suffix's value")?;
            let at = source.below(limit, "a position")?;
            let value = source.suffix_value(kind & IS_REAL != 0)?;
            match (kind % IS_REAL, name, value) {
                (0, b"sosno", Some(set)) if !set.is_zero() => drop(self.sets.insert(at, set)),
                (0, b"ref", Some(weight)) => drop(self.weights.insert(at, weight)),
                (0, b"sosno" | b"ref", None) => return Err(source.expected("a finite number", "infinity")),
                _ => {}
            }
        }
        Ok(())
    }

    /// The format has no closing word, so only the header can tell that a file was cut off.
    fn check_whole(&self) -> Result<()> {
        let Header { variables, constraints, terms, .. } = self.header;
        if let Some(at) = self.sums.iter().position(|sum| !sum.has_expression) {
            let (letter, number) = if at < constraints { ('C', at) } else { ('O', at - constraints) };
            return Err(self.source.ended(&format!("the segment {letter}{number}")));
        }
        if self.bounds.is_none() && variables > 0 {
            return Err(self.source.ended("the segment b, with the variables' bounds"));
        }
        if self.sides.is_none() && constraints > 0 {
            return Err(self.source.ended("the segment r, with the constraints' sides"));
        }
        for (k, owners) in ["constraints", "objectives"].into_iter().enumerate() {
            if self.terms[k] < terms[k] {
                let what = format!("{} more of the {} terms in the {owners}", terms[k] - self.terms[k], terms[k]);
                return Err(self.source.ended(&what));
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Model> {
        let (mut draft, line) = (Draft::default(), self.source.line());
        (draft.name, draft.sense) = (&self.header.name, self.sense);
        let bounds = self.bounds.unwrap_or_default();
        for (j, (name, [lower, upper])) in self.column_names.finish().into_iter().zip(bounds).enumerate() {
            self.context.tick()?;
            let mut variable = Variable::continuous(if name.is_empty() { format!("x{}", j + 1) } else { name.into() });
            variable.integer = self.header.integer.iter().any(|range| range.contains(&j));
            (variable.lower, variable.upper) = match self.header.binary.contains(&j) {
                true => (lower.max(Some(Number::ZERO)), upper.into_iter().chain([Number::ONE]).min()),
                false => (lower, upper),
            };
            draft.variables.push(variable);
        }
        if let Some(objective) = self.sums.get_mut(self.objective).map(|sum| std::mem::take(&mut sum.linear)) {
            draft.constant = objective.constant;
            for (var, cost) in objective.terms {
                self.context.tick()?;
                accumulate(&mut draft.variables[var.index()].cost, cost, line)?;
            }
        }
        let sides = self.sides.unwrap_or_default();
        for ((name, sides), Sum { linear, .. }) in self.row_names.finish().into_iter().zip(sides).zip(self.sums) {
            self.context.tick()?;
            let [lower, upper] = sides.map(|side| side.map(|side| side - &linear.constant));
            draft.rows.push((Row::new(linear.terms, lower, upper).named(name), line));
        }
        let mut sets = BTreeMap::new();
        for (j, number) in self.sets {
            let order = if number.is_negative() { 2 } else { 1 };
            let set = sets.entry((number.abs(), order)).or_insert_with(|| Set::new("", order, line));
            set.push(j, Some(self.weights.remove(&j).unwrap_or_default()));
        }
        for set in sets.into_values() {
            draft.conditions.push(set.finish(&draft.variables, self.context)?);
        }
        draft.finish(self.context)
    }
}
