//! The unit of work that threads, checkpoints and ranks all schedule: a box within a window.

use std::collections::HashMap;
use std::sync::Arc;

/// A box, as the changes of bounds that lead to it. A later change to a variable replaces an earlier one.
#[derive(Debug, Clone)]
pub(crate) struct Unit<B> {
    /// Changes of bounds, in order. The units along one path share them, or a deep path would take quadratic memory.
    pub path: Arc<[B]>,
    /// How many of them lead to this unit's parent.
    pub length: usize,
    /// The step from there.
    pub last: Option<B>,
    /// The share of the window that it is taken to be.
    pub weight: f64,
}

impl<B> Unit<B> {
    pub fn whole() -> Unit<B> {
        Unit::at_end_of(Arc::new([]), 1.0)
    }

    pub fn at_end_of(path: Arc<[B]>, weight: f64) -> Unit<B> {
        Unit { length: path.len(), path, last: None, weight }
    }

    pub fn bounds(&self) -> impl Iterator<Item = &B> {
        self.path[..self.length].iter().chain(&self.last)
    }
}

/// The distinct paths, each cut to the part that is used, and for each unit the place of its own.
fn distinct_paths<B>(units: &[Unit<B>]) -> (Vec<&[B]>, Vec<usize>) {
    let (mut paths, mut known) = (Vec::<&[B]>::new(), HashMap::new());
    let mut places = Vec::new();
    for unit in units {
        let place = *known.entry(Arc::as_ptr(&unit.path)).or_insert(paths.len());
        paths.resize(paths.len().max(place + 1), &[]);
        paths[place] = &unit.path[..unit.length.max(paths[place].len())];
        places.push(place);
    }
    (paths, places)
}

/// The same units with their bounds in other terms. A bound that has none is left out, which only widens a unit.
pub(crate) fn translate<A, B>(units: &[Unit<A>], translation: impl Fn(&A) -> Option<B>) -> Vec<Unit<B>> {
    let translated = |path: &[A]| -> (Arc<[B]>, Vec<usize>) {
        let (mut bounds, mut lengths) = (Vec::new(), vec![0]);
        for bound in path {
            bounds.extend(translation(bound));
            lengths.push(bounds.len());
        }
        (bounds.into(), lengths)
    };
    let (paths, places) = distinct_paths(units);
    let paths: Vec<_> = paths.into_iter().map(translated).collect();
    let unit = |(unit, place): (&Unit<A>, usize)| Unit {
        path: paths[place].0.clone(),
        length: paths[place].1[unit.length],
        last: unit.last.as_ref().and_then(&translation),
        weight: unit.weight,
    };
    units.iter().zip(places).map(unit).collect()
}

/// Serialises a list of units with each path once.
pub(crate) mod bundled {
    use std::sync::Arc;

    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{Unit, distinct_paths};

    #[derive(Serialize, Deserialize)]
    struct Bundle<P, B> {
        paths: Vec<P>,
        /// Each unit's path, how much of it applies, the step from there, and its weight.
        boxes: Vec<(usize, usize, Option<B>, f64)>,
    }

    pub fn serialize<B: Serialize, S: Serializer>(units: &[Unit<B>], serializer: S) -> Result<S::Ok, S::Error> {
        let (paths, places) = distinct_paths(units);
        let boxes = units.iter().zip(places).map(|(unit, place)| (place, unit.length, unit.last.as_ref(), unit.weight));
        Bundle { paths, boxes: boxes.collect() }.serialize(serializer)
    }

    pub fn deserialize<'de, B: Deserialize<'de>, D: Deserializer<'de>>(from: D) -> Result<Vec<Unit<B>>, D::Error> {
        let Bundle::<Arc<[B]>, B> { paths, boxes } = Bundle::deserialize(from)?;
        let unit = |(place, length, last, weight): (usize, usize, Option<B>, f64)| {
            let path = paths.get(place).filter(|path| length <= path.len() && (0.0..=1.0).contains(&weight));
            Ok(Unit {
                path: path.ok_or_else(|| Error::custom("a unit is out of range"))?.clone(),
                length,
                last,
                weight,
            })
        };
        boxes.into_iter().map(unit).collect()
    }
}
