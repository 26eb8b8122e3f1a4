//! A model while its file is being read, with variables found by name.

use foldhash::{HashMap, HashSet};
use psa_model::{Condition, Logic, Model, Number, Row, Sense, Var, Variable};

use crate::context::Context;
use crate::error::Result;
use crate::logic::Switch;
use crate::lookup::Lookup;
use crate::notes::Notes;
use crate::number::accumulate;

/// A sort cannot be stopped, so a longer row is put in order in a table of the variables, if it fills enough of that.
const LONGEST_SORTED: usize = 1 << 14;

#[derive(Default)]
pub(crate) struct Draft<'t> {
    pub name: &'t str,
    pub sense: Sense,
    pub constant: Number,
    pub variables: Vec<Variable>,
    /// Each row, with the line that declares it.
    pub rows: Vec<(Row, usize)>,
    /// The rows that are indicator constraints, by their position.
    pub switches: HashMap<usize, Switch>,
    /// The other conditions.
    pub conditions: Vec<Condition>,
    pub notes: Notes<'t>,
    positions: Lookup<'t, usize>,
}

impl<'t> Draft<'t> {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(name)
    }

    /// The position of a variable, which is added as continuous from 0 up if it is new.
    pub fn variable(&mut self, name: &'t str) -> usize {
        self.positions.get_or_insert(name, self.variables.len()).unwrap_or_else(|| {
            self.variables.push(Variable::continuous(name));
            self.variables.len() - 1
        })
    }

    /// Calls each unnamed row by its position, `r1`, `r2`, ... for the letter `r`, unless the file uses that name.
    pub fn name_rows(&mut self, letter: char, context: &Context) -> Result<()> {
        if self.rows.iter().all(|(row, _)| !row.name.is_empty()) {
            return Ok(());
        }
        let named = self.rows.iter().filter(|(row, _)| !row.name.is_empty());
        let taken: HashSet<String> = named.map(|(row, _)| row.name.clone()).collect();
        for (index, (row, _)) in self.rows.iter_mut().enumerate().filter(|(_, (row, _))| row.name.is_empty()) {
            context.tick()?;
            row.name = format!("{letter}{}", index + 1);
            while taken.contains(&row.name) {
                row.name.push('_');
            }
        }
        Ok(())
    }

    /// The conditions come in the order of the sections that files have for them: indicators, sets, functions.
    pub fn finish(mut self, context: &Context) -> Result<Model> {
        for (row, line) in &mut self.rows {
            add_up_repeats(&mut row.terms, self.variables.len(), *line, context)?;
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
        let mut rows = self.rows.into_iter().enumerate().peekable();
        while let Some((index, (mut row, line))) = rows.next() {
            context.tick()?;
            let switch = self.switches.get(&index);
            let is_half = |next: &Row| self.notes.are_halves(&row, next) && self.switches.get(&(index + 1)) == switch;
            if let Some((_, (half, _))) = rows.next_if(|(_, (next, _))| is_half(next)) {
                row.upper = half.upper;
            }
            self.notes.restore_row(&mut row.name);
            let Some(switch) = switch else {
                model.add_row(row).expect("terms name the draft's variables");
                continue;
            };
            for condition in switch.conditions(row, line, model.variables())? {
                model.add_condition(condition).expect("indicators name the draft's variables");
            }
        }
        self.conditions.sort_by_key(|condition| !matches!(condition.logic, Logic::Sos1(_) | Logic::Sos2(_)));
        for mut condition in self.conditions {
            context.tick()?;
            self.notes.restore_row(&mut condition.name);
            model.add_condition(condition).expect("conditions name the draft's variables, and have their operands");
        }
        Ok(model)
    }
}

/// The model would add them too, but with no limit on the size of the sum and no way to stop.
fn add_up_repeats(terms: &mut Vec<(Var, Number)>, variables: usize, line: usize, context: &Context) -> Result<()> {
    context.tick()?;
    if terms.is_sorted_by(|a, b| a.0 < b.0) {
        return Ok(());
    }
    if terms.len() > LONGEST_SORTED.max(variables / 16) {
        let mut sums = Vec::new();
        for (var, coefficient) in std::mem::take(terms) {
            context.tick()?;
            sums.resize(sums.len().max(var.index() + 1), Number::ZERO);
            accumulate(&mut sums[var.index()], coefficient, line)?;
        }
        for (index, sum) in sums.into_iter().enumerate().filter(|(_, sum)| !sum.is_zero()) {
            context.tick()?;
            terms.push((Var::at(index), sum));
        }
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
