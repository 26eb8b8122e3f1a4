//! A list of bounds, each stored as `[variable, lower, upper]`.

use psa_model::Number;
use serde::{Deserialize, Deserializer, Serializer};

use crate::search::state::Bound;

pub(super) type Triple<N = Number> = (usize, N, N);

pub(super) fn triple(Bound(variable, lower, upper): &Bound) -> Triple<&Number> {
    (*variable, lower, upper)
}

pub(super) fn bound((variable, lower, upper): Triple) -> Bound {
    Bound(variable, lower, upper)
}

pub fn serialize<S: Serializer>(bounds: &[Bound], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(bounds.iter().map(triple))
}

pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Bound>, D::Error> {
    Ok(Vec::deserialize(from)?.into_iter().map(bound).collect())
}
