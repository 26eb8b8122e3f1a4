//! Why each part of the search was given up, and where the time went.
//!
//! Every prune names its [`Prune`]. Nodes are always counted. Unless a profile is wanted, naming a prune is one untaken
//! branch, and no clock is read.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::lock::lock;

/// The proof that some points hold nothing of use.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Prune {
    /// Row multipliers put a node's bound under the level.
    Multipliers,
    /// The same multipliers put some values of one variable under the level.
    ReducedCost,
    /// A node's LP was solved in rationals.
    ExactLp,
    /// Phase 2 of a projection narrowed a range, or left it empty.
    Projection,
    /// A join met every subset of flips within the budget.
    Join,
    /// A state of a Pareto list is dominated, or its LP bound is under the level.
    ParetoState,
    /// A lattice walk met every point below a node.
    Lattice,
    /// A row or a nogood narrowed a range at a node.
    Propagation,
    /// They left no point in a node.
    Contradiction,
    /// The same in the search that has no LP.
    Nogood,
    /// Prices on the groups put a node's knapsacks under the level.
    Prices,
}

/// In the order of the variants.
const PRUNE_NAMES: [&str; 11] = [
    "nodes by their LP bound",
    "ranges by reduced cost",
    "nodes by an exact LP",
    "ranges by projection",
    "boxes by a join",
    "Pareto states",
    "subtrees of a lattice",
    "ranges by propagation",
    "nodes by propagation",
    "boxes by learning",
    "nodes by priced groups",
];

type Counts = [u64; PRUNE_NAMES.len()];

/// Where the time of a solve went, and what its search pruned. The names are for people, and may change.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Profile {
    /// The wall time of each part that ran, such as `presolve` or an inspector, in the order in which they began.
    pub times: Vec<(&'static str, Duration)>,
    /// How often each kind of prune was used in this process. Those in the searches of heuristics are left out.
    pub prunes: Vec<(&'static str, u64)>,
}

/// The totals of one solve.
pub(crate) struct Tally {
    nodes: AtomicU64,
    profile: Option<Mutex<Totals>>,
}

struct Totals {
    prunes: Counts,
    times: Vec<(&'static str, Duration)>,
    /// The place in `times` of the part that is running, and when its time was last brought up to date.
    running: Option<usize>,
    since: Instant,
}

impl Totals {
    /// Stops the clock of the running part, starts another's, and returns the first.
    fn switch_to(&mut self, part: Option<usize>) -> Option<usize> {
        let since = std::mem::replace(&mut self.since, Instant::now());
        if let Some(running) = self.running {
            self.times[running].1 += self.since - since;
        }
        std::mem::replace(&mut self.running, part)
    }
}

impl Tally {
    pub fn new(profile: bool) -> Tally {
        let totals = || Totals { prunes: Counts::default(), times: Vec::new(), running: None, since: Instant::now() };
        Tally { nodes: AtomicU64::new(0), profile: profile.then(totals).map(Mutex::new) }
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    pub fn add_nodes(&self, nodes: u64) {
        self.nodes.fetch_add(nodes, Relaxed);
    }

    pub fn evidence(&self) -> Evidence<'_> {
        Evidence { tally: Some(self), nodes: 0, prunes: self.profile.as_ref().map(|_| Counts::default()) }
    }

    /// Charges the time until the timer is dropped to a part, less that of any timer that is started meanwhile.
    /// Only the thread that runs the sweep may call it.
    pub fn time(&self, part: &'static str) -> Timer<'_> {
        Timer(self.profile.as_ref().map(|profile| {
            let mut totals = lock(profile);
            let place = totals.times.iter().position(|time| time.0 == part).unwrap_or_else(|| {
                totals.times.push((part, Duration::ZERO));
                totals.times.len() - 1
            });
            (profile, totals.switch_to(Some(place)))
        }))
    }

    pub fn profile(&self) -> Option<Profile> {
        let totals = lock(self.profile.as_ref()?);
        let prunes = PRUNE_NAMES.into_iter().zip(totals.prunes).filter(|prune| prune.1 > 0).collect();
        Some(Profile { times: totals.times.clone(), prunes })
    }
}

/// Holds the part that was running before.
#[must_use]
pub(crate) struct Timer<'a>(Option<(&'a Mutex<Totals>, Option<usize>)>);

impl Drop for Timer<'_> {
    fn drop(&mut self) {
        if let Some((profile, outer)) = self.0 {
            lock(profile).switch_to(outer);
        }
    }
}

/// Takes one thread's branchings and prunes, and hands them on when it is flushed or dropped.
///
/// The default one hands nothing on. That is for a heuristic's search, which is no part of the proof.
#[derive(Default)]
pub(crate) struct Evidence<'a> {
    tally: Option<&'a Tally>,
    nodes: u64,
    prunes: Option<Counts>,
}

impl Evidence<'_> {
    /// Counts the nodes of a search that keeps its own count.
    pub fn add_nodes(&mut self, nodes: u64) {
        self.nodes += nodes;
    }

    /// A box was divided, and this many nodes take its place.
    #[inline(always)]
    pub fn branched(&mut self, nodes: u64) {
        self.nodes += nodes;
    }

    /// So many prunes had this reason.
    #[inline(always)]
    pub fn pruned(&mut self, reason: Prune, count: usize) {
        if let Some(prunes) = &mut self.prunes {
            prunes[reason as usize] += count as u64;
        }
    }

    pub fn flush(&mut self) {
        let Some(tally) = self.tally else { return };
        if self.nodes > 0 {
            tally.add_nodes(std::mem::take(&mut self.nodes));
        }
        if let Some((profile, prunes)) = tally.profile.as_ref().zip(self.prunes.as_mut()) {
            for (total, own) in lock(profile).prunes.iter_mut().zip(prunes) {
                *total += std::mem::take(own);
            }
        }
    }
}

impl Drop for Evidence<'_> {
    fn drop(&mut self) {
        self.flush();
    }
}
