//! How the search of a working rank learns that it should pause and talk to rank 0.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use psa_model::Number;

use crate::search::context::{Host, lock};

#[derive(Default)]
pub(super) struct Mailbox {
    /// The number of working ranks.
    ranks: usize,
    /// Orders that have come and are not yet read, and those of them that end the window.
    unread: AtomicUsize,
    unread_closings: AtomicUsize,
    /// Points that rank 0 has not been told of.
    points: Mutex<Vec<Vec<Number>>>,
    has_incumbent: AtomicBool,
}

impl Mailbox {
    pub fn new(ranks: usize) -> Mailbox {
        Mailbox { ranks, ..Mailbox::default() }
    }

    pub fn order_came(&self, closes_window: bool) {
        self.unread.fetch_add(1, Relaxed);
        self.unread_closings.fetch_add(closes_window.into(), Relaxed);
    }

    pub fn order_was_read(&self, closes_window: bool) {
        self.unread.fetch_sub(1, Relaxed);
        self.unread_closings.fetch_sub(closes_window.into(), Relaxed);
    }

    pub fn take_points(&self) -> Vec<Vec<Number>> {
        self.has_incumbent.store(false, Relaxed);
        std::mem::take(&mut lock(&self.points))
    }
}

impl Host for Mailbox {
    fn ranks(&self) -> usize {
        self.ranks
    }

    fn wants_pause(&self) -> bool {
        self.unread.load(Relaxed) > 0 || self.has_incumbent.load(Relaxed)
    }

    fn has_withdrawn_window(&self) -> bool {
        self.unread_closings.load(Relaxed) > 0
    }

    fn point_found(&self, point: &[Number], is_incumbent: bool) {
        lock(&self.points).push(point.to_vec());
        self.has_incumbent.fetch_or(is_incumbent, Relaxed);
    }
}
