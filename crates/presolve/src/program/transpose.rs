//! The matrix by columns.

use super::WorkingModel;

/// Where each column occurred when this was built.
pub(crate) struct Transpose {
    starts: Vec<usize>,
    places: Vec<(usize, usize)>,
}

impl Transpose {
    pub fn of(program: &WorkingModel) -> Transpose {
        let mut starts = vec![0; program.columns.len() + 2];
        program.rows.iter().flat_map(|row| &row.terms).for_each(|(j, _)| starts[j + 2] += 1);
        (1..starts.len()).for_each(|j| starts[j] += starts[j - 1]);
        let mut places = vec![(0, 0); starts[starts.len() - 1]];
        for (i, row) in program.rows.iter().enumerate() {
            for (at, (j, _)) in row.terms.iter().enumerate() {
                places[starts[j + 1]] = (i, at);
                starts[j + 1] += 1;
            }
        }
        Transpose { starts, places }
    }

    /// The column's rows in increasing order, each with the column's position among its terms.
    pub fn places(&self, column: usize) -> &[(usize, usize)] {
        &self.places[self.starts[column]..self.starts[column + 1]]
    }

    pub fn rows(&self, column: usize) -> impl Iterator<Item = usize> {
        self.places(column).iter().map(|place| place.0)
    }

    /// The column's coefficients by row. The rows' terms must not have changed since this was built.
    pub fn column(&self, program: &WorkingModel, column: usize) -> super::Terms {
        self.places(column).iter().map(|&(i, at)| (i, program.rows[i].terms[at].1.clone())).collect()
    }
}
