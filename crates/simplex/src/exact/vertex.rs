//! A factorised basis, and the exact values and prices that it implies.
//!
//! A row whose activity is basic constrains nothing. So only the *kernel* is factorised: the columns of the basic
//! variables, in the rows whose activity is nonbasic.

use dashu_int::IBig;

use super::form::Form;
use super::linear::{Entry, Side, System};
use super::number::{Fractions, Sum};
use super::watch::{Stoppable, Watch};
use super::{Basis, Program, Rational, Status};

static ZERO: Rational = Rational::ZERO;

/// At the upper bound if `up`, else at the lower.
pub(super) fn at(up: bool) -> Status {
    if up { Status::AtUpper } else { Status::AtLower }
}

/// The multipliers `y` that price the basic variables at zero, and the numerators of the reduced costs over the same
/// denominator. A fixed variable's is left at zero, since it cannot move.
pub(super) struct Prices {
    pub multipliers: Fractions,
    pub reduced: Vec<IBig>,
}

/// A non-singular basis with each nonbasic variable at one of its bounds.
pub(super) struct Vertex<'a> {
    pub program: &'a Program,
    pub form: &'a Form,
    pub watch: &'a Watch<'a>,
    /// A nonbasic variable may be moved to its other bound freely; any other change goes through `exchange`.
    pub places: Vec<Status>,
    kernel: Kernel,
    system: System<'a>,
}

impl<'a> Vertex<'a> {
    /// The vertex nearest to `basis`, which may hold any number of basic variables, dependent or not. Variables that it
    /// does not reach are nonbasic, and rows basic.
    pub fn new(program: &'a Program, basis: &Basis, watch: &'a Watch<'a>) -> Stoppable<Self> {
        let form = program.form(watch)?;
        let mut places = Vec::with_capacity(form.width());
        places.extend(&basis.variables);
        places.resize(form.variables, Status::AtLower);
        places.extend(&basis.rows);
        places.resize(form.width(), Status::Basic);
        let mut kernel = Kernel::new(form, &places);
        let system = match System::try_new(kernel.entries(form), (kernel.rows.len(), kernel.columns().len()), watch)? {
            Ok(system) => system,
            Err(pivots) => {
                let wanted = places.clone();
                kernel.columns().iter().for_each(|&j| places[j] = Status::AtLower);
                places[form.variables..].fill(Status::Basic);
                for (row, column) in pivots {
                    let activity = form.variables + kernel.rows[row];
                    places[activity] = wanted[activity];
                    places[kernel.basic[column]] = Status::Basic;
                }
                kernel = Kernel::new(form, &places);
                System::new(kernel.entries(form), kernel.rows.len(), watch)?
            }
        };
        for (j, place) in places.iter_mut().enumerate().filter(|(_, place)| **place != Status::Basic) {
            *place = program.bounds(j).admit(*place);
        }
        Ok(Self { program, form, watch, places, kernel, system })
    }

    /// The basis as callers know it.
    pub fn basis(&self) -> Basis {
        let (variables, rows) = self.places.split_at(self.form.variables);
        Basis { variables: variables.to_vec(), rows: rows.to_vec() }
    }

    /// The basic variables in rising order. Vectors over the basis follow it.
    pub fn basic(&self) -> &[usize] {
        &self.kernel.basic
    }

    /// Makes `entering` basic and puts `leaving` at `place`. Their tableau entry must not be zero.
    pub fn exchange(&mut self, entering: usize, leaving: usize, place: Status) -> Stoppable<()> {
        self.places[entering] = Status::Basic;
        self.places[leaving] = place;
        self.kernel = Kernel::new(self.form, &self.places);
        self.system = System::new(self.kernel.entries(self.form), self.kernel.rows.len(), self.watch)?;
        Ok(())
    }

    /// Whether `j`, which is nonbasic and not fixed, has room to go up, or down.
    #[inline]
    pub fn can_move(&self, j: usize, up: bool) -> bool {
        self.places[j] != at(up)
    }

