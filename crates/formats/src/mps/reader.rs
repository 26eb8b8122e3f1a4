//! Walks an MPS file line by line, and hands each entry to its section.

use psa_model::{Model, Sense};

use super::bounds::Bounds;
use super::conditions::{self, Calls, Sets};
use super::fields::{self, Layout};
use super::matrix::Matrix;
use super::section::Section;
use crate::context::{Context, Topic};
use crate::draft::Draft;
use crate::error::{Error, Result, excerpt};
use crate::keywords::sense;

/// The state of one pass over a file.
pub(super) struct Reader<'t> {
    context: &'t Context<'t>,
    layout: Layout,
    /// `None` above the first section.
    section: Option<Section>,
    draft: Draft<'t>,
    matrix: Matrix<'t>,
    bounds: Bounds,
    ordered_sets: Sets<'t>,
    calls: Calls<'t>,
    sense: Option<Sense>,
    /// The line of PuLP's `*SENSE:Maximize`.
    maximize_comment: Option<usize>,
    /// For RHS, RANGES and BOUNDS: the first set's name, and whether the latest entry belongs to another.
    sets: [(&'t str, bool); 3],
    fields: Vec<&'t str>,
}

pub(super) fn scan<'t>(text: &'t str, layout: Layout, context: &'t Context<'t>) -> Result<Reader<'t>> {
    let mut reader = Reader {
        context,
        layout,
        section: None,
        draft: Draft::default(),
        matrix: Matrix::default(),
        bounds: Bounds::default(),
        ordered_sets: Sets::default(),
        calls: Calls::default(),
        sense: None,
        maximize_comment: None,
        sets: Default::default(),
        fields: Vec::new(),
    };
    let mut last = 1;
    for line in context.lines(text) {
        let (number, line) = line?;
        reader.line(line, number)?;
        last = number;
    }
    match reader.section {
        Some(Section::End) => Ok(reader),
        None => Err(Error::ended(last, "NAME or ROWS")),
        _ => Err(Error::ended(last, "ENDATA").noting("is the file cut off?")),
    }
}

impl<'t> Reader<'t> {
    fn line(&mut self, line: &'t str, number: usize) -> Result<()> {
        let trimmed = line.trim_ascii();
        let current = self.section.unwrap_or(Section::Name);
        // Below the preamble an indented `*RHS*` is a name, so there an indented comment needs a blank after its mark.
        let is_comment = |comment: &&str| {
            line.starts_with('*') || current.is_preamble() || comment.is_empty() || comment.starts_with([' ', '\t'])
        };
        if let Some(comment) = trimmed.strip_prefix(['*', '$']).filter(is_comment) {
            self.comment(comment, number);
            return Ok(());
        }
        match (current, current.opened_by(line)) {
            _ if trimmed.is_empty() => {}
            (Section::End, Some((Section::Unsupported(features), _))) => {
                self.context.warn(Topic::IgnoredText, number, || format!("{features} after ENDATA are ignored"));
            }
            (Section::End, Some((Section::Sets | Section::Indicators | Section::Functions, _))) => {
                self.context.warn(Topic::IgnoredText, number, || "constraints after ENDATA are ignored".to_owned());
            }
            (Section::End, _) => {}
            // Here a column stands alone on its line, and may be named like a section.
            (Section::Sets | Section::Functions, _) if indent(line) > 1 && self.draft.find(trimmed).is_some() => {
                self.entry(current, line, number)?;
            }
            (_, Some((section, rest))) => self.open(section, rest, number)?,
            (_, None) if self.section.is_none() => self.context.skip_title(number, line),
            (_, None) => self.entry(current, line, number)?,
        }
        Ok(())
    }

    fn comment(&mut self, comment: &'t str, number: usize) {
        match comment.split_once(':') {
            _ if self.section == Some(Section::End) => {}
            Some((key, value)) if key.trim_ascii().eq_ignore_ascii_case("sense") => {
                self.maximize_comment = (sense(value.trim_ascii()) == Some(Sense::Maximize)).then_some(number);
            }
            _ => self.draft.notes.record(comment),
        }
    }

