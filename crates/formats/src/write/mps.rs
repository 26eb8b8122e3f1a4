//! Writes free MPS, with its fields in the fixed columns wherever they fit.

use psa_model::{Model, Number, Sense, Spelling, Var, Variable};

use super::names::{Alphabet, MAX_NAME_BYTES, Names, model_name};
use super::spelling::spell;
use super::{Listed, Output, Written, calls, listed_rows, sets};
use crate::error::Error;
use crate::keywords::is_among;
use crate::logic::set_order;
use crate::mps::{NO_SEMI_BOUND, is_keyword};
use crate::notes::is_plain;
use crate::number::{is_short_decimal, starts_like_a_number};

const ALPHABET: Alphabet = Alphabet {
    comment: '*',
    longest: MAX_NAME_BYTES,
    longest_note: usize::MAX,
    allows: |character| is_plain(character) && !character.is_whitespace() && !matches!(character, '\'' | '"'),
    misleads,
};

/// In the sections of conditions, a name must not look like a constant or like a set's type either.
const ALPHABET_FOR_CONDITIONS: Alphabet =
    Alphabet { misleads: |name| misleads(name) || starts_like_a_number(name) || set_order(name).is_some(), ..ALPHABET };

/// Readers take these for a comment, a section, a marker, or one of the set names below.
pub(super) fn misleads(name: &str) -> bool {
    name.starts_with(['$', '*']) || is_keyword(name) || is_among(name, &["marker", "rng", "bnd", "min", "max"])
}

pub(super) fn alphabet(model: &Model) -> &'static Alphabet {
    if model.conditions().is_empty() { &ALPHABET } else { &ALPHABET_FOR_CONDITIONS }
}

/// A row as MPS can hold it.
struct MpsRow<'m> {
    name: String,
    kind: char,
    terms: &'m [(Var, Number)],
    switch: Option<(Var, bool)>,
    /// `None` is infinite.
    rhs: Option<&'m Number>,
    range: Option<Number>,
}

/// Writes a model as MPS. Reading the text gives an equal model, but that its conditions come in the order of their
/// kinds: indicators, sets, the rest.
///
/// It fails only if a number or the whole text is past the [`limits`](crate::limits) of the readers.
pub fn write_mps(model: &Model) -> Result<Written, Error> {
    write(model, alphabet(model), Output::default())
}

pub(super) fn write(model: &Model, alphabet: &Alphabet, mut output: Output) -> Result<Written, Error> {
    let name = model_name(model, alphabet, &mut output);
    output.note_huge_bounds(model, alphabet.comment);
    let (variables, mut row_names) = Names::of(model, alphabet, &mut output);
    let objective = row_names.fresh("obj");
    let rows = mps_rows(model, &mut row_names, &mut output);

    output.line(format!("NAME          {name}").trim_end());
    if model.sense() == Sense::Maximize {
        output.line("OBJSENSE\n    MAX");
    }
    output.line(format_args!("ROWS\n N  {objective}"));
    rows.iter().for_each(|row| output.line(format_args!(" {}  {}", row.kind, row.name)));
    columns(model, &variables, &objective, &rows, &mut output);

    output.line("RHS");
    if !model.constant().is_zero() {
        entry(&mut output, ["", "RHS", &objective], &-model.constant());
    }
    for row in &rows {
        match row.rhs {
            Some(rhs) if rhs.is_zero() => {}
            Some(rhs) => entry(&mut output, ["", "RHS", &row.name], rhs),
            None => output.line(format_args!("    RHS       {:<8}  Infinity", row.name)),
        }
    }
    if rows.iter().any(|row| row.range.is_some()) {
        output.line("RANGES");
        for row in &rows {
            row.range.iter().for_each(|range| entry(&mut output, ["", "RNG", &row.name], range));
        }
    }
    output.line("BOUNDS");
    for (index, variable) in model.variables().iter().enumerate() {
        bounds(variable, variables.get(index), &mut output);
    }
    conditions(model, &variables, &row_names, &rows, &mut output)?;
    output.line("ENDATA");
    output.finish()
}

fn conditions(
    model: &Model,
    variables: &Names,
    names: &Names,
    rows: &[MpsRow],
    output: &mut Output,
) -> Result<(), Error> {
    for (count, (index, kind, members)) in sets(model).enumerate() {
        output.put(if count == 0 { "SOS\n" } else { "" });
        output.line(format_args!(" {kind} {}", names.get(index)));
        for (weight, member) in (1..).zip(members) {
            output.line(format_args!("    {:<8}  {weight}", variables.get(member.index())));
        }
    }
    for (count, (row, (switch, on))) in rows.iter().filter_map(|row| Some((row, row.switch?))).enumerate() {
        output.put(if count == 0 { "INDICATORS\n" } else { "" });
        entry(output, ["IF", &row.name, variables.get(switch.index())], &Number::from(i64::from(on)));
    }
    for (count, call) in calls(model)?.iter().enumerate() {
        output.put(if count == 0 { "GENCONS\n" } else { "" });
        output.line(format_args!(" {} {}", call.function, names.get(call.index)));
        for var in [&call.result].into_iter().chain(call.operands) {
            output.line(format_args!("    {}", variables.get(var.index())));
        }
        if let Some(constant) = call.constant {
            output.put("    ");
            output.number(constant);
            output.put('\n');
        }
    }
    Ok(())
}

