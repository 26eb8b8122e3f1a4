//! One window, spread over the working ranks. They go on while rank 0 does something else.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use psa_projection::Halt;

use super::lead::Lead;
use super::message::{Account, Job, Order, Reply};
use super::scheduler::{Move, Scheduler, Weighted};
use crate::long_runs::journal::Journal;
use crate::long_runs::stored::{Level, to_json};
use crate::search::context::{Cause, Fault, Levels, Reason};
use crate::search::inspectors::Cluster;
use crate::search::state::{Divisible, Goal, SavedWindow, Subproblem};

/// The most subproblems of a split in one message. A piece of a join is long, and goes alone.
pub const HAND: usize = 64;
/// How long a stopped solve waits for the ranks' last accounts. Open MPI 5 kills 250 ms after its SIGTERM, and the
/// save needs the rest.
const LAST_CALL: Duration = Duration::from_millis(25);

impl<B> Weighted for Subproblem<B> {
    fn weight(&self) -> f64 {
        self.weight
    }
}

/// The working ranks, for one solve.
#[derive(Clone, Copy)]
pub(in crate::long_runs) struct Ranks<'a> {
    pub lead: &'a Lead,
    pub journal: &'a Journal<'a>,
}

impl Cluster for Ranks<'_> {
    fn sweep_began(&self) {
        self.lead.begin_sweep();
    }

    fn spread<'a>(
        &'a self,
        levels: &'a Levels<'a>,
        window: SavedWindow,
        search: &dyn Divisible,
    ) -> Box<dyn Divisible + 'a> {
        let (Ranks { lead, journal }, hand) = (*self, if search.can_pause() { HAND } else { 1 });
        let (scheduler, epoch) = (Scheduler::new(lead.ranks(), search.subproblems(), hand), lead.next_epoch());
        let level = levels.version();
        Box::new(Spread { lead, journal, levels, window, hand, epoch, scheduler, level, has_called: false })
    }
}

struct Spread<'a> {
    lead: &'a Lead,
    journal: &'a Journal<'a>,
    levels: &'a Levels<'a>,
    window: SavedWindow,
    /// The most subproblems that a rank gets at a time.
    hand: usize,
    epoch: u64,
    scheduler: Scheduler<Subproblem>,
    /// The version of the levels that every busy rank has.
    level: u64,
    has_called: bool,
}

impl Divisible for Spread<'_> {
    /// Returns the work that the ranks have accounted for.
    fn run(&mut self, work_limit: f64) -> Result<f64, Halt> {
        // Another window has had the ranks since, and they have forgotten this one.
        if !self.lead.is_latest(self.epoch) {
            self.replace(&self.subproblems());
        }
        self.schedule(work_limit).inspect_err(|_| self.last_call())
    }

    fn is_done(&self) -> bool {
        self.scheduler.is_done()
    }

    fn subproblems(&self) -> Vec<Subproblem> {
        self.scheduler.open_subproblems().cloned().collect()
    }

    fn replace(&mut self, subproblems: &[Subproblem]) {
        self.close();
        self.scheduler = Scheduler::new(self.lead.ranks(), subproblems.to_vec(), self.hand);
        (self.epoch, self.level) = (self.lead.next_epoch(), self.levels.version());
    }

    fn can_pause(&self) -> bool {
        true
    }
}

