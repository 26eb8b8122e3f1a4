//! The two ways of drawing profits.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// How profits relate to weights.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Profits are drawn on their own: the paper's Table 1.
    Uncorrelated,
    /// A profit is within 100 of the item's mean weight: the paper's Table 2.
    WeaklyCorrelated,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Kind] = &[Kind::Uncorrelated, Kind::WeaklyCorrelated];

    /// `uncorrelated` or `weakly-correlated`.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Uncorrelated => "uncorrelated",
            Kind::WeaklyCorrelated => "weakly-correlated",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Kind, Error> {
        Kind::ALL.iter().copied().find(|kind| kind.name() == name).ok_or_else(|| Error::Kind(name.into()))
    }
}