/// Whether the lower side plus a range gives the upper as it is spelt, here and in floating point.
fn suits_a_range(lower: &Number, upper: &Number) -> bool {
    let is_plain = |side: &Number| is_short_decimal(side) || side.is_integer() && side.spelling() == Spelling::Exact;
    lower < upper && is_plain(lower) && is_plain(upper) && is_plain(&(upper - lower))
}

/// A free row is `<= Infinity`, as readers drop further N rows. A row that no range suits becomes two.
fn mps_rows<'m>(model: &'m Model, names: &mut Names, output: &mut Output) -> Vec<MpsRow<'m>> {
    let mut rows = Vec::new();
    for Listed { index: source, row, switch } in listed_rows(model) {
        let name = names.get(source).to_owned();
        let mut push = |name, kind, rhs, range| rows.push(MpsRow { name, kind, terms: &row.terms, switch, rhs, range });
        match (row.lower.as_ref(), row.upper.as_ref()) {
            (None, upper) => push(name, 'L', upper, None),
            (lower, None) => push(name, 'G', lower, None),
            (lower, upper) if lower == upper => push(name, 'E', lower, None),
            (Some(lower), Some(upper)) if switch.is_none() && suits_a_range(lower, upper) => {
                push(name, 'G', Some(lower), Some(upper - lower))
            }
            (lower, upper) => {
                push(name, 'G', lower, None);
                push(names.upper_half(source, output), 'L', upper, None);
            }
        }
    }
    rows
}

fn columns(model: &Model, names: &Names, objective: &str, rows: &[MpsRow], output: &mut Output) {
    let mut entries = vec![Vec::new(); model.variables().len()];
    for row in rows {
        for (var, coefficient) in row.terms {
            entries[var.index()].push((row.name.as_str(), coefficient));
        }
    }
    let marker =
        |output: &mut Output, kind| output.line(format_args!("    MARKER    'MARKER'                 '{kind}'"));
    output.line("COLUMNS");
    let mut within_markers = false;
    for (index, (variable, entries)) in model.variables().iter().zip(entries).enumerate() {
        if variable.integer != within_markers {
            within_markers = variable.integer;
            marker(output, if within_markers { "INTORG" } else { "INTEND" });
        }
        // A column exists only through an entry, so an unused variable gets a cost of 0.
        if !variable.cost.is_zero() || entries.is_empty() {
            entry(output, ["", names.get(index), objective], &variable.cost);
        }
        entries.into_iter().for_each(|(row, coefficient)| entry(output, ["", names.get(index), row], coefficient));
    }
    if within_markers {
        marker(output, "INTEND");
    }
}

/// Spells out each bound whose default solvers disagree on: an integer's upper, and the lower under a negative
/// upper or an `SC`.
fn bounds(variable: &Variable, name: &str, output: &mut Output) {
    let flag = |output: &mut Output, kind| output.line(format_args!(" {kind} BND       {name}"));
    match (&variable.lower, &variable.upper) {
        (lower, upper) if variable.semi => {
            match lower {
                Some(lower) => entry(output, ["LO", "BND", name], lower),
                None => flag(output, "MI"),
            }
            return match upper {
                Some(upper) if spell(upper) == NO_SEMI_BOUND => {
                    output.line(format_args!(" SC BND       {name:<8}  {upper}.0"))
                }
                Some(upper) => entry(output, ["SC", "BND", name], upper),
                None => output.line(format_args!(" SC BND       {name:<8}  {NO_SEMI_BOUND}")),
            };
        }
        (None, None) => return flag(output, "FR"),
        (Some(lower), Some(upper)) if lower == upper => return entry(output, ["FX", "BND", name], lower),
        (None, _) => flag(output, "MI"),
        (Some(lower), upper) if lower.is_zero() && !upper.as_ref().is_some_and(Number::is_negative) => {}
        (Some(lower), _) => entry(output, ["LO", "BND", name], lower),
    }
    match &variable.upper {
        Some(upper) => entry(output, ["UP", "BND", name], upper),
        None if variable.integer => flag(output, "PL"),
        None => {}
    }
}

fn entry(output: &mut Output, [kind, first, second]: [&str; 3], value: &Number) {
    output.put(format_args!(" {kind:<2} {first:<8}  {second:<8}  "));
    output.number(value);
    output.put('\n');
}