    fn open(&mut self, section: Section, rest: &'t str, number: usize) -> Result<()> {
        let in_preamble = self.section.is_none_or(Section::is_preamble);
        match section {
            Section::Name if in_preamble => self.draft.name = rest,
            Section::Name => return Err(Error::expected(number, "ENDATA before another model", "NAME")),
            Section::ObjectiveSense | Section::ObjectiveName if !rest.is_empty() => {
                self.entry(section, rest, number)?;
            }
            Section::Columns | Section::Rhs | Section::Ranges | Section::Bounds | Section::End
                if !self.matrix.has_rows_section =>
            {
                return Err(Error::invalid(number, "expected a ROWS section before this one"));
            }
            _ => self.matrix.has_rows_section |= section == Section::Rows,
        }
        self.section = Some(section);
        Ok(())
    }

    fn entry(&mut self, section: Section, line: &'t str, number: usize) -> Result<()> {
        let trimmed = line.trim_ascii();
        match section {
            Section::Name => return Err(Error::expected(number, "ROWS, OBJSENSE or OBJNAME", trimmed)),
            Section::Unsupported(features) => return Err(Error::unsupported(number, features)),
            Section::ObjectiveName => return self.matrix.choose_objective(trimmed, number),
            Section::ObjectiveSense => {
                let word = trimmed.split(['$', '*']).next().unwrap_or_default().trim_ascii();
                self.sense = Some(sense(word).ok_or_else(|| Error::expected(number, "MIN or MAX", trimmed))?);
                return Ok(());
            }
            Section::Functions => return self.calls.entry(trimmed, number, &mut self.draft),
            Section::Sets => {}
            _ if !line.starts_with([' ', '\t']) && !trimmed.contains([' ', '\t']) => {
                return Err(Error::expected(number, "a section such as COLUMNS, RHS, RANGES or BOUNDS", trimmed));
            }
            _ => {}
        }
        self.fields.clear();
        match self.layout {
            Layout::Fixed => fields::by_columns(line, number, section, &mut self.fields)?,
            Layout::Free => {
                fields::by_blanks(line, section, |name| self.matrix.has_row(name), &self.draft, &mut self.fields)
            }
        }
        fields::check_count(&self.fields, number)?;
        if self.fields.is_empty() || self.is_in_later_set(section, number) {
            return Ok(());
        }
        match section {
            Section::Rows => self.matrix.row(&self.fields, number, &mut self.draft),
            Section::Columns => self.matrix.column(&self.fields, number, &mut self.draft),
            Section::Bounds => self.bounds.entry(&self.fields, number, &mut self.draft, self.context),
            Section::Sets => self.ordered_sets.entry(&self.fields, indent(line), number, &self.draft),
            Section::Indicators => conditions::indicator(&self.fields, number, &self.matrix, &mut self.draft),
            _ => self.matrix.sides(section, &self.fields[1..], number, &mut self.draft, self.context),
        }
    }

    /// A file may hold several right-hand sides, ranges or bounds under different names. The first of each applies.
    fn is_in_later_set(&mut self, section: Section, number: usize) -> bool {
        let (slot, name) = match (section, &self.fields[..]) {
            (Section::Rhs, &[name, _, _, ..]) => (0, name),
            (Section::Ranges, &[name, _, _, ..]) => (1, name),
            (Section::Bounds, &[_, name, _, ..]) => (2, name),
            _ => return false,
        };
        let (first, is_later) = &mut self.sets[slot];
        if first.is_empty() {
            *first = name;
        } else if !name.is_empty() {
            *is_later = name != *first;
        }
        if *is_later {
            self.context.warn(Topic::IgnoredSet, number, || {
                format!(
                    "this entry of set {} is ignored: only the first set, {}, applies",
                    excerpt(name),
                    excerpt(first)
                )
            });
        }
        *is_later
    }

    /// Applies what depends on the whole file: ranges, default bounds and the sense.
    pub fn finish(mut self) -> Result<Model> {
        for set in std::mem::take(&mut self.matrix.marked_sets).into_iter().chain(self.ordered_sets.sets) {
            self.draft.conditions.push(set.finish(&self.draft.variables, self.context)?);
        }
        self.calls.close(&mut self.draft)?;
        self.matrix.finish(&mut self.draft)?;
        self.bounds.finish(&mut self.draft, self.context);
        if let (None, Some(line)) = (self.sense, self.maximize_comment) {
            self.sense = Some(Sense::Maximize);
            self.context.warn(Topic::SenseComment, line, || {
                "maximising, as the comment `*SENSE:Maximize` asks; most solvers skip it and minimise".to_owned()
            });
        }
        self.draft.sense = self.sense.unwrap_or_default();
        self.draft.finish(self.context)
    }
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_ascii_start().len()
}