impl Spread<'_> {
    fn schedule(&mut self, work_limit: f64) -> Result<f64, Halt> {
        let mut spent = 0.0;
        while spent < work_limit && !self.is_done() && !self.levels.is_closed() {
            if std::mem::replace(&mut self.level, self.levels.version()) != self.level {
                self.scheduler.busy().for_each(|rank| self.brief(rank));
            }
            while let Some(next) = self.scheduler.next_move() {
                match next {
                    Move::Ask(rank) => self.lead.send(rank, &Order::Report { share: true }),
                    Move::Deal(rank, subproblems) => {
                        self.brief(rank);
                        self.lead.send(rank, &Order::Take(subproblems));
                    }
                }
            }
            if let Some((rank, reply)) = self.lead.receive() {
                spent += self.hear(rank, reply)?;
            }
            self.levels.poll(Some(1.0 - self.scheduler.open_weight()))?;
            if self.levels.host.wants_pause() {
                break;
            }
        }
        Ok(spent)
    }

    /// Tells a rank what it does not know yet of the sweep, the level and the window.
    fn brief(&self, rank: usize) {
        let (lead, levels) = (self.lead, self.levels);
        let told = &mut lead.told.borrow_mut()[rank];
        if !std::mem::replace(&mut told.job, true) {
            lead.send_bytes(rank, lead.job.borrow_mut().get_or_insert_with(|| to_json(&self.job())).clone());
        }
        if told.level.replace(levels.version()) != told.level
            && let Some(needed) = levels.needed()
        {
            lead.send(
                rank,
                &Order::Raise { needed: Level(levels.level_in_model(&needed)), incumbent: levels.incumbent() },
            );
        }
        if std::mem::replace(&mut told.window, self.epoch) != self.epoch {
            lead.send(rank, &Order::Window { epoch: self.epoch, window: self.window.clone() });
        }
    }

    fn job(&self) -> Order {
        let noted = self.journal.sweep().as_ref().map(|sweep| (sweep.subject.clone(), sweep.hints.clone()));
        let (subject, hints) = noted.expect("the journal is told of each sweep that has windows");
        let options = &self.levels.control().options;
        let best = if subject.goal == Goal::Best { options.best } else { 1 };
        Order::Job(Job { subject, hints, method: options.method.name().into(), best })
    }

    /// Returns the work that the reply accounts for.
    fn hear(&mut self, rank: usize, reply: Reply) -> Result<f64, Halt> {
        let cause = match reply {
            Reply::Account(account) if self.lead.is_of_this_sweep(account.epoch) => return self.book(rank, account),
            Reply::OutOfMemory(epoch) if self.lead.is_of_this_sweep(epoch) => Cause::Limit(Reason::Memory),
            Reply::Account(_) | Reply::OutOfMemory(_) | Reply::Gone => return Ok(0.0),
            Reply::Interrupted => Cause::Limit(Reason::Interrupt),
            Reply::Failed(cause) => Cause::Fault(Fault::Internal(format!("rank {} failed: {cause}", rank + 1))),
        };
        Err(self.levels.control().halt(cause))
    }

    fn book(&mut self, rank: usize, account: Account) -> Result<f64, Halt> {
        account.points.into_iter().try_for_each(|point| self.levels.offer(point))?;
        self.levels.control().tally.add_nodes(account.nodes);
        if let Some(Level(level)) = &account.refuted {
            self.levels.refute(self.levels.level_in_program(level));
        }
        if account.epoch != self.epoch {
            return Ok(0.0);
        }
        self.scheduler.account(rank, account.held, account.given);
        Ok(account.work)
    }

    /// Brings the subproblems and the incumbent up to date, as far as the ranks answer in time.
    fn last_call(&mut self) {
        self.has_called = true;
        // Accounts that came while rank 0 was busy are no answers to the call.
        while let Some((rank, reply)) = self.lead.try_receive() {
            let _ = self.hear(rank, reply);
        }
        let (start, mut awaited) = (Instant::now(), self.scheduler.busy().collect::<HashSet<_>>());
        awaited.iter().for_each(|&rank| self.lead.send(rank, &Order::Report { share: false }));
        while !awaited.is_empty() && start.elapsed() < LAST_CALL {
            if let Some((rank, reply)) = self.lead.receive()
                && self.hear(rank, reply).is_ok()
            {
                awaited.remove(&rank);
            }
        }
    }

    /// Tells the ranks that are still at work on this window to forget it.
    fn close(&self) {
        let told = self.lead.told.borrow();
        for rank in self.scheduler.busy().filter(|&rank| told[rank].window == self.epoch) {
            self.lead.send(rank, &Order::Close);
        }
    }
}

impl Drop for Spread<'_> {
    /// What follows may be a new sweep or the end, and neither would hear of the points that the ranks have found.
    fn drop(&mut self) {
        if !self.has_called && !self.is_done() && !self.levels.is_closed() && !std::thread::panicking() {
            self.last_call();
        }
        self.close();
    }
}
