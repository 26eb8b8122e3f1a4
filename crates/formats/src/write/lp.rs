//! Writes the CPLEX LP format, in the subset that other solvers share.

use psa_model::{Model, Number, Sense, Var, Variable};

use super::names::{Alphabet, MAX_NAME_BYTES, Names, model_name};
use super::{Call, Listed, Output, Written, calls, is_binary, listed_rows, sets};
use crate::error::Error;
use crate::keywords::is_among;
use crate::lp::begins_keyword;

/// A line is broken once it is this long. With one more name it stays well within what other readers take.
const LINE_WIDTH: usize = 80;

pub(super) const ALPHABET: Alphabet = Alphabet {
    comment: '\\',
    longest: MAX_NAME_BYTES,
    longest_note: usize::MAX,
    allows: |character| character.is_ascii_alphanumeric() || "#$%&().?@_'{}|~".contains(character),
    // Readers that scan numbers with `strtod` see one at the start of `inflow` or `nano`.
    misleads: |name| {
        !name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
            || name.get(..3).is_some_and(|start| is_among(start, &["inf", "nan"]))
            || is_among(name, &["free"])
            || begins_keyword(name)
    },
};

/// Writes a model in the LP format. Reading the text gives an equal model, but that its conditions come in the order
/// of their sections: indicators, sets, the rest.
///
/// It fails only if a number or the whole text is past the [`limits`](crate::limits) of the readers.
pub fn write_lp(model: &Model) -> Result<Written, Error> {
    write(model, &ALPHABET, Output::default())
}

pub(super) fn write(model: &Model, alphabet: &Alphabet, mut output: Output) -> Result<Written, Error> {
    let name = model_name(model, alphabet, &mut output);
    if !name.is_empty() {
        output.line(format_args!("\\ Problem name: {name}"));
    }
    output.note_huge_bounds(model, alphabet.comment);
    let (variables, mut rows) = Names::of(model, alphabet, &mut output);
    let mut writer = Writer { output, names: &variables };
    writer.objective(model, &rows.fresh("obj"));

    writer.output.line("Subject To");
    for listed in listed_rows(model) {
        let Listed { index, row, .. } = listed;
        match (row.lower.as_ref(), row.upper.as_ref()) {
            (lower, None) => writer.row(rows.get(index), &listed, ">=", lower),
            (None, upper) => writer.row(rows.get(index), &listed, "<=", upper),
            (lower, upper) if lower == upper => writer.row(rows.get(index), &listed, "=", lower),
            // Few readers take `lower <= sum <= upper`.
            (lower, upper) => {
                let half = rows.upper_half(index, &mut writer.output);
                writer.row(rows.get(index), &listed, ">=", lower);
                writer.row(&half, &listed, "<=", upper);
            }
        }
    }

    let has_bounds = |variable: &Variable| variable.lower != Some(Number::ZERO) || variable.upper.is_some();
    writer.section("Bounds", model, |variable| has_bounds(variable) && !is_binary(variable), Writer::bounds);
    writer.section("General", model, |variable| variable.integer && !is_binary(variable), Writer::listed);
    writer.section("Binary", model, is_binary, Writer::listed);
    writer.section("Semi-Continuous", model, |variable| variable.semi, Writer::listed);
    for (count, (index, kind, members)) in sets(model).enumerate() {
        writer.output.put(if count == 0 { "SOS\n" } else { "" });
        writer.set(rows.get(index), kind, members);
    }
    for (count, call) in calls(model)?.iter().enumerate() {
        writer.output.put(if count == 0 { "General Constraints\n" } else { "" });
        writer.call(rows.get(call.index), call);
    }
    writer.output.line("End");
    writer.output.finish()
}

struct Writer<'a> {
    output: Output,
    names: &'a Names<'a>,
}

