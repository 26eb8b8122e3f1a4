//! A model while its file is being read, with variables found by name.

use foldhash::HashMap;
use psa_model::{Model, Number, Row, Sense, Var, Variable};

use crate::context::Context;
use crate::error::Result;
use crate::notes::Notes;
use crate::number::accumulate;

#[derive(Default)]
pub(crate) struct Draft<'t> {
    pub name: &'t str,
    pub sense: Sense,
    pub constant: Number,
    pub variables: Vec<Variable>,
    /// Each row, with the line that declares it.
    pub rows: Vec<(Row, usize)>,
    pub notes: Notes<'t>,
    positions: HashMap<&'t str, usize>,
}

impl<'t> Draft<'t> {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// The position of a variable, which is added as continuous from 0 up if it is new.
    pub fn variable(&mut self, name: &'t str) -> usize {
        *self.positions.entry(name).or_insert_with(|| {
            self.variables.push(Variable::continuous(name));
            self.variables.len() - 1
        })
    }

    pub fn finish(mut self, context: &Context) -> Result<Model> {
        for (row, line) in &mut self.rows {
            add_up_repeats(&mut row.terms, *line, context)?;
        }
        let default_name = if self.name.is_empty() { &context.options.name } else { self.name };
        let mut model = Model::new(self.notes.model_name().unwrap_or(default_name));
        model.set_sense(self.sense);
        model.set_constant(self.constant);
        for mut variable in self.variables {
            context.tick()?;
            self.notes.restore_variable(&mut variable);
            model.add_variable(variable);
        }
        let mut rows = self.rows.into_iter().map(|(row, _)| row).peekable();
        while let Some(mut row) = rows.next() {
            context.tick()?;
            if let Some(half) = rows.next_if(|next| self.notes.are_halves(&row, next)) {
                row.upper = half.upper;
            }
            self.notes.restore_row(&mut row);
            model.add_row(row).expect("terms name the draft's variables");
        }
        Ok(model)
    }
}

/// The model would add them too, but with no limit on the size of the sum and no way to stop.
fn add_up_repeats(terms: &mut Vec<(Var, Number)>, line: usize, context: &Context) -> Result<()> {
    context.tick()?;
    if terms.is_sorted_by(|a, b| a.0 < b.0) {
        return Ok(());
    }
    terms.sort_by_key(|term| term.0);
    for (var, coefficient) in std::mem::take(terms) {
        context.tick()?;
        match terms.last_mut() {
            Some((last, sum)) if *last == var => accumulate(sum, coefficient, line)?,
            _ => terms.push((var, coefficient)),
        }
    }
    Ok(())
}
