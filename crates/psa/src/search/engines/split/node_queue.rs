//! The open nodes of a split, and how threads share them.

use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};

use super::branch::Node;
use super::ranked::Ranked;
use crate::search::context::lock;

/// An open subtree.
pub(super) enum Task {
    Box(Node),
    /// If it waits, it does so until no other kind is left and its bound is the best.
    Ranked(Box<Ranked>),
    /// Only a worker with lanes takes one of these.
    Lane(psa_lanes::Node),
}

impl Task {
    pub fn let_wait(&mut self) {
        if let Task::Ranked(ranked) = self {
            ranked.waits = true;
        }
    }

    fn weight(&self) -> f64 {
        match self {
            Task::Box(node) => node.weight,
            Task::Ranked(ranked) => ranked.node.weight,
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
    /// The bits of the best ranked node's objective, or of NaN once those nodes have filled `room`, which is 0 for depth first.
    best: AtomicU64,
    room: usize,
}

#[derive(Default)]
struct Shared {
    nodes: Vec<Task>,
    ranked: BinaryHeap<Box<Ranked>>,
    bytes: usize,
    /// Whether the slice must go on past its work limit, for a thread that has other work to finish.
    is_held: bool,
    busy: usize,
    waiting: usize,
    spent: f64,
    done: f64,
}

impl Shared {
    fn push(&mut self, task: Task) {
        match task {
            Task::Ranked(ranked) if ranked.waits => {
                self.bytes += ranked.bytes;
                self.ranked.push(ranked);
            }
            task => self.nodes.push(task),
        }
    }

    fn pop(&mut self) -> Option<Task> {
        self.nodes.pop().or_else(|| self.ranked.pop().inspect(|ranked| self.bytes -= ranked.bytes).map(Task::Ranked))
    }
}

impl NodeQueue {
    /// Ranked nodes may take about so many bytes of `room`.
    pub fn new(nodes: Vec<Task>, work_limit: f64, room: usize) -> NodeQueue {
        let mut shared = Shared { done: 1.0 - nodes.iter().map(Task::weight).sum::<f64>(), ..Shared::default() };
        nodes.into_iter().for_each(|node| shared.push(node));
        let (changed, idle, over, best) = Default::default();
        let queue = NodeQueue { shared: Mutex::new(shared), changed, idle, over, work_limit, best, room };
        queue.count_idle(&lock(&queue.shared));
        queue
    }

    /// The next node, after waiting for one if others are still busy. Call [`release`](Self::release) when it is done.
    pub fn take(&self) -> Option<Task> {
        let mut shared = lock(&self.shared);
        while !self.is_over() {
            if let Some(node) = shared.pop() {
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

    /// Whether every node has been closed.
    pub fn is_exhausted(&self) -> bool {
        let shared = lock(&self.shared);
        shared.busy == 0 && shared.nodes.is_empty() && shared.ranked.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        lock(&self.shared).nodes.is_empty()
    }

    fn count_idle(&self, shared: &Shared) {
        self.idle.store(shared.waiting.saturating_sub(shared.nodes.len() + shared.ranked.len()), Relaxed);
        let best = shared.ranked.peek().map_or(f64::NEG_INFINITY, |ranked| ranked.ancestry.objective);
        self.best.store(if shared.bytes < self.room { best } else { f64::NAN }.to_bits(), Relaxed);
    }

    /// The best LP value among the waiting nodes, unless there is no room for more of them.
    pub fn best_objective(&self) -> Option<f64> {
        Some(f64::from_bits(self.best.load(Relaxed))).filter(|best| !best.is_nan())
    }

    /// Lets the slice go on past its work limit, or no longer.
    pub fn hold(&self, is_held: bool) {
        lock(&self.shared).is_held = is_held;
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
        nodes.into_iter().for_each(|node| shared.push(node));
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
        let (is_over, done) = (shared.spent > self.work_limit && !shared.is_held, shared.done);
        drop(shared);
        if is_over {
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
        (shared.ranked.into_sorted_vec().into_iter().map(Task::Ranked).chain(shared.nodes).collect(), shared.spent)
    }
}