impl Writer<'_> {
    /// Variables are numbered as they first appear, so where that would change their order all appear here.
    fn objective(&mut self, model: &Model, name: &str) {
        self.output.line(if model.sense() == Sense::Maximize { "Maximize" } else { "Minimize" });
        let costs = model.variables().iter().map(|variable| &variable.cost).enumerate();
        let in_rows = model.rows().iter().flat_map(|row| &row.terms).map(|(var, _)| var.index());
        let mut mentions = costs.clone().filter(|(_, cost)| !cost.is_zero()).map(|(index, _)| index).chain(in_rows);
        let in_order = mentions.try_fold(0, |seen, index| (index <= seen).then_some(seen.max(index + 1)));
        let list_all = in_order != Some(model.variables().len());
        self.output.put(format_args!(" {name}:"));
        self.sum(costs.filter(|(_, cost)| list_all || !cost.is_zero()));
        if !model.constant().is_zero() {
            self.output.put(if model.constant().is_negative() { " - " } else { " + " });
            self.output.number(&model.constant().abs());
        }
        self.output.put('\n');
    }

    /// Some readers need a term in every sum, so an empty one gets the first variable times 0.
    fn sum<'n>(&mut self, terms: impl Iterator<Item = (usize, &'n Number)>) {
        let mut is_first = true;
        for (index, coefficient) in terms {
            if !is_first {
                self.wrap();
            }
            self.output.put(if coefficient.is_negative() {
                " - "
            } else if is_first {
                " "
            } else {
                " + "
            });
            if *coefficient != 1 && *coefficient != -1 {
                self.output.number(&coefficient.abs());
                self.output.put(' ');
            }
            self.output.put(self.names.get(index));
            is_first = false;
        }
        if is_first {
            self.output.put(self.names.first().map_or(" 0".to_owned(), |name| format!(" 0 {name}")));
        }
    }

    fn wrap(&mut self) {
        if self.output.column() > LINE_WIDTH {
            self.output.put("\n  ");
        }
    }

    fn set(&mut self, name: &str, kind: &str, members: &[Var]) {
        self.output.put(format_args!(" {name}: {kind}::"));
        for (weight, member) in (1..).zip(members) {
            self.wrap();
            self.output.put(format_args!(" {}:{weight}", self.names.get(member.index())));
        }
        self.output.put('\n');
    }

    fn call(&mut self, name: &str, call: &Call) {
        self.output.put(format_args!(" {name}: {} = {} (", self.names.get(call.result.index()), call.function));
        let mut separator = " ";
        for operand in call.operands {
            self.wrap();
            self.output.put(format_args!("{separator}{}", self.names.get(operand.index())));
            separator = " , ";
        }
        if let Some(constant) = call.constant {
            self.output.put(separator);
            self.output.number(constant);
        }
        self.output.line(" )");
    }

    fn row(&mut self, name: &str, listed: &Listed, sign: &str, side: Option<&Number>) {
        self.output.put(format_args!(" {name}:"));
        if let Some((switch, on)) = listed.switch {
            self.output.put(format_args!(" {} = {} ->", self.names.get(switch.index()), u8::from(on)));
        }
        self.sum(listed.row.terms.iter().map(|(var, coefficient)| (var.index(), coefficient)));
        self.output.put(format_args!(" {sign} "));
        self.value(side, "-inf");
        self.output.put('\n');
    }

    fn value(&mut self, value: Option<&Number>, infinity: &str) {
        match value {
            Some(value) => self.output.number(value),
            None => self.output.put(infinity),
        }
    }

    fn section(
        &mut self,
        title: &str,
        model: &Model,
        has: impl Fn(&Variable) -> bool,
        entry: fn(&mut Self, usize, &Variable),
    ) {
        let mut members = model.variables().iter().enumerate().filter(|(_, variable)| has(variable)).peekable();
        if members.peek().is_some() {
            self.output.line(title);
            members.for_each(|(index, variable)| entry(self, index, variable));
            if self.output.column() > 0 {
                self.output.put('\n');
            }
        }
    }

    fn bounds(&mut self, index: usize, variable: &Variable) {
        let name = self.names.get(index);
        self.output.put(' ');
        match (variable.lower.as_ref(), variable.upper.as_ref()) {
            (None, None) => self.output.put(format_args!("{name} free")),
            (Some(lower), upper) if upper.is_none_or(|upper| upper == lower) => {
                self.output.put(format_args!("{name} {} ", if upper.is_none() { ">=" } else { "=" }));
                self.output.number(lower);
            }
            (lower, upper) => {
                self.value(lower, "-inf");
                self.output.put(format_args!(" <= {name} <= "));
                self.value(upper, "inf");
            }
        }
        self.output.put('\n');
    }

    fn listed(&mut self, index: usize, _: &Variable) {
        if self.output.column() > LINE_WIDTH {
            self.output.put('\n');
        }
        self.output.put(format_args!(" {}", self.names.get(index)));
    }
}
