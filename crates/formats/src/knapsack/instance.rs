//! Collects a file's instances, and builds the ones that were asked for.

use foldhash::HashMap;
use psa_model::{Model, Number, Row, Sense, Var, Variable};

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_COEFFICIENTS;

/// Maximise profit over binary items `x1` ... `xn`, with each row's weight at most its capacity.
///
/// Memory follows the numbers that were read, never the sizes that a header claims.
pub(super) struct Knapsack {
    /// `None` for an instance that is only checked.
    model: Option<Model>,
    weights: Vec<Vec<(Var, Number)>>,
    capacities: Vec<Number>,
}

impl Knapsack {
    #[inline]
    pub fn push_profit(&mut self, profit: Number) {
        if let Some(model) = &mut self.model {
            let mut digits = itoa::Buffer::new();
            let name = ["x", digits.format(model.variables().len() + 1)].concat();
            model.add_variable(Variable::binary(name).with_cost(profit));
        }
    }

    /// Rows come in order, each after the profit of its first item.
    #[inline]
    pub fn push_weight(&mut self, row: usize, item: usize, weight: Number) {
        if let Some(model) = &self.model {
            if row == self.weights.len() {
                self.weights.push(Vec::with_capacity(model.variables().len()));
            }
            self.weights[row].push((Var::at(item), weight));
        }
    }

    pub fn push_capacity(&mut self, capacity: Number) {
        if self.model.is_some() {
            self.capacities.push(capacity);
        }
    }
}

pub(super) struct Instances<'c> {
    pub context: &'c Context<'c>,
    count: usize,
    /// Each built model, with its index.
    built: Vec<(Model, usize)>,
    /// How often each name occurs in the file, built or not, so that a name does not depend on the index asked for.
    names: HashMap<String, usize>,
}

impl<'c> Instances<'c> {
    pub fn new(context: &'c Context<'c>) -> Instances<'c> {
        Instances { context, count: 0, built: Vec::new(), names: HashMap::default() }
    }

    /// Starts the next instance, given the sizes that its header claims.
    pub fn begin(&self, items: usize, rows: usize, line: usize) -> Result<Knapsack> {
        if items.max(1).saturating_mul(rows.saturating_add(1)) > MAX_COEFFICIENTS {
            let message = format!("a size of {items} x {rows} is past the limit of {MAX_COEFFICIENTS} coefficients");
            return Err(Error::new(ErrorKind::TooLarge, line, message));
        }
        let wanted = self.context.options.index.is_none_or(|index| index == self.count);
        Ok(Knapsack { model: wanted.then(Model::default), weights: Vec::new(), capacities: Vec::new() })
    }

    pub fn push(&mut self, knapsack: Knapsack, name: Option<&str>) -> Result<()> {
        let name = name.unwrap_or(&self.context.options.name);
        *self.names.entry(name.to_owned()).or_default() += 1;
        if let Some(mut model) = knapsack.model {
            model.set_name(name);
            model.set_sense(Sense::Maximize);
            let mut weights = knapsack.weights.into_iter();
            for capacity in knapsack.capacities {
                self.context.poll()?;
                let row = Row::new(weights.next().unwrap_or_default(), None, Some(capacity));
                model.add_row(row).expect("every weight follows its item's profit");
            }
            self.built.push((model, self.count));
        }
        self.count += 1;
        Ok(())
    }

    pub fn finish(self) -> (Vec<Model>, usize) {
        let named = self.built.into_iter().map(|(mut model, index)| {
            if self.names[model.name()] > 1 {
                let stem = if model.name().is_empty() { "instance" } else { model.name() };
                model.set_name(format!("{stem}-{index}"));
            }
            model
        });
        (named.collect(), self.count)
    }
}