    /// The value of `j` if it is nonbasic, and zero otherwise.
    #[inline]
    pub fn resting_value(&self, j: usize) -> &'a Rational {
        match self.places[j] {
            Status::Basic | Status::Free => &ZERO,
            place => self.program.bounds(j).end(place == Status::AtUpper).unwrap_or(&ZERO),
        }
    }

    /// The values of the basic variables.
    pub fn values(&self) -> Stoppable<Fractions> {
        self.balance((0..self.form.width()).map(|j| (j, self.resting_value(j))))
    }

    /// The values of the basic variables that satisfy the rows when the others are as given, or else zero.
    pub fn balance<'v>(&self, nonbasic: impl Iterator<Item = (usize, &'v Rational)>) -> Stoppable<Fractions> {
        let load = self.form.combine(nonbasic, self.watch)?;
        let target: Vec<_> = self.kernel.rows.iter().map(|&i| -&load.numerators[i]).collect();
        let Fractions { mut numerators, denominator } = self.system.solve(Side::Right, &target, self.watch)?;

        let mut sums = vec![Sum::default(); self.form.rows];
        for (&j, value) in self.kernel.columns().iter().zip(&numerators) {
            self.form.add_column(j, value, &mut sums, self.watch)?;
        }
        for i in self.kernel.activities().iter().map(|j| j - self.form.variables) {
            sums[i].add(&denominator, &load.numerators[i]);
            numerators.push(std::mem::take(&mut sums[i]).total());
        }
        Ok(Fractions { numerators, denominator: denominator * load.denominator })
    }

    /// The multipliers of the rows under which each basic variable's cost is fully priced.
    pub fn multipliers(&self, costs: &[IBig]) -> Stoppable<Fractions> {
        let mut y = Fractions { numerators: vec![IBig::ZERO; self.form.rows], denominator: IBig::ONE };
        self.kernel.activities().iter().for_each(|&j| y.numerators[j - self.form.variables] = -&costs[j]);
        let pricer = self.form.pricer(&y, self.watch);
        let target = self.kernel.columns().iter().map(|&j| pricer.price(j, &costs[j]));
        let solved = self.system.solve(Side::Left, &target.collect::<Stoppable<Vec<_>>>()?, self.watch)?;

        y.numerators.iter_mut().for_each(|value| *value *= &solved.denominator);
        self.kernel.rows.iter().zip(solved.numerators).for_each(|(&i, value)| y.numerators[i] = value);
        Ok(Fractions { denominator: solved.denominator, ..y })
    }

    /// How fast `costs . z` changes with each nonbasic variable.
    pub fn prices(&self, costs: &[IBig]) -> Stoppable<Prices> {
        let multipliers = self.multipliers(costs)?;
        let pricer = self.form.pricer(&multipliers, self.watch);
        let mut reduced = Vec::with_capacity(self.form.width());
        for (j, &place) in self.places.iter().enumerate() {
            let idle = place == Status::Basic || self.program.bounds(j).is_fixed();
            reduced.push(if idle { IBig::ZERO } else { pricer.price(j, &costs[j])? });
        }
        Ok(Prices { multipliers, reduced })
    }

    /// The tableau row of the basic variable `j`: how fast it changes with each nonbasic variable.
    pub fn row(&self, j: usize) -> Stoppable<Prices> {
        let mut unit = vec![IBig::ZERO; self.form.width()];
        unit[j] = IBig::ONE;
        self.prices(&unit)
    }

    /// Every variable of the program: basic ones from `basic`, the others from `nonbasic`.
    pub fn spread(&self, basic: &Fractions, nonbasic: impl Fn(usize) -> Rational) -> Stoppable<Vec<Rational>> {
        let mut values: Vec<_> = (0..self.form.variables).map(nonbasic).collect();
        self.watch.spend(values.len())?;
        for (position, &j) in self.kernel.columns().iter().enumerate() {
            self.watch.spend(basic.reduction_work())?;
            values[j] = basic.get(position);
        }
        Ok(values)
    }

    /// The program's variables at this vertex, given the basic `values`.
    pub fn point(&self, values: &Fractions) -> Stoppable<Vec<Rational>> {
        self.spread(values, |j| self.resting_value(j).clone())
    }
}

/// The rows and columns of the kernel.
struct Kernel {
    /// The basic variables of the program, then the basic activities.
    basic: Vec<usize>,
    /// How many of `basic` are variables of the program.
    size: usize,
    /// The rows whose activity is nonbasic.
    rows: Vec<usize>,
}

impl Kernel {
    fn new(form: &Form, places: &[Status]) -> Self {
        let basic: Vec<_> = (0..form.width()).filter(|&j| places[j] == Status::Basic).collect();
        let rows = (0..form.rows).filter(|i| places[form.variables + i] != Status::Basic).collect();
        Self { size: basic.partition_point(|&j| j < form.variables), basic, rows }
    }

    fn columns(&self) -> &[usize] {
        &self.basic[..self.size]
    }

    fn activities(&self) -> &[usize] {
        &self.basic[self.size..]
    }

    fn entries<'a>(&self, form: &'a Form) -> Vec<Entry<'a>> {
        let mut positions = vec![None; form.rows];
        self.rows.iter().enumerate().for_each(|(position, &i)| positions[i] = Some(position));
        let mut entries = Vec::with_capacity(self.columns().iter().map(|&j| form.column(j).len()).sum());
        for (column, &j) in self.columns().iter().enumerate() {
            entries.extend(form.column(j).iter().filter_map(|(i, value)| Some((positions[*i]?, column, value))));
        }
        entries
    }
}
