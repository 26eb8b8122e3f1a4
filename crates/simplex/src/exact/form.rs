//! The program as the exact simplex sees it: minimise `C.z` subject to `[A -I] z = 0` and bounds on `z`, with `A` and
//! `C` integer. The first `n` entries of `z` are the variables and the last `m` the activities of the scaled rows.

use dashu_int::IBig;

use super::number::{Fractions, Sum, bits, common_denominator, largest_log2, numerator_over, small, words};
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
    /// The whole part of `log2` of each row's largest coefficient.
    row_units: Vec<i64>,
    starts: Vec<usize>,
    entries: Vec<(usize, IBig)>,
    /// The same coefficients, or nothing if some are too long.
    machine: Vec<i64>,
    /// The length in bits of the longest coefficient.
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
        for (i, row) in program.rows.iter().enumerate() {
            for (j, value) in &row.terms {
                watch.spend(words(value))?;
                entries[next[*j]] = (i, value.clone());
                next[*j] += 1;
            }
            entries[starts[variables + i]].0 = i;
        }
        let machine = entries.iter().map(|entry| small(&entry.1)).collect::<Option<_>>().unwrap_or_default();
        let row_units: Vec<_> = program.rows.iter().map(|row| largest_log2(row.terms.iter().map(|t| &t.1))).collect();
        let longest = row_units.iter().max().map_or(0, |&unit| unit as usize + 1);
        let cost_scale = signed(scale.into());
        Ok(Self { variables, rows, costs, cost_scale, row_units, starts, entries, machine, longest })
    }

    /// `log2` of the natural unit of variable `j`: 1, or for an activity its row's largest coefficient.
    #[inline]
    pub fn unit(&self, j: usize) -> i64 {
        j.checked_sub(self.variables).map_or(0, |i| self.row_units[i])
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

    /// Prepares to price columns with the multipliers `y`.
    pub fn pricer<'a>(&'a self, y: &'a Fractions, watch: &'a Watch<'a>) -> Pricer<'a> {
        let longest = y.numerators.iter().map(bits).max().unwrap_or(0);
        let terms = (usize::BITS - self.rows.leading_zeros()) as usize;
        let fits = self.machine.len() == self.entries.len() && self.longest + longest + terms < i128::BITS as usize;
        let machine = fits.then(|| y.numerators.iter().map(|value| i128::try_from(value).ok()).collect()).flatten();
        let denominator = i128::try_from(&y.denominator).ok();
        let work = self.coefficient_words() * (longest.max(bits(&y.denominator)) / 64 + 1);
        Pricer { form: self, y, watch, machine: machine.zip(denominator), work }
    }

    fn coefficient_words(&self) -> usize {
        self.longest / 64 + 1
    }

    /// Adds `times` column `j` to `sums`.
    #[inline]
    pub fn add_column(&self, j: usize, times: &IBig, sums: &mut [Sum], watch: &Watch) -> Stoppable<()> {
        let column = self.column(j);
        match (small(times), self.machine.get(self.starts[j]..self.starts[j + 1])) {
            (Some(times), Some(values)) => {
                column.iter().zip(values).for_each(|(at, &a)| sums[at.0].add_small(a, times))
            }
            _ => column.iter().for_each(|(i, value)| sums[*i].add(value, times)),
        }
        watch.spend((column.len() + 1) * self.coefficient_words() * words(times))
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

/// Works out reduced costs under one vector of multipliers.
pub(super) struct Pricer<'a> {
    form: &'a Form,
    y: &'a Fractions,
    watch: &'a Watch<'a>,
    /// The numerators and denominator of `y`, if no product of theirs with a column can overflow.
    machine: Option<(Vec<i128>, i128)>,
    /// The work of one product.
    work: usize,
}

impl Pricer<'_> {
    /// The numerator of `cost - y . column j` over the denominator of `y`.
    #[inline]
    pub fn price(&self, j: usize, cost: &IBig) -> Stoppable<IBig> {
        let column = self.form.column(j);
        self.watch.spend((column.len() + words(cost)) * self.work)?;
        if let Some((y, denominator)) = &self.machine {
            let values = &self.form.machine[self.form.starts[j]..];
            let sum: i128 = column.iter().zip(values).map(|(at, &a)| i128::from(a) * y[at.0]).sum();
            let price = small(cost).and_then(|cost| denominator.checked_mul(cost.into())?.checked_sub(sum));
            return Ok(price.map_or_else(|| cost * &self.y.denominator - sum, IBig::from));
        }
        let mut sum = Sum::default();
        column.iter().for_each(|(i, value)| sum.add(value, &self.y.numerators[*i]));
        Ok(cost * &self.y.denominator - sum.total())
    }
}
