//! The three walks of a join, on all threads.

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use psa_projection::Halt;
use psa_simplex::engine::Kernel;
use psa_simplex::on_kernel;

use super::filling::{Filling, parts_for};
use super::filter::Filter;
use super::grid::Grid;
use super::pairs::{Entry, Sums, Survivors};
use super::plan::{ENTRY_KEY, HIT, PAIR, QUERY_KEY};
use super::tasks::{Task, divide};
use super::tree::{Side, Trees};
use super::walk::Walker;
use super::{FILTER_SHARE, Join};
use crate::search::context::{Prune, Threads, work};
use crate::search::window::Window;

/// A thread resolves its survivors alone once they are this share of the entries' keys. More makes fewer walks of
/// the entries; less finds points sooner where nearly every query passes.
const SURVIVOR_SHARE: f64 = 0.25;
const LEAST_SURVIVORS: f64 = 256.0;
/// Seldom does more than this share of the queries' keys pass the filter.
const PASSING_SHARE: f64 = 0.03;

/// Why the walks end early.
enum Early {
    /// A point was found that nothing can beat.
    Closed,
    Overrun,
    Halted(Halt),
}

struct Passes<'a> {
    join: &'a Join,
    window: &'a Window<'a>,
    trees: &'a Trees<'a>,
    sums: Sums,
    entries: Vec<Task>,
    kernel: Kernel,
    spent: AtomicU64,
    poll_interval: f64,
    most: f64,
    reports: bool,
    early: OnceLock<Early>,
}

/// Tasks, which threads take in turn.
struct Queue<'a> {
    side: Side,
    tasks: &'a [Task],
    next: AtomicUsize,
}

impl<'a> Queue<'a> {
    fn new(side: Side, tasks: &'a [Task]) -> Queue<'a> {
        Queue { side, tasks, next: AtomicUsize::new(0) }
    }
}

pub(super) fn run(join: &Join, window: &Window, most: f64, reports: bool) -> Result<bool, Halt> {
    let Join { flips, costs, plan } = join;
    let context = window.context;
    let threads = context.threads(plan.work);
    let trees = Trees::new(costs, &plan.staircase, Grid::new(flips, &plan.shape), context.memory(), threads);
    let task_size = context.granularity().task_subsets;
    let passes = Passes {
        join,
        window,
        poll_interval: context.granularity().poll,
        trees: &trees,
        sums: Sums::new(flips),
        entries: divide(&trees, Side::Entries, &plan.counts, task_size),
        kernel: window.relaxation.simplex.kernel,
        spent: AtomicU64::new(0),
        most,
        reports,
        early: OnceLock::new(),
    };
    let filter = passes.fill_filter(threads);
    let tasks = divide(&trees, Side::Queries, &plan.counts, task_size);
    let queries = Queue::new(Side::Queries, &tasks);
    // Vectors double as they grow, and the walks need some memory too.
    let most_bytes = (1.0 - FILTER_SHARE) * context.memory() as f64 / (3 * threads.count()) as f64;
    let survivors = threads.each(|| passes.probe(&queries, &filter, most_bytes as usize));
    drop(filter);
    let _ = passes.resolve(&survivors, threads);

    match passes.early.into_inner() {
        None | Some(Early::Closed) => {
            context.evidence().pruned(Prune::Join, 1);
            Ok(true)
        }
        Some(Early::Overrun) => Ok(false),
        Some(Early::Halted(halt)) => Err(halt),
    }
}

impl Passes<'_> {
    fn end(&self, early: Early) -> ControlFlow<()> {
        let _ = self.early.set(early);
        ControlFlow::Break(())
    }

    /// Counts work, and now and then looks whether to go on.
    fn spend(&self, unpolled: &mut f64, work: f64) -> ControlFlow<()> {
        *unpolled += work;
        if *unpolled < self.poll_interval {
            return ControlFlow::Continue(());
        }
        let spent = self.spent.fetch_add(std::mem::take(unpolled) as u64, Relaxed) as f64;
        let context = self.window.context;
        let is_moot = context.is_window_withdrawn();
        match context.poll(self.reports.then_some(spent / self.join.plan.work)) {
            Err(halt) => self.end(Early::Halted(halt)),
            Ok(()) if spent > self.most || is_moot => self.end(Early::Overrun),
            Ok(()) if self.early.get().is_some() => ControlFlow::Break(()),
            Ok(()) => ControlFlow::Continue(()),
        }
    }

