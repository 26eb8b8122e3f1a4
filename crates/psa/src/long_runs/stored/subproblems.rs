//! A list of subproblems, stored with each shared path once.

use std::sync::Arc;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::bounds::{Triple, bound, triple};
use crate::search::state::{Bound, Subproblem, distinct_paths};

#[derive(Serialize, Deserialize)]
struct Bundle<B> {
    paths: Vec<Vec<B>>,
    /// Each subproblem's path, how much of it applies, the step from there, and its weight.
    boxes: Vec<(usize, usize, Option<B>, f64)>,
}

pub fn serialize<S: Serializer>(subproblems: &[Subproblem], serializer: S) -> Result<S::Ok, S::Error> {
    let (paths, places) = distinct_paths(subproblems);
    let paths = paths.into_iter().map(|path| path.iter().map(triple).collect()).collect();
    let boxes = subproblems.iter().zip(places);
    let boxes = boxes.map(|(own, place)| (place, own.length, own.last.as_ref().map(triple), own.weight)).collect();
    Bundle { paths, boxes }.serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Subproblem>, D::Error> {
    let Bundle::<Triple> { paths, boxes } = Bundle::deserialize(from)?;
    let paths: Vec<Arc<[Bound]>> = paths.into_iter().map(|path| path.into_iter().map(bound).collect()).collect();
    let subproblem = |(place, length, last, weight): (usize, usize, Option<Triple>, f64)| {
        let path = paths.get(place).filter(|path| length <= path.len() && (0.0..=1.0).contains(&weight));
        let path = path.ok_or_else(|| Error::custom("a subproblem is out of range"))?.clone();
        Ok(Subproblem { path, length, last: last.map(bound), weight })
    };
    boxes.into_iter().map(subproblem).collect()
}
