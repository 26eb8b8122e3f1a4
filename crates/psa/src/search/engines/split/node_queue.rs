//! The open nodes of a split, and how threads share them.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};

use crate::search::context::lock;
use crate::search::state::Subproblem;

/// The bounds of one variable.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub variable: u32,
    pub lower: f64,
    pub upper: f64,
}

/// The root of an open subtree, stated as bounds on the window's integer variables, so that it means the same to any thread.
pub(super) type Node = Subproblem<Bounds>;

/// An open subtree.
pub(super) enum Task {
    Box(Node),
    /// Only a worker with lanes takes one of these.
    Lane(psa_lanes::Node),
}

impl Task {
    fn weight(&self) -> f64 {
        match self {
            Task::Box(node) => node.weight,
            Task::Lane(node) => node.weight,
        }
    }
}

pub(super) struct NodeQueue {
    shared: Mutex<Shared>,
    changed: Condvar,
    /// How many threads wait with no node to take.
    idle: AtomicUsize,
    /// Once set, every thread returns its open subtrees and leaves.
    over: AtomicBool,
    work_limit: f64,
}

struct Shared {
    nodes: Vec<Task>,
    busy: usize,
    waiting: usize,
    spent: f64,
    done: f64,
}

impl NodeQueue {
    pub fn new(nodes: Vec<Task>, work_limit: f64) -> NodeQueue {
        let done = 1.0 - nodes.iter().map(Task::weight).sum::<f64>();
        let shared = Mutex::new(Shared { nodes, busy: 0, waiting: 0, spent: 0.0, done });
        NodeQueue {
            shared,
            changed: Condvar::new(),
            idle: AtomicUsize::new(0),
            over: AtomicBool::new(false),
            work_limit,
        }
    }

    /// The next node, after waiting for one if others are still busy. Call [`release`](Self::release) when it is done.
    pub fn take(&self) -> Option<Task> {
        let mut shared = lock(&self.shared);
        while !self.is_over() {
            if let Some(node) = shared.nodes.pop() {
                shared.busy += 1;
                self.count_idle(&shared);
                return Some(node);
            }
            if shared.busy == 0 {
                break;
            }
            shared.waiting += 1;
            self.count_idle(&shared);
            shared = self.changed.wait(shared).unwrap_or_else(PoisonError::into_inner);
            shared.waiting -= 1;
        }
        None
    }

    /// One more for a thread that is busy, unless another waits for it.
    pub fn take_another(&self) -> Option<Task> {
        let mut shared = lock(&self.shared);
        if self.is_over() || shared.nodes.len() <= shared.waiting { None } else { shared.nodes.pop() }
    }

    pub fn is_empty(&self) -> bool {
        lock(&self.shared).nodes.is_empty()
    }

    fn count_idle(&self, shared: &Shared) {
        self.idle.store(shared.waiting.saturating_sub(shared.nodes.len()), Relaxed);
    }

    pub fn release(&self) {
        let mut shared = lock(&self.shared);
        shared.busy -= 1;
        if shared.busy == 0 {
            self.changed.notify_all();
        }
    }

    pub fn give(&self, nodes: impl IntoIterator<Item = Task>) {
        let mut shared = lock(&self.shared);
        shared.nodes.extend(nodes);
        self.count_idle(&shared);
        self.changed.notify_all();
    }

    pub fn has_idle_thread(&self) -> bool {
        self.idle.load(Relaxed) > 0
    }

    /// Counts work and the weight of what it closed. Returns how much of the window is done.
    pub fn spend(&self, work: f64, closed: f64) -> f64 {
        let mut shared = lock(&self.shared);
        shared.spent += work;
        shared.done += closed;
        let (spent, done) = (shared.spent, shared.done);
        drop(shared);
        if spent > self.work_limit {
            self.end();
        }
        done
    }

    pub fn end(&self) {
        let _held = lock(&self.shared);
        self.over.store(true, Relaxed);
        self.changed.notify_all();
    }

    pub fn is_over(&self) -> bool {
        self.over.load(Relaxed)
    }

    /// The nodes that remain, and the work that was done.
    pub fn finish(self) -> (Vec<Task>, f64) {
        let shared = self.shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        (shared.nodes, shared.spent)
    }
}