    /// Walks tasks until none is left. `visit` takes each batch, and the work not yet counted.
    fn walk(&self, queue: &Queue, mut visit: impl FnMut(&Walker, &mut f64) -> ControlFlow<()>) {
        let mut walker = Walker::new(self.trees, queue.side, self.kernel);
        let key_work = if queue.side == Side::Entries { ENTRY_KEY / 2.0 } else { QUERY_KEY };
        let mut unpolled = 0.0;
        let mut sink = |walker: &Walker| {
            visit(walker, &mut unpolled)?;
            self.spend(&mut unpolled, key_work * walker.batch.len() as f64)
        };
        while let Some(task) = queue.tasks.get(queue.next.fetch_add(1, Relaxed)).filter(|_| self.early.get().is_none())
        {
            let _ = walker.walk(task, &mut sink);
        }
    }

    fn fill_filter(&self, threads: Threads) -> Filter {
        let (entries, parts) = (Queue::new(Side::Entries, &self.entries), parts_for(threads.count()));
        let mut filter = Filter::new(self.join.plan.entry_keys, parts);
        let filling = Filling::new(&mut filter, parts);
        threads.each(|| {
            let mut filler = filling.filler();
            self.walk(&entries, |walker, _| {
                on_kernel!(self.kernel, simd => filler.add(simd, &walker.batch));
                ControlFlow::Continue(())
            });
            on_kernel!(self.kernel, simd => filler.finish(simd));
        });
        filter
    }

    fn probe(&self, queries: &Queue, filter: &Filter, most_bytes: usize) -> Survivors {
        let (mut scratch, mut passed, mut flips) = (Vec::new(), Vec::new(), Vec::new());
        let most = (SURVIVOR_SHARE * self.join.plan.entry_keys).max(LEAST_SURVIVORS) as usize;
        let expected = (PASSING_SHARE * self.join.plan.query_keys) as usize;
        let room = expected.min(most + most / 8).min(most_bytes / Survivors::bytes_each(&self.sums));
        let mut survivors = Survivors::with_room(room, &self.sums);
        self.walk(queries, |walker, unpolled| {
            on_kernel!(self.kernel, simd => filter.probe(simd, &walker.batch, &mut scratch, &mut passed));
            for &position in &passed {
                walker.decode(position, &mut flips);
                survivors.add(walker.batch.key(position), &flips, self.trees.costs, self.trees.staircase, &self.sums);
            }
            *unpolled += HIT * passed.len() as f64;
            if survivors.len() >= most || (survivors.bytes() >= most_bytes && survivors.len() > 0) {
                survivors.index();
                self.resolve(std::slice::from_ref(&survivors), Threads::ALONE)?;
                survivors.clear();
            }
            ControlFlow::Continue(())
        });
        survivors.index();
        survivors
    }

    fn resolve(&self, survivors: &[Survivors], threads: Threads) -> ControlFlow<()> {
        let count: usize = survivors.iter().map(Survivors::len).sum();
        if count > 0 && self.early.get().is_none() {
            let mut filter = Filter::new(2.0 * count as f64, 1);
            filter.insert_keys(survivors.iter().flat_map(Survivors::keys));
            let entries = Queue::new(Side::Entries, &self.entries);
            threads.each(|| self.match_entries(&entries, &filter, survivors));
        }
        if self.early.get().is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn match_entries(&self, entries: &Queue, filter: &Filter, survivors: &[Survivors]) {
        let (Join { flips, costs, .. }, window) = (self.join, self.window);
        let context = window.context;
        let (mut scratch, mut passed, mut entry) = (Vec::new(), Vec::new(), Entry::default());
        let read_level = || (context.version(), self.sums.allowed_loss(flips, &window.level().value));
        let (mut version, mut allowed_loss) = read_level();
        self.walk(entries, |walker, unpolled| {
            on_kernel!(self.kernel, simd => filter.probe(simd, &walker.batch, &mut scratch, &mut passed));
            for &position in &passed {
                let mut decoded = false;
                for (group, query) in Survivors::with_key(survivors, walker.batch.key(position)) {
                    if !std::mem::replace(&mut decoded, true) {
                        walker.decode(position, &mut entry.flips);
                        entry.complete(costs, &self.sums);
                        *unpolled += HIT;
                    }
                    self.spend(unpolled, PAIR)?;
                    if !group.fits(query, &entry, allowed_loss) {
                        continue;
                    }
                    *unpolled += HIT;
                    let Some(point) = flips.point(entry.flips.iter().chain(group.flips(query)).copied()) else {
                        continue;
                    };
                    *unpolled += work::opening(&window.program);
                    if let Err(halt) = window.offer(&point) {
                        return self.end(Early::Halted(halt));
                    }
                    if context.is_closed() {
                        return self.end(Early::Closed);
                    }
                    if context.version() != version {
                        (version, allowed_loss) = read_level();
                    }
                }
            }
            ControlFlow::Continue(())
        });
    }
}
