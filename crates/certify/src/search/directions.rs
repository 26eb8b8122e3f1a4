//! Sums of integer variables to split on, before the variables themselves.
//!
//! Presolve merges identical columns and changes to a reduced lattice basis, and the format has a rule for neither. But a
//! split may be on any sum with whole coefficients, which does the same.

use std::collections::BTreeMap;

use psa_model::Number;
use psa_projection::{Domain, Program, Slice, Stop};

use crate::Error;
use crate::proof::{Given, Terms};
use crate::tuning::{LATTICE_SIZE, WIDE, WORTH_TOTAL};

/// An equation counts as this many bits thinner, and an endless range as this many bits wider, than its numbers suggest.
const SPARE_BITS: f64 = 40.0;

pub struct Directions {
    /// The last is split on first.
    pub terms: Vec<Terms>,
    pub need_rationals: bool,
}

fn total(members: impl IntoIterator<Item = u32>) -> Terms {
    members.into_iter().map(|j| (j, Number::ONE)).collect()
}

impl Directions {
    /// The count of each set of identical columns, and of all items in a knapsack.
    pub fn plain(given: &Given) -> Directions {
        let (variables, rows) = (given.model.variables(), given.model.rows());
        let mut columns = vec![Vec::new(); variables.len()];
        for (i, row) in rows.iter().enumerate() {
            row.terms.iter().for_each(|(var, a)| columns[var.index()].push((i, a)));
        }
        let mut alike = BTreeMap::<_, Vec<u32>>::new();
        for ((j, variable), column) in (0..).zip(variables).zip(columns).filter(|it| it.0.1.integer && !it.1.is_empty())
        {
            alike.entry((&variable.cost, column)).or_default().push(j);
        }
        let mut terms: Vec<Terms> = alike.into_values().filter(|members| members.len() > 2).map(total).collect();

        let is_binary = |x: &psa_model::Variable| x.integer && x.lower == Some(0.into()) && x.upper == Some(1.into());
        let is_dense = 2 * rows.iter().map(|row| row.terms.len()).sum::<usize>() > variables.len() * rows.len();
        if variables.len() >= WORTH_TOTAL && is_dense && variables.iter().all(is_binary) {
            terms.push(total(0..variables.len() as u32));
        }
        Directions { terms, need_rationals: false }
    }

    /// Whether the model is small, and has a wide integer or an equation.
    pub fn may_be_thin(given: &Given) -> bool {
        let (variables, rows) = (given.model.variables(), given.model.rows());
        let integers = || variables.iter().filter(|variable| variable.integer);
        let is_wide = |x: &psa_model::Variable| {
            x.lower.as_ref().zip(x.upper.as_ref()).is_none_or(|(lower, upper)| upper - lower > WIDE.into())
        };
        let has_large_equation =
            |row: &psa_model::Row| row.is_equality() && row.terms.iter().any(|it| it.1.abs() > WIDE.into());
        variables.len().max(rows.len()) <= LATTICE_SIZE
            && integers().count() > 1
            && (integers().any(is_wide) || rows.iter().any(has_large_equation))
    }

    /// The coordinates of a basis that is reduced for the shape of the level's region. Few of their values fit in it.
    pub fn thin(given: &Given, stop: Stop) -> Result<Option<Directions>, Error> {
        // Each row's activity and the objective become variables, so that every form has an extent.
        let mut model = given.model.clone();
        let count = model.variables().len();
        let objective = given.objective.iter().map(|objective| {
            let level = &objective.optimum + Number::from(i64::from(objective.has_step));
            (objective.terms.clone(), Some(level))
        });
        let mut forms: Vec<Terms> = (0..count as u32).map(|j| total([j])).collect();
        for (terms, least) in given.rows.iter().map(|row| (row.terms.clone(), None)).chain(objective) {
            let step = terms.iter().fold(Number::ZERO, |step, term| step.gcd(&term.1));
            let mut activity = psa_model::Variable::continuous("").free();
            activity.lower = least;
            let activity = model.add_variable(activity);
            forms.push(terms.iter().map(|(j, a)| (*j, a / &step)).collect());
            let terms = forms[forms.len() - 1].iter().map(|(j, a)| (psa_model::Var::at(*j as usize), a.clone()));
            let row =
                psa_model::Row::new(terms.chain([(activity, -Number::ONE)]).collect(), Some(0.into()), Some(0.into()));
            model.add_row(row).expect("the form has the model's variables");
        }
        let mut slice = Slice::new(&Program::new(&model).0, &Domain::ALL);
        let widths = (0..forms.len()).map(|j| Ok(slice.extent(j, stop)?.width())).collect::<Result<Vec<_>, Error>>()?;

        let bits = |number: &Number| (1.0 + number.to_f64().abs().min(f64::MAX)).log2();
        let largest =
            forms.iter().flatten().map(|term| &term.1).chain(widths.iter().flatten()).map(bits).fold(0.0, f64::max);
        let weighted = forms.iter().zip(&widths).map(|(form, width)| {
            let shift = match width {
                None => 0.0,
                Some(width) if width.is_positive() => 2.0 * largest + SPARE_BITS - bits(width),
                Some(_) => 3.0 * largest + 2.0 * SPARE_BITS,
            };
            let weight = (0..shift as u32).fold(Number::ONE, |weight, _| &weight + &weight);
            form.iter().map(|(j, a)| (*j as usize, a * &weight)).collect()
        });
        let integer: Vec<bool> = given.model.variables().iter().map(|variable| variable.integer).collect();
        let coordinates = psa_presolve::reduced_coordinates(weighted.collect(), &integer, stop);
        let narrow = |terms: Vec<(usize, Number)>| terms.into_iter().map(|(j, a)| (j as u32, a)).collect();
        Ok(coordinates.map(|all| Directions { terms: all.into_iter().map(narrow).collect(), need_rationals: true }))
    }
}
