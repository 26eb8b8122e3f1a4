//! The search of one level's targets: hunts for a first point, and then a proven walk of each.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use psa_lattice::{Frame, Halt as LatticeHalt, Hunt, Lattice, Node, Pruning, Walker};
use psa_model::Number;
use psa_projection::Program;
use sha2::{Digest, Sha256};

use super::equations::Equations;
use super::tuning::{MOST_TASKS, NODE_WORK, TASK_NODES};
use crate::search::context::{Context, Prune, lock};

/// How far a stage has come, in a form that a later run can go on from.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Place {
    /// The nodes of its hunts so far.
    pub hunted: f64,
    /// The targets and then the tasks that are finished. They count only in a run that has the same `digest`.
    pub targets: f64,
    pub tasks: f64,
    /// 104 bits of a hash of the stage's level, targets and basis, and of the unfinished target's tasks.
    pub digest: [f64; 2],
}

/// What every step of a stage needs.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub program: &'a Program,
    pub equations: &'a Equations,
    pub context: Context<'a>,
}

pub(super) struct Stage {
    pub level: Number,
    /// The most that a point of a later stage is worth.
    pub next: Option<Number>,
    sides: Vec<Vec<i64>>,
    choices: Vec<Vec<Vec<(usize, i64)>>>,
    /// The estimated nodes of all its proven walks, and of those so far.
    pub nodes: f64,
    pub walked: f64,
    hunts: Vec<Hunt>,
    pub place: Place,
    walk: Option<Walk>,
}

/// The proven walk of one target.
struct Walk {
    frame: Frame,
    pruning: Pruning,
    tasks: Vec<Node>,
}

impl Stage {
    /// `None` if the level has too many targets. `each` is the estimated nodes of one.
    pub fn new(equations: &Equations, level: Number, each: f64) -> Option<Stage> {
        let (targets, next) = equations.targets(&level)?;
        let (nodes, (sides, choices)) = (each * targets.len() as f64, targets.into_iter().unzip());
        let (hunts, place) = (Vec::new(), Place::default());
        Some(Stage { level, next, sides, choices, nodes, walked: 0.0, hunts, place, walk: None })
    }

    pub fn is_done(&self) -> bool {
        self.place.targets as usize >= self.sides.len()
    }

    pub fn is_hunting(&self) -> bool {
        self.place.hunted < Hunt::worth(self.nodes)
    }

    /// Offers a target's point with each choice that leads to it. The rows that are no equations are checked here.
    fn offer(&self, task: Task, target: usize, point: &[i64]) {
        for dear in &self.choices[target] {
            let point = task.equations.lift(point, dear);
            let is_useful =
                task.context.needed().is_none_or(|needed| needed.admits(&task.program.objective_at(&point)));
            if is_useful && task.program.is_feasible(&point) {
                // A failure has halted the solve, which the next poll shows.
                let _ = task.context.offer(point);
            }
        }
    }

    fn should_stop(&self, context: Context) -> bool {
        context.poll(Some((self.walked / self.nodes).min(1.0))).is_err() || context.is_closed()
    }

    /// One round of a hunt on each thread. Returns the nodes of the longest.
    pub fn hunt(&mut self, task: Task, lattice: &Lattice) -> Result<f64, LatticeHalt> {
        // The first rounds are too short to share.
        let threads = task.context.threads(NODE_WORK * self.place.hunted);
        while self.hunts.len() < threads.count() {
            // A run that resumes must not repeat the bases of the last.
            let seed = self.hunts.len() as u64 + self.place.hunted as u64;
            self.hunts.push(Hunt::new(lattice, self.nodes, seed, task.context.kernel()));
        }
        let idle = Mutex::new(std::mem::take(&mut self.hunts));
        let rounds = threads.each(|| {
            let mut hunt = lock(&idle).pop().expect("each thread has a hunt");
            let found = &mut |target, point: Vec<i64>| self.offer(task, target, &point);
            let nodes = hunt.round(&self.sides, found, &|| self.should_stop(task.context));
            (hunt, nodes)
        });
        self.hunts = std::mem::take(&mut *lock(&idle));
        let mut longest = 0.0f64;
        for (hunt, nodes) in rounds {
            self.hunts.push(hunt);
            self.place.hunted += nodes?;
            longest = longest.max(nodes?);
        }
        Ok(longest)
    }

