//! The reading of numbers. What it does to answers, and the rewriting of conditions, is tested in `psa-pilp`.

mod literal;
mod rules;

use psa_model::{Model, Number, Row, Var, Variable};

fn n(text: &str) -> Number {
    text.parse().unwrap()
}

/// Integer variables from 0 to 10, and a row `terms <= side` for each list, whose last number is the side.
fn model_of(rows: &[Vec<String>]) -> Model {
    let mut model = Model::new("m");
    for _ in 1..rows.iter().map(Vec::len).max().unwrap() {
        model.add_variable(Variable::integer("").at_most(10));
    }
    for row in rows {
        let (side, terms) = row.split_last().unwrap();
        let terms = terms.iter().enumerate().map(|(j, text)| (Var::at(j), n(text))).collect();
        model.add_row(Row::new(terms, None, Some(n(side)))).unwrap();
    }
    model
}

/// The same from text, with `;` between rows.
fn parsed(rows: &str) -> Model {
    model_of(&rows.split(';').map(|row| row.split_whitespace().map(Into::into).collect()).collect::<Vec<_>>())
}
