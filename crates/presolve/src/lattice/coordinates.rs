//! A reduced basis for those who split on its coordinates and leave the model as it is.

use psa_model::Number;

use super::MOST_WORK;
use super::hermite::unit_vector;
use super::lll::{Basis, Metric};
use crate::options::{Options, Run};

type Form = Vec<(usize, Number)>;

/// The coordinates in a basis of the integer points that is LLL-reduced for the length of the images under `forms`.
///
/// The forms must have whole coefficients, and no common zero but the origin. Each coordinate is a sum of integer
/// variables with whole coefficients, and the last changes least within a ball. `None` if that is too much work.
pub fn reduced_coordinates(forms: Vec<Form>, integer: &[bool], stop: &dyn Fn() -> bool) -> Option<Vec<Form>> {
    let whole = |form: Form| form.into_iter().map(|(j, a)| (j, a.to_integer())).collect();
    let metric = Metric { forms: forms.into_iter().map(whole).collect() };
    let (integers, reals): (Vec<usize>, Vec<usize>) = (0..integer.len()).partition(|&j| integer[j]);
    let axes = reals.iter().chain(&integers).map(|&j| unit_vector(integer.len(), j)).collect();
    let mut basis = Basis::new(axes, reals.len(), &metric);
    basis.reduce(&mut Run::new(&Options { keep_all: true, stop, ..Options::default() }).work_limit(MOST_WORK))?;

    // Gauss-Jordan elimination turns [basis | identity] into [identity | inverse].
    let (vectors, size) = (&basis.vectors[reals.len()..], integers.len());
    let row = |(i, &j): (usize, &usize)| -> Vec<Number> {
        let entries = vectors.iter().map(|vector| Number::from_integer(vector[j].clone()));
        entries.chain((0..size).map(|k| Number::from(i64::from(k == i)))).collect()
    };
    let mut rows: Vec<Vec<Number>> = integers.iter().enumerate().map(row).collect();
    for k in 0..size {
        let found = (k..size).find(|&i| !rows[i][k].is_zero())?;
        rows.swap(k, found);
        let pivot: Vec<Number> = rows[k].iter().map(|entry| entry / &rows[k][k]).collect();
        for row in &mut rows {
            let times = row[k].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= other * &times);
        }
        rows[k] = pivot;
    }
    let form = |row: Vec<Number>| {
        integers.iter().copied().zip(row.into_iter().skip(size)).filter(|it| !it.1.is_zero()).collect()
    };
    Some(rows.into_iter().map(form).collect())
}