    /// Goes on with the proven walks for about this many nodes on each thread, and returns how many it was. The lattice
    /// must be the same at each call.
    pub fn walk(&mut self, task: Task, lattice: &Lattice, most: f64) -> Result<f64, LatticeHalt> {
        self.hunts.clear();
        let Some(walk) = &self.walk else { return self.open_walk(lattice).map(|()| lattice.frame_work()) };
        let (target, context) = (self.place.targets as usize, task.context);
        let next = AtomicUsize::new(self.place.tasks as usize);
        let parts = context.threads(NODE_WORK * most.min(self.nodes / self.sides.len() as f64)).each(|| {
            let mut walker = Walker::new(&walk.frame, context.kernel());
            let found = &mut |point: Vec<i64>| self.offer(task, target, &point);
            loop {
                let at = next.fetch_add(1, Relaxed);
                let Some(top) = walk.tasks.get(at) else { return (walker.nodes, None) };
                let stop = || self.should_stop(context);
                let ended = if stop() {
                    Err(LatticeHalt::Stopped)
                } else {
                    walker.walk(&walk.frame, top, &walk.pruning, found, &stop)
                };
                if ended.is_err() || walker.nodes as f64 >= most || context.wants_pause() {
                    return (walker.nodes, ended.err().map(|halt| (at, halt)));
                }
            }
        });
        // Every task that was taken is finished, but for those that a thread was stopped in.
        let stopped = parts.iter().filter_map(|part| part.1).min_by_key(|stopped| stopped.0);
        let (done, nodes) = (stopped.map_or(next.into_inner(), |stopped| stopped.0), parts.iter().map(|part| part.0));
        let mut evidence = context.evidence();
        evidence.pruned(Prune::Lattice, done.min(walk.tasks.len()) - self.place.tasks as usize);
        evidence.add_nodes(nodes.clone().sum());
        self.walked += nodes.clone().sum::<u64>() as f64;
        self.place.tasks = done as f64;
        if done >= walk.tasks.len() {
            (self.place.targets, self.place.tasks, self.walk) = (self.place.targets + 1.0, 0.0, None);
            self.place.digest = self.digest(lattice, &[], &[]);
        }
        stopped.map_or(Ok(nodes.max().unwrap_or(0) as f64), |stopped| Err(stopped.1))
    }

    /// Cuts the next target's tree into tasks, or passes over a target that has no integer point.
    fn open_walk(&mut self, lattice: &Lattice) -> Result<(), LatticeHalt> {
        let Some(origin) = lattice.point(&self.sides[self.place.targets as usize])? else {
            self.place.targets += 1.0;
            self.place.digest = self.digest(lattice, &[], &[]);
            return Ok(());
        };
        let frame = Frame::new(lattice, origin.clone())?;
        let pruning = Pruning::proven(&frame);
        let tasks = frame.top(((self.nodes / self.sides.len() as f64 / TASK_NODES) as usize).min(MOST_TASKS), &pruning);
        self.place.digest = self.digest(lattice, &origin, &tasks);
        self.walk = Some(Walk { frame, pruning, tasks });
        Ok(())
    }

    /// Goes on from where an earlier run's proven walks were, if they were the very same. Says whether they were.
    pub fn resume(&mut self, lattice: &Lattice, saved: Place) -> Result<bool, LatticeHalt> {
        let fresh = self.place;
        self.place = Place { hunted: fresh.hunted, ..saved };
        if saved.tasks == 0.0 && self.digest(lattice, &[], &[]) == saved.digest {
            return Ok(true);
        }
        if !self.is_done() {
            self.open_walk(lattice)?;
        }
        let is_same = self.walk.is_some() && self.place.digest == saved.digest;
        if !is_same {
            (self.place, self.walk) = (fresh, None);
        }
        Ok(is_same)
    }

    fn digest(&self, lattice: &Lattice, origin: &[i64], tasks: &[Node]) -> [f64; 2] {
        let mut hash = Sha256::new();
        hash.update(format!("{} {} {}", self.level, self.place.targets, self.sides.len()));
        let current = self.sides.get(self.place.targets as usize).map(Vec::as_slice);
        let tasks: Vec<Vec<i64>> =
            tasks.iter().map(|task| task.multiples.iter().map(|&z| z.into()).collect()).collect();
        for list in lattice.vectors().iter().chain(&tasks).map(Vec::as_slice).chain(current).chain([origin]) {
            list.iter().chain([&(list.len() as i64)]).for_each(|word| hash.update(word.to_le_bytes()));
        }
        let bytes = hash.finalize();
        [0, 1].map(|half| (u64::from_le_bytes(bytes.as_chunks().0[half]) >> 12) as f64 + 1.0)
    }
}
