//! A linear program, with the tableau or the factors that its last solve left.

mod build;
mod check;
mod edit;
#[cfg(feature = "exact")]
mod finish;
mod sensitivity;
mod solve;
mod sparse;

use std::fmt;
use std::sync::Arc;

use crate::engine::{Kernel, Lp, Revised, Scaling, Storage, Tableau};
use crate::index::Handles;
use crate::{Basis, Bounds, Error, Quantity, Row, Variable};

/// Which way the objective should go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// As small as possible.
    Minimize,
    /// As large as possible.
    Maximize,
}

/// A linear program. Each solve starts from the basis of the one before, whatever was edited in between, and a
/// clone takes that along. A large sparse problem is solved by the revised simplex, and any other on a dense tableau.
///
/// Every number must be at most 1e100 in magnitude, except an infinity for an open bound. Magnitudes under 1e-200 are
/// read as zero. A call that breaks this rule, or names a variable or row that the problem does not have, returns an
/// [`Error`] and changes nothing.
#[derive(Clone)]
pub struct Problem {
    sense: Sense,
    handles: Arc<Handles>,
    /// The only copy of the data: scaled, and with the costs negated if minimising.
    lp: Lp,
    scaling: Scaling,
    /// Rows plus variables when the scaling was chosen.
    scaled_size: usize,
    start: Start,
    /// Edits that the tableau has yet to see.
    bounds_changed: bool,
    costs_changed: bool,
    /// The tableau is optimal for the problem as it stands.
    optimal: bool,
    iterations: u64,
    kernel: Kernel,
    storage: Storage,
}

/// Where the next solve starts.
#[derive(Clone)]
enum Start {
    Cold,
    Basis(Basis),
    Tableau(Box<Tableau>),
    Factors(Box<Revised>),
}

impl Problem {
    /// A problem with no variables or rows.
    pub fn new(sense: Sense) -> Self {
        let objective = if sense == Sense::Maximize { 1.0 } else { -1.0 };
        Self {
            sense,
            handles: Arc::new(Handles::new()),
            lp: Lp::default(),
            scaling: Scaling { rows: Vec::new(), columns: Vec::new(), objective },
            scaled_size: 0,
            start: Start::Cold,
            bounds_changed: false,
            costs_changed: false,
            optimal: false,
            iterations: 0,
            kernel: Kernel::best(),
            storage: Storage::BestAlone,
        }
    }

    /// An empty problem whose objective is to be least.
    #[doc(alias = "minimise")]
    pub fn minimize() -> Self {
        Self::new(Sense::Minimize)
    }

    /// An empty problem whose objective is to be greatest.
    #[doc(alias = "maximise")]
    pub fn maximize() -> Self {
        Self::new(Sense::Maximize)
    }

    /// Which way the objective should go.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The variables, in the order they were added.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = Variable> + DoubleEndedIterator + use<> {
        let handles = Arc::clone(&self.handles);
        (0..handles.variables).map(move |j| handles.variable(j))
    }

    /// The rows that have not been removed, in the order they were added.
    pub fn rows(&self) -> &[Row] {
        &self.handles.rows
    }

    /// A variable's cost.
    pub fn cost(&self, variable: Variable) -> Result<f64, Error> {
        let j = self.handles.find_variable(variable)?;
        Ok(self.lp.costs[j] / (self.scaling.objective * self.scaling.columns[j]))
    }

    /// The bounds of a variable or a row.
    pub fn bounds(&self, of: impl Into<Quantity>) -> Result<Bounds, Error> {
        let number = self.handles.find(of.into())?;
        let ((lower, upper), unit) = (self.lp.bounds(number), self.scaling.unit(number));
        Ok(Bounds { lower: lower * unit, upper: upper * unit })
    }

    /// A row's nonzero coefficients, in the order of the variables.
    pub fn terms(&self, row: Row) -> Result<Vec<(Variable, f64)>, Error> {
        let (i, mut terms) = (self.handles.find_row(row)?, Vec::new());
        self.lp.rows[i].for_each(|j, a| {
            if a != 0.0 {
                terms.push((self.handles.variable(j), a / (self.scaling.rows[i] * self.scaling.columns[j])));
            }
        });
        Ok(terms)
    }

    /// The iterations of the last solve: its pivots, and the primal simplex's moves from bound to bound.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// Forces a vector kernel. Internal to the workspace, like [`engine`](crate::engine).
    #[doc(hidden)]
    pub fn set_kernel(&mut self, kernel: Kernel) {
        self.kernel = kernel;
    }

    /// Forces one of the two simplex methods. Internal in the same way.
    #[doc(hidden)]
    pub fn set_storage(&mut self, storage: Storage) {
        self.storage = storage;
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("sense", &self.sense)
            .field("variables", &self.lp.variables())
            .field("rows", &self.lp.rows())
            .finish_non_exhaustive()
    }
}
