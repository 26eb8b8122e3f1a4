//! The threads that share a round's work. What they find does not depend on how many they are.

use std::sync::Mutex;

use psa_projection::Stop;

use super::flow::Covers;
use super::sketch::{Sketch, Sum};
use super::space::{Form, Space};
use crate::search::context::{Context, Threads, lock, work};

/// The work for each term of a sum, in floats and in rationals.
const FLOAT_STEP: f64 = 8.0;
const EXACT_STEP: f64 = 80.0;
/// A round costs about the work of opening so many windows.
const OPENINGS: f64 = 10.0;

/// Where one thread adds up rows.
pub(super) struct Desk {
    pub covers: Covers,
    pub sums: [Sum; 2],
    pub sketch: Sketch,
    pub form: Form,
}

impl Desk {
    pub fn new(space: &Space) -> Desk {
        let sums = [Sum::new(space), Sum::new(space)];
        Desk { covers: Covers::new(space), sums, sketch: Sketch::default(), form: Form::new(space) }
    }

    fn work(&self) -> f64 {
        let float_steps: usize = self.sums.iter().map(|sum| sum.steps.get()).sum();
        FLOAT_STEP * float_steps as f64 + EXACT_STEP * self.form.steps as f64
    }
}

pub(super) struct Crew<'a> {
    pub space: &'a Space<'a>,
    context: Context<'a>,
    threads: Threads<'a>,
    /// Those that are not in use.
    desks: Mutex<Vec<Desk>>,
}

impl<'a> Crew<'a> {
    pub fn new(space: &'a Space<'a>, context: Context<'a>) -> Crew<'a> {
        let threads = context.threads(OPENINGS * work::opening(space.program));
        Crew { space, context, threads, desks: Mutex::default() }
    }

    pub fn is_stopped(&self) -> bool {
        self.context.poll(None).is_err()
    }

    /// What `job` makes of each item, in order. Once the search is stopped, the rest is left out.
    pub fn map<I: Send, O: Send, R: IntoIterator<Item = O>>(
        &self,
        items: impl IntoIterator<Item = I, IntoIter: Send>,
        job: impl Fn(I, &mut Desk, Stop) -> R + Sync,
    ) -> Vec<O> {
        let items = Mutex::new(items.into_iter().enumerate());
        let (next, stop) = (|| lock(&items).next(), || self.is_stopped());
        let shares = self.threads.each(|| {
            let spare = lock(&self.desks).pop();
            let (mut desk, mut found) = (spare.unwrap_or_else(|| Desk::new(self.space)), Vec::new());
            while let Some((place, item)) = next().filter(|_| !stop()) {
                found.extend(job(item, &mut desk, &stop).into_iter().map(|result| (place, result)));
            }
            lock(&self.desks).push(desk);
            found
        });
        let mut found: Vec<(usize, O)> = shares.into_iter().flatten().collect();
        found.sort_by_key(|entry| entry.0);
        found.into_iter().map(|entry| entry.1).collect()
    }

    /// Of all its jobs so far.
    pub fn work(&self) -> f64 {
        lock(&self.desks).iter().map(Desk::work).sum()
    }
}
