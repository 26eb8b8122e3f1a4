//! The piece of work that threads, checkpoints and ranks all schedule: a box within a window.

use std::collections::HashMap;
use std::sync::Arc;

use psa_model::Number;
use psa_projection::Halt;

/// An integer variable of the swept model, with its least and its greatest value. The index after the last variable's
/// stands for the sum of them all.
#[derive(Debug, Clone)]
pub struct Bound(pub usize, pub Number, pub Number);

/// A box, as the changes of bounds that lead to it. A later change to a variable replaces an earlier one.
#[derive(Debug, Clone)]
pub struct Subproblem<B = Bound> {
    /// Changes of bounds, in order. The subproblems along one path share them, or a deep path would take quadratic memory.
    pub path: Arc<[B]>,
    /// How many of them lead to this subproblem's parent.
    pub length: usize,
    /// The step from there.
    pub last: Option<B>,
    /// The share of the window that it is taken to be.
    pub weight: f64,
}

impl<B> Subproblem<B> {
    /// The whole window.
    pub fn whole() -> Subproblem<B> {
        Subproblem::at_end_of(Arc::new([]), 1.0)
    }

    /// The box that all of a path leads to.
    pub fn at_end_of(path: Arc<[B]>, weight: f64) -> Subproblem<B> {
        Subproblem { length: path.len(), path, last: None, weight }
    }

    /// The changes of bounds that lead to it, in order.
    pub fn bounds(&self) -> impl Iterator<Item = &B> {
        self.path[..self.length].iter().chain(&self.last)
    }
}

/// The distinct paths, each cut to the part that is used, and for each subproblem the place of its own.
pub(crate) fn distinct_paths<B>(subproblems: &[Subproblem<B>]) -> (Vec<&[B]>, Vec<usize>) {
    let (mut paths, mut known) = (Vec::<&[B]>::new(), HashMap::new());
    let mut places = Vec::new();
    for subproblem in subproblems {
        let place = *known.entry(Arc::as_ptr(&subproblem.path)).or_insert(paths.len());
        paths.resize(paths.len().max(place + 1), &[]);
        paths[place] = &subproblem.path[..subproblem.length.max(paths[place].len())];
        places.push(place);
    }
    (paths, places)
}

/// The same subproblems with their bounds in other terms. A bound that has none is left out, which only widens a subproblem.
pub(crate) fn translate<A, B>(
    subproblems: &[Subproblem<A>],
    translation: impl Fn(&A) -> Option<B>,
) -> Vec<Subproblem<B>> {
    let translated = |path: &[A]| -> (Arc<[B]>, Vec<usize>) {
        let (mut bounds, mut lengths) = (Vec::new(), vec![0]);
        for bound in path {
            bounds.extend(translation(bound));
            lengths.push(bounds.len());
        }
        (bounds.into(), lengths)
    };
    let (paths, places) = distinct_paths(subproblems);
    let paths: Vec<_> = paths.into_iter().map(translated).collect();
    let subproblem = |(subproblem, place): (&Subproblem<A>, usize)| Subproblem {
        path: paths[place].0.clone(),
        length: paths[place].1[subproblem.length],
        last: subproblem.last.as_ref().and_then(&translation),
        weight: subproblem.weight,
    };
    subproblems.iter().zip(places).map(subproblem).collect()
}

/// Other work, for the thread that runs a search.
pub type Errand<'a> = &'a mut dyn FnMut() -> Result<(), Halt>;

/// The search of a window as a list of open subproblems, which can be saved or given to other processes.
pub trait Divisible {
    /// Works for about `work_limit`, or until the context wants a pause, and returns how much work it was. It always
    /// makes some progress. However it ends, the open subproblems cover all that is not done.
    fn run(&mut self, work_limit: f64) -> Result<f64, Halt>;

    /// The same for a search that holds all of its window, with an errand done meanwhile or first.
    fn run_beside(&mut self, work_limit: f64, errand: Errand) -> Result<f64, Halt> {
        errand().and_then(|()| self.run(work_limit))
    }

    /// Whether no subproblem is open.
    fn is_done(&self) -> bool;

    /// No point that they hold is worth more than this, if it knows such a value.
    fn bound(&self) -> Option<Number> {
        None
    }

    /// The open subproblems. The last is next.
    fn subproblems(&self) -> Vec<Subproblem>;

    /// Works on these in place of the subproblems that it has.
    fn replace(&mut self, subproblems: &[Subproblem]);

    /// Whether it can stop in the middle of a subproblem. If not, `run` takes one whole, however long that is.
    fn can_pause(&self) -> bool;
}
