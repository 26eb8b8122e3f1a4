//! A part of a model, as a model.

use std::collections::BTreeSet;

use psa_model::{Model, Var};

use super::inquiry::OWN;

/// Some of a model's rows and conditions, with no objective.
pub(super) struct Part {
    pub model: Model,
    /// Each of its variables in the whole model.
    pub variables: Vec<Var>,
}

impl Part {
    /// `members` count the rows and then the conditions. Without conditions, it has only the variables of its rows.
    pub fn new(whole: &Model, members: &[usize]) -> Part {
        let (rows, conditions) = members.split_at(members.partition_point(|&member| member < whole.rows().len()));
        let variables: Vec<Var> = if conditions.is_empty() {
            let used = rows.iter().flat_map(|&i| &whole.rows()[i].terms).map(|term| term.0);
            used.collect::<BTreeSet<Var>>().into_iter().collect()
        } else {
            (0..whole.variables().len()).map(Var::at).collect()
        };
        let mut model = Model::default();
        for var in &variables {
            model.add_variable(whole.variables()[var.index()].clone().with_cost(0));
        }
        for mut row in rows.iter().map(|&i| whole.rows()[i].clone()) {
            row.terms.iter_mut().for_each(|term| term.0 = Var::at(variables.partition_point(|&var| var < term.0)));
            model.add_row(row).expect(OWN);
        }
        for &member in conditions {
            model.add_condition(whole.conditions()[member - whole.rows().len()].clone()).expect(OWN);
        }
        Part { model, variables }
    }
}
