//! Typed handles to a problem's variables and rows.

use std::fmt;
use std::hash::{BuildHasher, RandomState};

use crate::Error;

/// A random mark shared by a problem, its clones and their handles, by which a foreign handle is known.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Family(u32);

/// A variable of a [`Problem`](crate::Problem), and of the clones made after it was added.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable {
    index: u32,
    family: Family,
}

/// A row of a [`Problem`](crate::Problem), and of the clones made after it was added.
/// It stays valid when other rows are removed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Row {
    serial: u64,
    family: Family,
}

/// Something that has a value and a place in a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quantity {
    /// A variable.
    Variable(Variable),
    /// A row's activity: the value of its left-hand side.
    Row(Row),
}

/// The handles that a problem has given out, and where each one's numbers are.
#[derive(Clone)]
pub(crate) struct Handles {
    family: Family,
    pub variables: usize,
    /// In increasing order.
    pub rows: Vec<Row>,
    next_serial: u64,
}

impl Variable {
    /// The variable's position in slices such as [`Solution::values`](crate::Solution::values): 0 for the first added.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

impl Handles {
    pub fn new() -> Self {
        Self { family: Family(RandomState::new().hash_one(0) as u32), variables: 0, rows: Vec::new(), next_serial: 0 }
    }

    pub fn variable(&self, index: usize) -> Variable {
        Variable { index: index as u32, family: self.family }
    }

    /// The handle that the next row will get.
    pub fn next_row(&self) -> Row {
        Row { serial: self.next_serial, family: self.family }
    }

    pub fn add_row(&mut self) -> Row {
        let row = self.next_row();
        self.rows.push(row);
        self.next_serial += 1;
        row
    }

    pub fn find_variable(&self, variable: Variable) -> Result<usize, Error> {
        if variable.family == self.family && variable.index() < self.variables {
            Ok(variable.index())
        } else {
            Err(Error::UnknownVariable(variable))
        }
    }

    pub fn find_row(&self, row: Row) -> Result<usize, Error> {
        self.rows.binary_search(&row).map_err(|_| Error::UnknownRow(row))
    }

    /// The engine's number: variables first, then rows.
    pub fn find(&self, quantity: Quantity) -> Result<usize, Error> {
        match quantity {
            Quantity::Variable(variable) => self.find_variable(variable),
            Quantity::Row(row) => Ok(self.variables + self.find_row(row)?),
        }
    }

    /// The inverse of [`find`](Self::find).
    pub fn quantity(&self, number: usize) -> Quantity {
        number.checked_sub(self.variables).map_or_else(|| self.variable(number).into(), |i| self.rows[i].into())
    }
}

impl From<Variable> for Quantity {
    fn from(variable: Variable) -> Self {
        Self::Variable(variable)
    }
}

impl From<Row> for Quantity {
    fn from(row: Row) -> Self {
        Self::Row(row)
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "variable {}", self.index)
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {}", self.serial)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(variable) => variable.fmt(f),
            Self::Row(row) => row.fmt(f),
        }
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Variable").field(&self.index).finish()
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Row").field(&self.serial).finish()
    }
}

/// The family is left out, so that the same run prints the same text.
impl fmt::Debug for Handles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handles").field("variables", &self.variables).field("rows", &self.rows).finish()
    }
}
