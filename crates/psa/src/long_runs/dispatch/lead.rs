//! Rank 0, from one solve to the next.

use std::cell::{Cell, RefCell};
use std::thread::sleep;
use std::time::Instant;

use super::link::{Link, nap};
use super::message::{Order, Reply};
use crate::long_runs::stored::to_json;

/// Rank 0 of a job. Dropping it sends the other ranks home.
pub struct Lead {
    link: RefCell<Box<dyn Link>>,
    /// The latest epoch, and the one at which the sweep began.
    epoch: Cell<u64>,
    sweep: Cell<u64>,
    /// What each working rank has been told. It is told no more than it needs for its next subproblems.
    pub(super) told: RefCell<Vec<Told>>,
    /// The sweep's `Order::Job`, made when the first rank needs it.
    pub(super) job: RefCell<Option<Vec<u8>>>,
    last_message: Cell<Instant>,
}

#[derive(Clone, Default)]
pub(super) struct Told {
    pub job: bool,
    pub window: u64,
    /// The version of the levels.
    pub level: Option<u64>,
}

impl Lead {
    /// Takes rank 0's link.
    pub fn new(link: impl Link + 'static) -> Lead {
        Lead {
            told: RefCell::new(vec![Told::default(); link.size() - 1]),
            link: RefCell::new(Box::new(link)),
            epoch: Cell::new(0),
            sweep: Cell::new(0),
            job: RefCell::new(None),
            last_message: Cell::new(Instant::now()),
        }
    }

    /// The number of working ranks.
    pub(crate) fn ranks(&self) -> usize {
        self.told.borrow().len()
    }

    pub(crate) fn begin_sweep(&self) {
        self.sweep.set(self.next_epoch());
        self.told.borrow_mut().fill(Told::default());
        self.job.take();
    }

    pub(super) fn next_epoch(&self) -> u64 {
        self.epoch.set(self.epoch.get() + 1);
        self.epoch.get()
    }

    pub(super) fn is_latest(&self, epoch: u64) -> bool {
        epoch == self.epoch.get()
    }

    pub(super) fn is_of_this_sweep(&self, epoch: u64) -> bool {
        epoch > self.sweep.get()
    }

    /// Working ranks are numbered from 0.
    pub(super) fn send(&self, rank: usize, order: &Order) {
        self.send_bytes(rank, to_json(order));
    }

    pub(super) fn send_bytes(&self, rank: usize, order: Vec<u8>) {
        self.link.borrow_mut().send(rank + 1, order);
        self.last_message.set(Instant::now());
    }

    /// The next reply. If there is none, it sleeps for a moment.
    pub(super) fn receive(&self) -> Option<(usize, Reply)> {
        let reply = self.try_receive();
        if reply.is_none() {
            sleep(nap(self.last_message.get().elapsed()));
        }
        reply
    }

    pub(super) fn try_receive(&self) -> Option<(usize, Reply)> {
        let (from, bytes) = self.link.borrow_mut().try_receive()?;
        self.last_message.set(Instant::now());
        let garbled = |error| Reply::Failed(format!("it does not run this release: {error}"));
        Some((from - 1, serde_json::from_slice(&bytes).unwrap_or_else(garbled)))
    }
}

impl Drop for Lead {
    /// Waits for each rank's last word, so that no message is left in flight.
    fn drop(&mut self) {
        let mut left = self.ranks();
        (0..left).for_each(|rank| self.send(rank, &Order::Quit));
        while left > 0 {
            left -= usize::from(matches!(self.receive(), Some((_, Reply::Gone))));
        }
    }
}
