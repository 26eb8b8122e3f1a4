//! A window in the terms of the swept model, and back.

use psa_model::Number;
use psa_projection::{Domain, Halt, Level};

use super::{Root, Window};
use crate::search::state::{Bound, ModelLevel, SavedWindow};

impl<'a> Window<'a> {
    /// `level` is the window's own, in the model's terms.
    pub fn saved(&self, inspector: &str, level: ModelLevel) -> SavedWindow {
        let narrowed = |(j, domain): (usize, Domain)| {
            let program = self.root.program;
            (program.integer()[j] && domain != program.domains()[j]).then_some(Bound(j, domain.lower?, domain.upper?))
        };
        let ranges = self.root_domains().into_iter().enumerate().filter_map(narrowed).collect();
        SavedWindow { inspector: inspector.into(), level, ranges }
    }

    /// The window of a level within some ranges. `None` if it is proven to hold no point.
    pub fn reopen(root: &'a Root<'a>, ranges: &[Bound], level: Level) -> Result<Option<Window<'a>>, Halt> {
        Window::open(root, &narrowed(root.program.domains(), ranges), level)
    }

    /// The part of the window that lies within some bounds. `None` if it is proven to hold no point.
    pub fn part<'b>(&self, bounds: impl IntoIterator<Item = &'b Bound>) -> Result<Option<Window<'a>>, Halt> {
        Window::open(self.root, &narrowed(&self.root_domains(), bounds), self.level())
    }

    /// The window's domain of each of the root's variables.
    fn root_domains(&self) -> Vec<Domain> {
        let origin = self.lifting.origin();
        let mut domains: Vec<Domain> = origin.iter().map(Domain::only).collect();
        for (domain, &j) in self.program.domains().iter().zip(self.lifting.variables()) {
            let shifted = |end: &Option<Number>| end.as_ref().map(|end| end + &origin[j]);
            domains[j] = Domain { lower: shifted(&domain.lower), upper: shifted(&domain.upper) };
        }
        domains
    }

    /// What the root's variable, or the sum of them all, is where the window's variable `j` is 0.
    fn shift(&self, j: usize) -> Number {
        let origin = self.lifting.origin();
        self.origin(j).map_or_else(|| origin.iter().sum(), |j| origin[j].clone())
    }

    /// A range of one of the window's variables, as a bound on the root's.
    pub fn export(&self, j: usize, lower: &Number, upper: &Number) -> Bound {
        let shift = self.shift(j);
        Bound(self.origin(j).unwrap_or(self.root.program.variables()), lower + &shift, upper + &shift)
    }

    /// The window's variable and a range of it that holds all that the bound allows. `None` if it has no such variable.
    pub fn import(&self, Bound(variable, lower, upper): &Bound) -> Option<(usize, Number, Number)> {
        let active = self.lifting.variables();
        let is_total = *variable == self.root.program.variables();
        let j = if is_total { active.len() } else { active.binary_search(variable).ok()? };
        let (domain, shift) = (self.program.domains().get(j)?, self.shift(j));
        Some((j, domain.nearest((lower - &shift).floor()), domain.nearest((upper - &shift).ceil())))
    }
}

/// The domains within some bounds. A bound on the total is left out.
fn narrowed<'b>(domains: &[Domain], bounds: impl IntoIterator<Item = &'b Bound>) -> Vec<Domain> {
    let mut narrowed = domains.to_vec();
    for Bound(j, lower, upper) in bounds.into_iter().filter(|bound| bound.0 < domains.len()) {
        narrowed[*j] = domains[*j].intersection(&Domain::between(lower, upper));
    }
    narrowed
}
