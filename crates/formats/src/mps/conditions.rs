//! The SOS, INDICATORS and GENCONS sections.

use foldhash::HashMap;
use psa_model::Var;

use super::matrix::Matrix;
use crate::draft::Draft;
use crate::error::{Error, Result, excerpt};
use crate::logic::{Arrow, Call, Set, Switch, set_order};
use crate::number::{self, starts_like_a_number};

const COLUMN: &str = "a column named in COLUMNS";

/// The SOS section, which Xpress calls SETS. No two writers agree on its fields:
///
/// | writer | heading | member |
/// | --- | --- | --- |
/// | CPLEX, Gurobi, SCIP | `S1 name` | `column weight` |
/// | CBC | `S1` | `column weight`, or `column` |
/// | Xpress | `S1 name` | `name column weight` |
/// | lp_solve | `S1 SOS name priority` | `SOS column weight` |
#[derive(Default)]
pub(super) struct Sets<'t> {
    pub sets: Vec<Set<'t>>,
    /// The sets by the word after their type, which their members may repeat.
    positions: HashMap<&'t str, usize>,
    member_indent: usize,
}

impl<'t> Sets<'t> {
    pub fn entry(&mut self, fields: &[&'t str], indent: usize, line: usize, draft: &Draft) -> Result<()> {
        let is_column = |word: &&str| draft.find(word).is_some();
        let names_set = fields.len() > 2 && self.positions.contains_key(fields[0]) && is_column(&fields[1]);
        // A column or a set may be called `S1` too.
        let could_be_member = !self.sets.is_empty()
            && indent >= self.member_indent
            && (names_set || is_column(&fields[0]) && fields.get(1).is_none_or(|word| starts_like_a_number(word)));
        if let (Some(order), false) = (set_order(fields[0]), could_be_member) {
            let name = match fields[1..] {
                [_, name, _] => name,
                [case, name] if case == "SOS" || !starts_like_a_number(name) => name,
                [name] | [name, _] => name,
                [] => "",
                [.., extra] => return Err(Error::expected(line, "the end of the line after the set's name", extra)),
            };
            self.positions.extend(fields.get(1).map(|word| (*word, self.sets.len())));
            self.sets.push(Set::new(name, order, line));
            return Ok(());
        }
        self.member_indent = indent;
        let last = self.sets.len().checked_sub(1).ok_or_else(|| Error::expected(line, "S1 or S2", fields[0]))?;
        let has_prefix = match fields {
            [first, second] => !is_column(first) && is_column(second),
            _ => fields.len() > 1 && !fields.len().is_multiple_of(2),
        };
        let set = self.positions.get(fields[0]).filter(|_| has_prefix).copied().unwrap_or(last);
        for member in fields[usize::from(has_prefix)..].chunks(2) {
            let (column, weight) = match member {
                [joined] if !is_column(joined) => {
                    joined.rsplit_once(':').map_or((*joined, None), |(a, b)| (a, Some(b)))
                }
                _ => (member[0], member.get(1).copied()),
            };
            let column = draft.find(column).ok_or_else(|| Error::expected(line, COLUMN, column))?;
            self.sets[set].push(column, weight.map(|text| number::parse(text, line, "a weight")).transpose()?);
        }
        Ok(())
    }
}

/// `IF row column value`. CPLEX has `OI` for "only if" and `FF` for "if and only if".
pub(super) fn indicator(fields: &[&str], line: usize, matrix: &Matrix, draft: &mut Draft) -> Result<()> {
    let field = |index| fields.get(index).copied().unwrap_or_default();
    let arrow = match field(0).to_ascii_uppercase().as_str() {
        "IF" => Arrow::If,
        "OI" => Arrow::OnlyIf,
        "FF" => Arrow::Both,
        _ => return Err(Error::expected(line, "IF", field(0))),
    };
    let row = matrix.position(field(1)).ok_or_else(|| Error::expected(line, "a constraint named in ROWS", field(1)))?;
    let variable = Var::at(draft.find(field(2)).ok_or_else(|| Error::expected(line, COLUMN, field(2)))?);
    let value = number::parse(field(3), line, "0 or 1")?;
    if value != 0 && value != 1 {
        return Err(Error::expected(line, "0 or 1", field(3)));
    }
    if let Some(extra) = fields.get(4) {
        return Err(Error::expected(line, "the end of the line after the value", extra));
    }
    match draft.switches.insert(row, Switch { variable, on: value == 1, arrow }) {
        Some(_) => Err(Error::invalid(line, format_args!("row {} has an indicator already", excerpt(field(1))))),
        None => Ok(()),
    }
}

/// The GENCONS section: a line `MAX name`, and then a line for the result and one for each operand.
#[derive(Default)]
pub(super) struct Calls<'t> {
    open: Option<Call<'t>>,
}

impl<'t> Calls<'t> {
    pub fn entry(&mut self, text: &'t str, line: usize, draft: &mut Draft) -> Result<()> {
        let (word, rest) = text.split_once([' ', '\t']).unwrap_or((text, ""));
        match (&mut self.open, draft.find(text)) {
            (Some(call), Some(column)) => call.variables.push(Var::at(column)),
            (Some(call), None) if starts_like_a_number(text) && !call.variables.is_empty() => {
                call.constants.push(number::parse(text, line, "a column or a number")?);
            }
            (open, _) => {
                let call = Call::new(rest.trim_ascii(), word, line);
                if call.is_err() && open.is_some() && rest.is_empty() {
                    return Err(Error::expected(line, COLUMN, text));
                }
                self.close(draft)?;
                self.open = Some(call?);
            }
        }
        Ok(())
    }

    pub fn close(&mut self, draft: &mut Draft) -> Result<()> {
        draft.conditions.extend(self.open.take().map(Call::finish).transpose()?);
        Ok(())
    }
}
