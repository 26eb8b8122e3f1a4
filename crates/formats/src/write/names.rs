//! Gives every variable and row a distinct name that a format can hold, and notes the true ones in comments.

use std::borrow::Cow;

use foldhash::HashSet;
use psa_model::Model;

use super::Output;
use crate::error::excerpt;
use crate::lookup::composed;
use crate::notes::{self, is_plain, quote};

/// The longest name that CPLEX, Gurobi and GLPK take.
pub(super) const MAX_NAME_BYTES: usize = 255;

/// The characters of a true name that its stand-in keeps.
const STAND_IN_CHARACTERS: usize = 48;

/// The names that a format holds, in the reading of other solvers as well as ours.
pub(super) struct Alphabet {
    pub comment: char,
    /// The bytes in a name.
    pub longest: usize,
    /// The bytes in a note. A true name that needs more is lost.
    pub longest_note: usize,
    pub allows: fn(char) -> bool,
    /// Whether a name of allowed characters would be read as something else. A leading `_` must cure that.
    pub misleads: fn(&str) -> bool,
}

impl Alphabet {
    fn holds(&self, name: &str) -> bool {
        (1..=self.longest).contains(&name.len()) && name.chars().all(self.allows) && !(self.misleads)(name)
    }
}

/// One name space: a model's variables, or its rows followed by its conditions.
pub(super) struct Names<'m> {
    alphabet: &'m Alphabet,
    written: Vec<Cow<'m, str>>,
    taken: HashSet<Cow<'m, str>>,
}

impl<'m> Names<'m> {
    /// Names the variables and the rows, and writes the notes that undo any change.
    pub fn of(model: &'m Model, alphabet: &'m Alphabet, output: &mut Output) -> (Names<'m>, Names<'m>) {
        let variables = model.variables().iter().map(|variable| variable.name.as_str());
        let rows = model.rows().iter().map(|row| row.name.as_str());
        let rows = rows.chain(model.conditions().iter().map(|condition| condition.name.as_str()));
        (Names::new(variables, notes::VARIABLE, alphabet, output), Names::new(rows, notes::ROW, alphabet, output))
    }

    /// What the names would be written as. Those that stay as they are come back borrowed.
    pub fn written(given: impl Iterator<Item = &'m str> + Clone, alphabet: &'m Alphabet) -> Vec<Cow<'m, str>> {
        Names::new(given, "", alphabet, &mut Output::default()).written
    }

    fn new(
        given: impl Iterator<Item = &'m str> + Clone,
        note: &str,
        alphabet: &'m Alphabet,
        output: &mut Output,
    ) -> Names<'m> {
        let mut taken = HashSet::default();
        let kept: Vec<_> = given.clone().map(|name| alphabet.holds(name) && taken.insert(composed(name))).collect();
        let mut names = Names { alphabet, written: Vec::new(), taken };
        let mut first = None;
        for (name, &kept) in given.zip(&kept) {
            let written = if kept { name.into() } else { Cow::Owned(names.unused(name, names.written.len() + 1)) };
            if !kept {
                let quoted = quote(name);
                if quoted.len() <= alphabet.longest_note {
                    output.line(format_args!("{} {note} {written} {quoted}", alphabet.comment));
                }
                first.get_or_insert_with(|| format!("{} as {}", excerpt(name), excerpt(&written)));
            }
            names.written.push(written);
        }
        if let Some(first) = first {
            let more = match kept.iter().filter(|kept| !**kept).count() - 1 {
                0 => String::new(),
                others => format!(", and {others} more like it"),
            };
            output.warn(format_args!("other solvers will see {first}{more}; a comment keeps the true name for PSA"));
        }
        names
    }

    /// An unused name that resembles a given one.
    pub fn fresh(&mut self, like: &str) -> String {
        self.unused(like, self.taken.len())
    }

    /// Counting from a number of its own, not from 2, keeps many alike names from trying each other's numbers.
    fn unused(&mut self, like: &str, first_number: usize) -> String {
        let allowed = |character| if (self.alphabet.allows)(character) { character } else { '_' };
        let mut stem: String = like.chars().take(STAND_IN_CHARACTERS).map(allowed).collect();
        if !self.alphabet.holds(&stem) {
            stem.insert(0, '_');
        }
        let numbered = (first_number..).map(|number| format!("{stem}_{number}"));
        let mut candidates = std::iter::once(stem.clone()).chain(numbered);
        let name = candidates.find(|name| !self.taken.contains(&composed(name))).expect("the numbers never end");
        self.taken.insert(composed(&name).into_owned().into());
        name
    }

    pub fn first(&self) -> Option<&str> {
        self.written.first().map(|name| &**name)
    }

    pub fn get(&self, index: usize) -> &str {
        &self.written[index]
    }

    /// Names the second half of a row that is written as two, and notes that they are one.
    pub fn upper_half(&mut self, row: usize, output: &mut Output) -> String {
        let half = self.fresh(&format!("{}_upper", self.get(row)));
        output.line(format_args!("{} {} {} {half}", self.alphabet.comment, notes::RANGE, self.get(row)));
        half
    }
}

/// The model's name as one line can hold it, with a note if that is not the true one.
pub(super) fn model_name(model: &Model, alphabet: &Alphabet, output: &mut Output) -> String {
    let plain = |character| if is_plain(character) { character } else { '_' };
    let name: String = model.name().trim().chars().take(STAND_IN_CHARACTERS).map(plain).collect();
    if name != model.name() && model.name().len() <= alphabet.longest_note {
        output.line(format_args!("{} {} {}", alphabet.comment, notes::MODEL, quote(model.name())));
    }
    name
}
