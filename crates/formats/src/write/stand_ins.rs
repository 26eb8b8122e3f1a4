//! The way back from the names in other solvers' solutions.

use std::borrow::Cow;

use foldhash::HashMap;
use psa_model::Model;

use super::names::Names;
use super::{lp, mps, portable};

/// The names under which another solver may know the variables, having read a file that was written here.
/// A name that stands for different variables in different formats has `None`.
pub(crate) fn stand_ins(model: &Model) -> HashMap<String, Option<usize>> {
    let mut positions = HashMap::default();
    for alphabet in [&portable::ALPHABET, &lp::ALPHABET, mps::alphabet(model)] {
        let given = model.variables().iter().map(|variable| variable.name.as_str());
        for (index, name) in Names::written(given, alphabet).into_iter().enumerate() {
            if let Cow::Owned(name) = name {
                let position = positions.entry(name).or_insert(Some(index));
                *position = position.filter(|&earlier| earlier == index);
            }
        }
    }
    positions
}
