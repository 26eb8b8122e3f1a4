//! The formats that are read, and their names.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, ErrorKind};

/// A layout of a model file. It parses from and prints as its [`name`](Format::name).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// MPS whose fields are separated by blanks. A file that only reads by columns is taken as [`Format::FixedMps`].
    Mps,
    /// MPS whose fields are in fixed columns, so that names may be blank or hold spaces.
    FixedMps,
    /// The CPLEX LP format.
    Lp,
    /// An item table, as a spreadsheet saves it.
    Csv,
    /// OR-Library's `mknap1` and `mknapcb` files: a count, then that many [`Format::OrLibrarySingle`] instances.
    OrLibrary,
    /// One multidimensional knapsack: `n m optimum`, profits, weights row by row, capacities.
    OrLibrarySingle,
    /// The SAC-94 suite and OR-Library's `mknap2`: `m n`, profits, capacities, weights row by row, the optimum.
    Sac94,
    /// One knapsack row: `n capacity`, then a line `profit weight` for each item.
    Kp,
    /// Pisinger's instances: a name, lines `n`, `c`, `z` and `time`, then a line `i,profit,weight,x` for each item.
    Pisinger,
    /// Jooken's instances: `n`, a line `id profit weight` for each item, then the capacity.
    Jooken,
    /// lp_solve's LP format, whose statements end in semicolons.
    LpSolve,
    /// The OPB format of the pseudo-Boolean competitions, in which every variable is 0 or 1.
    Opb,
    /// An item table in a workbook: xlsx, xls or ods.
    Workbook,
    /// Pabulib's participatory budgets: the sections `META`, `PROJECTS` and `VOTES`.
    Pabulib,
    /// AMPL's `.nl` format, in its text or its binary form, for linear models.
    Nl,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Format] = &[
        Format::Mps,
        Format::FixedMps,
        Format::Lp,
        Format::Csv,
        Format::OrLibrary,
        Format::OrLibrarySingle,
        Format::Sac94,
        Format::Kp,
        Format::Pisinger,
        Format::Jooken,
        Format::LpSolve,
        Format::Opb,
        Format::Workbook,
        Format::Pabulib,
        Format::Nl,
    ];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        self.name_and_summary().0
    }

    /// A few words for a help page.
    pub fn summary(self) -> &'static str {
        self.name_and_summary().1
    }

    fn name_and_summary(self) -> (&'static str, &'static str) {
        match self {
            Format::Mps => ("mps", "MPS, free or fixed"),
            Format::FixedMps => ("fixed-mps", "MPS, strictly by columns"),
            Format::Lp => ("lp", "CPLEX LP"),
            Format::LpSolve => ("lp-solve", "lp_solve's LP, with semicolons"),
            Format::Opb => ("opb", "pseudo-Boolean constraints over 0-1 variables"),
            Format::Csv => ("csv", "an item table as text"),
            Format::OrLibrary => ("orlib", "a count, then instances of `n m optimum`, profits, weights, capacities"),
            Format::OrLibrarySingle => ("orlib-single", "`n m optimum`, profits, weights, capacities"),
            Format::Sac94 => ("sac94", "`m n`, profits, capacities, weights"),
            Format::Kp => ("kp", "`n capacity`, then lines of `profit weight`"),
            Format::Pisinger => ("pisinger", "a name, `n N`, `c C`, then lines of `i,profit,weight,x`"),
            Format::Jooken => ("jooken", "`n`, lines of `id profit weight`, the capacity"),
            Format::Workbook => ("workbook", "an item table in xlsx, xls or ods"),
            Format::Nl => ("nl", "a linear model in AMPL's .nl format"),
            Format::Pabulib => ("pabulib", "a participatory budget from Pabulib"),
        }
    }

    /// All the names, for a message.
    pub(crate) fn names() -> String {
        Format::ALL.iter().map(|format| format.name()).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Format, Error> {
        Format::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            Error::new(ErrorKind::UnknownFormat, None, format_args!("expected one of {}", Format::names()))
        })
    }
}
