//! The ROWS, COLUMNS, RHS and RANGES sections.

use psa_model::{Number, Row, Var};

use super::section::Section;
use crate::context::{Context, Topic};
use crate::draft::Draft;
use crate::error::{Error, Result, excerpt};
use crate::logic::{Set, set_order};
use crate::lookup::Lookup;
use crate::number::{self, Extended, Side, accumulate};

#[derive(Clone, Copy)]
enum Target {
    Objective,
    /// An N row other than the objective.
    Dropped,
    Row(usize),
}

/// What the file says of a row's sides. The right-hand side itself is kept in the row.
struct Sides {
    kind: Side,
    has_rhs: bool,
    /// The range with its line.
    range: Option<(Number, usize)>,
    /// Whether the range is `Infinity`. Only its sign is kept.
    is_open: bool,
}

#[derive(Default)]
pub(super) struct Matrix<'t> {
    pub has_rows_section: bool,
    targets: Lookup<'t, Target>,
    sides: Vec<Sides>,
    /// The row that OBJNAME picks, with its line.
    chosen: Option<(&'t str, usize)>,
    has_objective: bool,
    /// The latest column's name and position.
    column: Option<(&'t str, usize)>,
    within_markers: bool,
    /// The sets that markers have opened, and whether the last still takes columns.
    pub marked_sets: Vec<Set<'t>>,
    within_set: bool,
}

impl<'t> Matrix<'t> {
    pub fn has_row(&self, name: &str) -> bool {
        self.targets.get(name).is_some()
    }

    /// The position of a constraint in the draft.
    pub fn position(&self, name: &str) -> Option<usize> {
        if let Target::Row(row) = self.targets.get(name)? { Some(row) } else { None }
    }

    pub fn choose_objective(&mut self, name: &'t str, line: usize) -> Result<()> {
        if self.has_rows_section || self.chosen.is_some() {
            return Err(Error::expected(line, "one OBJNAME entry, before ROWS", name));
        }
        self.chosen = Some((name, line));
        Ok(())
    }

    pub fn row(&mut self, fields: &[&'t str], line: usize, draft: &mut Draft) -> Result<()> {
        let kind = match fields[0] {
            "N" | "n" => None,
            "L" | "l" => Some(Side::Upper),
            "G" | "g" => Some(Side::Lower),
            "E" | "e" => Some(Side::Both),
            other => return Err(Error::expected(line, "a row type (N, L, G or E)", other)),
        };
        let name = match fields[1..] {
            [name] => name,
            [] => return Err(Error::expected(line, "the row's name", "")),
            // Gurobi lists a priority, a weight and two tolerances after each of several objectives.
            [_, priority, _, _, _] if kind.is_none() && number::starts_like_a_number(priority) => {
                return Err(Error::unsupported(line, "several objectives"));
            }
            [_, extra, ..] => return Err(Error::expected(line, "the end of the line after the row's name", extra)),
        };
        let target = match kind {
            None if !self.has_objective && self.chosen.is_none_or(|(chosen, _)| chosen == name) => {
                self.has_objective = true;
                Target::Objective
            }
            None => Target::Dropped,
            Some(kind) => {
                let zero_unless = |open| (kind != open).then_some(Number::ZERO);
                let row = Row::new(Vec::new(), zero_unless(Side::Upper), zero_unless(Side::Lower));
                draft.rows.push((row.named(name), line));
                self.sides.push(Sides { kind, has_rhs: false, range: None, is_open: false });
                Target::Row(self.sides.len() - 1)
            }
        };
        match self.targets.get_or_insert(name, target) {
            Some(_) => Err(Error::invalid(line, format_args!("row {} is declared twice", excerpt(name)))),
            None => Ok(()),
        }
    }

    pub fn column(&mut self, fields: &[&'t str], line: usize, draft: &mut Draft<'t>) -> Result<()> {
        let is_marker = |word: &&str| word.trim_matches(['\'', '"']).eq_ignore_ascii_case("marker");
        if let Some(place) = fields.iter().skip(1).position(|word| is_marker(word) && !self.has_row(word)) {
            return self.marker(
                &fields[..=place],
                fields[place + 2..].iter().find(|word| !word.is_empty()).unwrap_or(&""),
                line,
            );
        }
        let column = match (fields[0], self.column) {
            (name, Some((latest, column))) if name == latest || name.is_empty() => column,
            ("", None) => return Err(Error::invalid(line, "expected a column's name")),
            (name, _) => {
                let column = self.column.insert((name, draft.variable(name))).1;
                if let Some(set) = self.marked_sets.last_mut().filter(|_| self.within_set) {
                    set.push(column, None);
                }
                column
            }
        };
        draft.variables[column].integer |= self.within_markers;
        for pair in pairs(&fields[1..]) {
            let (target, value) = self.pair(pair, line)?;
            let value = number::parse(value, line, "a coefficient")?;
            match target {
                Target::Objective => accumulate(&mut draft.variables[column].cost, value, line)?,
                Target::Row(row) => draft.rows[row].0.terms.push((Var::at(column), value)),
                Target::Dropped => {}
            }
        }
        Ok(())
    }

    /// `front` is what stands before `'MARKER'`: a name, and for a set perhaps its type before that.
    fn marker(&mut self, front: &[&'t str], word: &str, line: usize) -> Result<()> {
        match word.trim_matches(['\'', '"']).to_ascii_uppercase().as_str() {
            "INTORG" => self.within_markers = true,
            "INTEND" => self.within_markers = false,
            "SOSORG" => {
                self.marked_sets.push(Set::new(front[front.len() - 1], set_order(front[0]).unwrap_or(1), line));
                self.within_set = true;
            }
            "SOSEND" => self.within_set = false,
            _ => return Err(Error::expected(line, "'INTORG' or 'INTEND'", word)),
        }
        Ok(())
    }

    fn pair(&self, (name, value): (&str, &'t str), line: usize) -> Result<(Target, &'t str)> {
        let target = self.targets.get(name).ok_or_else(|| Error::expected(line, "a row declared in ROWS", name))?;
        Ok((target, value))
    }

    /// An entry of RHS or RANGES, without its set's name.
    pub fn sides(
        &mut self,
        section: Section,
        fields: &[&'t str],
        line: usize,
        draft: &mut Draft,
        context: &Context,
    ) -> Result<()> {
        for pair in pairs(fields) {
            let (target, text) = self.pair(pair, line)?;
            let repeated = match (target, section) {
                (Target::Row(row), Section::Rhs) => self.sides[row].set_rhs(&mut draft.rows[row].0, text, line)?,
                (Target::Row(row), _) => {
                    let (repeated, range) = (self.sides[row].range.is_some(), Extended::parse(text, line, "a range")?);
                    self.sides[row].is_open |= range.value.is_none();
                    let range = range.value.unwrap_or(Number::from(if range.negative { -1 } else { 1 }));
                    accumulate(&mut self.sides[row].range.get_or_insert((Number::ZERO, line)).0, range, line)?;
                    repeated
                }
                (Target::Objective, Section::Rhs) => {
                    let repeated = !draft.constant.is_zero();
                    accumulate(&mut draft.constant, -number::parse(text, line, "a right-hand side")?, line)?;
                    repeated
                }
                _ => Extended::parse(text, line, "a number").map(|_| false)?,
            };
            if repeated {
                context.warn(Topic::RepeatedSide, line, || {
                    format!("row {} has more than one entry in this section; they add up", excerpt(pair.0))
                });
            }
        }
        Ok(())
    }

    /// Applies the ranges: |R| away from the right-hand side, in the direction that the type or R's sign gives.
    pub fn finish(self, draft: &mut Draft) -> Result<()> {
        if let (Some((name, line)), false) = (self.chosen, self.has_objective) {
            return Err(Error::expected(line, "the name of an N row", name));
        }
        for (sides, (row, _)) in self.sides.into_iter().zip(&mut draft.rows) {
            let Some((range, line)) = sides.range else { continue };
            let downward = sides.kind == Side::Upper || sides.kind == Side::Both && range.is_negative();
            match (downward, &row.lower, &row.upper) {
                (true, _, Some(upper)) => row.lower = (!sides.is_open).then(|| upper - range.abs()),
                (false, Some(lower), _) => row.upper = (!sides.is_open).then(|| lower + range.abs()),
                _ => return Err(Error::invalid(line, "a range needs a finite right-hand side")),
            }
        }
        Ok(())
    }
}

impl Sides {
    /// Returns whether the row had one already.
    fn set_rhs(&mut self, row: &mut Row, text: &str, line: usize) -> Result<bool> {
        let value = Extended::parse(text, line, "a right-hand side")?.limit(self.kind, line)?;
        let side = if self.kind == Side::Lower { &mut row.lower } else { &mut row.upper };
        match (side.as_mut(), value) {
            (Some(sum), Some(value)) => accumulate(sum, value, line)?,
            _ => *side = None,
        }
        if self.kind == Side::Both {
            row.lower = row.upper.clone();
        }
        Ok(std::mem::replace(&mut self.has_rhs, true))
    }
}

/// An entry's rows and values: at least one pair, with what is missing left empty for the caller to report.
fn pairs<'f, 't>(fields: &'f [&'t str]) -> impl Iterator<Item = (&'t str, &'t str)> + 'f {
    let field = |index| fields.get(index).copied().unwrap_or_default();
    (0..fields.len().max(1)).step_by(2).map(move |index| (field(index), field(index + 1)))
}
