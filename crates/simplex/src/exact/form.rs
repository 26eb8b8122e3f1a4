//! The program as the exact simplex sees it: minimise `C.z` subject to `[A -I] z = 0` and bounds on `z`, with `A` and
//! `C` integer. The first `n` entries of `z` are the variables and the last `m` the activities of the scaled rows.

use dashu_base::AbsOrd;
use dashu_int::IBig;

use super::number::{Fractions, Sum, common_denominator, log2, numerator_over, words};
use super::watch::{Stoppable, Watch};
use super::{Program, Rational};

/// The costs and the columns of `[A -I]`. Bounds stay in the program, so that changing them costs nothing here.
#[derive(Debug)]
pub(super) struct Form {
    pub variables: usize,
    pub rows: usize,
    /// The program's costs times `cost_scale`, then a zero for each row.
    pub costs: Vec<IBig>,
    /// Negative when the program maximises.
    pub cost_scale: IBig,
    /// `log2` of each row's largest coefficient; zero for an empty row.
    pub row_sizes: Vec<f64>,
    starts: Vec<usize>,
    entries: Vec<(usize, IBig)>,
    /// The length in words of the longest coefficient.
    longest: usize,
}

impl Form {
    pub fn new(program: &Program, watch: &Watch) -> Stoppable<Self> {
        let (variables, rows) = (program.variable_count(), program.row_count());
        let scale = common_denominator(&program.costs);
        let signed = |value: IBig| if program.maximise { -value } else { value };
        let mut costs: Vec<_> = program.costs.iter().map(|cost| signed(numerator_over(cost, &scale))).collect();
        costs.resize(variables + rows, IBig::ZERO);

        let mut starts = vec![0; variables + rows + 1];
        program.rows.iter().flat_map(|row| &row.terms).for_each(|term| starts[term.0 + 1] += 1);
        starts[variables + 1..].fill(1);
        (0..variables + rows).for_each(|j| starts[j + 1] += starts[j]);

        let mut entries = vec![(0, IBig::NEG_ONE); starts[variables + rows]];
        let mut next = starts.clone();
        let mut longest = 1;
        for (i, row) in program.rows.iter().enumerate() {
            for (j, value) in &row.terms {
                watch.spend(words(value))?;
                longest = longest.max(words(value));
                entries[next[*j]] = (i, value.clone());
                next[*j] += 1;
            }
            entries[starts[variables + i]].0 = i;
        }
        let largest = program.rows.iter().map(|row| row.terms.iter().map(|term| &term.1).max_by(|a, b| a.abs_cmp(*b)));
        let row_sizes = largest.map(|value| value.map_or(0.0, log2)).collect();
        Ok(Self { variables, rows, costs, cost_scale: signed(scale.into()), row_sizes, starts, entries, longest })
    }

    /// The number of columns, `n + m`.
    pub fn width(&self) -> usize {
        self.variables + self.rows
    }

    /// The rows and coefficients of column `j`.
    #[inline]
    pub fn column(&self, j: usize) -> &[(usize, IBig)] {
        &self.entries[self.starts[j]..self.starts[j + 1]]
    }

    /// The numerator of `cost - y . column j` over the denominator of `y`.
    #[inline]
    pub fn price(&self, j: usize, cost: &IBig, y: &Fractions, watch: &Watch) -> Stoppable<IBig> {
        let column = self.column(j);
        let mut sum = Sum::default();
        let mut work = words(cost) * words(&y.denominator);
        for (i, value) in column {
            work += self.longest * words(&y.numerators[*i]);
            sum.add(value, &y.numerators[*i]);
        }
        sum.negate();
        sum.add(&y.denominator, cost);
        watch.spend(work)?;
        Ok(sum.total())
    }

    /// Adds `times` column `j` to `sums`.
    #[inline]
    pub fn add_column(&self, j: usize, times: &IBig, sums: &mut [Sum], watch: &Watch) -> Stoppable<()> {
        let column = self.column(j);
        column.iter().for_each(|(i, value)| sums[*i].add(value, times));
        watch.spend((column.len() + 1) * self.longest * words(times))
    }

    /// The sum of the given columns, each times its value.
    pub fn combine<'a>(
        &self,
        values: impl Iterator<Item = (usize, &'a Rational)>,
        watch: &Watch,
    ) -> Stoppable<Fractions> {
        // Most values are integers, and adding those apart keeps their products short.
        let mut whole = vec![Sum::default(); self.rows];
        let mut fractional = Vec::new();
        for (j, value) in values.filter(|(_, value)| !value.is_zero()) {
            if value.is_int() {
                self.add_column(j, value.numerator(), &mut whole, watch)?;
            } else {
                fractional.push((j, value));
            }
        }
        let parts = Fractions::of(fractional.iter().map(|entry| entry.1), watch)?;
        let mut sums = vec![Sum::default(); self.rows];
        for ((j, _), numerator) in fractional.iter().zip(&parts.numerators) {
            self.add_column(*j, numerator, &mut sums, watch)?;
        }
        sums.iter_mut().zip(whole).for_each(|(sum, whole)| sum.add(&parts.denominator, &whole.total()));
        Ok(Fractions { numerators: sums.into_iter().map(Sum::total).collect(), denominator: parts.denominator })
    }
}
