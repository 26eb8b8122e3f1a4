//! How the search of a working rank learns that it should pause and talk to rank 0.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use psa_model::Number;

use crate::lock::lock;

#[derive(Default)]
pub(crate) struct Mailbox {
    /// Orders that have come and are not yet read, and those of them that end the window.
    unread: AtomicUsize,
    unread_closings: AtomicUsize,
    /// Points that rank 0 has not been told of.
    points: Mutex<Vec<Vec<Number>>>,
    has_incumbent: AtomicBool,
}

impl Mailbox {
    pub fn order_came(&self, closes_window: bool) {
        self.unread.fetch_add(1, Relaxed);
        self.unread_closings.fetch_add(closes_window.into(), Relaxed);
    }

    pub fn order_was_read(&self, closes_window: bool) {
        self.unread.fetch_sub(1, Relaxed);
        self.unread_closings.fetch_sub(closes_window.into(), Relaxed);
    }

    pub fn post(&self, point: Vec<Number>, is_best: bool) {
        lock(&self.points).push(point);
        self.has_incumbent.fetch_or(is_best, Relaxed);
    }

    pub fn take_points(&self) -> Vec<Vec<Number>> {
        self.has_incumbent.store(false, Relaxed);
        std::mem::take(&mut lock(&self.points))
    }

    pub fn wants_pause(&self) -> bool {
        self.unread.load(Relaxed) > 0 || self.has_incumbent.load(Relaxed)
    }

    pub fn window_is_closed(&self) -> bool {
        self.unread_closings.load(Relaxed) > 0
    }
}
