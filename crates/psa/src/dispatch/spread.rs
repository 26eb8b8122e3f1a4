//! One window, spread over the working ranks. They go on while rank 0 does something else.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use psa_projection::Halt;

use super::lead::Lead;
use super::message::{Account, Job, Order, Reply};
use super::scheduler::{Move, Scheduler, Weighted};
use crate::checkpoint::to_json;
use crate::control::Cause;
use crate::portable::{Bound, Frame, Goal, Kind, Unit};
use crate::window::Ledger;
use crate::{Error, Reason};

/// The most units of a split in one message. A piece of a join is long, and goes alone.
pub const HAND: usize = 64;
/// How long a stopped solve waits for the ranks' last accounts. `mpirun` kills a second after its SIGTERM.
const LAST_CALL: Duration = Duration::from_millis(200);

impl<B> Weighted for Unit<B> {
    fn weight(&self) -> f64 {
        self.weight
    }
}

pub(crate) struct Spread<'a> {
    lead: &'a Lead,
    ledger: &'a Ledger<'a>,
    frame: Arc<Frame>,
    epoch: u64,
    scheduler: Scheduler<Unit<Bound>>,
    /// The version of the ledger that every busy rank has.
    level: u64,
}

impl<'a> Spread<'a> {
    pub fn new(lead: &'a Lead, ledger: &'a Ledger<'a>, frame: Arc<Frame>, units: Vec<Unit<Bound>>) -> Spread<'a> {
        let scheduler = Scheduler::new(lead.ranks(), units, if frame.inspector == Kind::Join { 1 } else { HAND });
        Spread { lead, ledger, frame, epoch: lead.next_epoch(), scheduler, level: ledger.version() }
    }

    pub fn is_done(&self) -> bool {
        self.scheduler.is_done()
    }

    pub fn units(&self) -> Vec<Unit<Bound>> {
        self.scheduler.open_units().cloned().collect()
    }

    /// Returns the work that the ranks have accounted for, once that is `budget` or a checkpoint is due.
    pub fn run(&mut self, budget: f64) -> Result<f64, Halt> {
        // Another window has had the ranks since, and they have forgotten this one.
        if !self.lead.is_latest(self.epoch) {
            *self = Spread::new(self.lead, self.ledger, self.frame.clone(), self.units());
        }
        self.schedule(budget).inspect_err(|_| self.last_call())
    }

    fn schedule(&mut self, budget: f64) -> Result<f64, Halt> {
        let mut spent = 0.0;
        while spent < budget && !self.is_done() && !self.ledger.is_closed() {
            if std::mem::replace(&mut self.level, self.ledger.version()) != self.level {
                self.scheduler.busy().for_each(|rank| self.brief(rank));
            }
            while let Some(next) = self.scheduler.next_move() {
                match next {
                    Move::Ask(rank) => self.lead.send(rank, &Order::Report { share: true }),
                    Move::Deal(rank, units) => {
                        self.brief(rank);
                        self.lead.send(rank, &Order::Take(units));
                    }
                }
            }
            if let Some((rank, reply)) = self.lead.receive() {
                spent += self.hear(rank, reply)?;
            }
            self.ledger.poll(Some(1.0 - self.scheduler.open_weight()))?;
            if self.ledger.control().wants_pause() {
                break;
            }
        }
        Ok(spent)
    }

    /// Tells a rank what it does not know yet of the sweep, the level and the window.
    fn brief(&self, rank: usize) {
        let (lead, ledger) = (self.lead, self.ledger);
        let told = &mut lead.told.borrow_mut()[rank];
        if !std::mem::replace(&mut told.job, true) {
            lead.send_bytes(rank, lead.job.borrow_mut().get_or_insert_with(|| to_json(&self.job())).clone());
        }
        if told.level.replace(ledger.version()) != told.level
            && let Some(needed) = ledger.needed()
        {
            lead.send(rank, &Order::Raise { needed: ledger.mark(&needed), centre: ledger.best_point() });
        }
        if std::mem::replace(&mut told.window, self.epoch) != self.epoch {
            lead.send(rank, &Order::Window { epoch: self.epoch, frame: self.frame.clone() });
        }
    }

    fn job(&self) -> Order {
        let noted = self.ledger.note(|sweep| (sweep.subject.clone(), sweep.notes.clone()));
        let (subject, notes) = noted.expect("a sweep with other ranks has a journal");
        let settings = self.ledger.control().settings;
        let best = if subject.goal == Goal::Best { settings.best } else { 1 };
        Order::Job(Job { subject, notes, method: settings.method.name().into(), best })
    }

    /// Returns the work that the reply accounts for.
    fn hear(&mut self, rank: usize, reply: Reply) -> Result<f64, Halt> {
        let cause = match reply {
            Reply::Account(account) if self.lead.is_of_this_sweep(account.epoch) => return self.book(rank, account),
            Reply::OutOfMemory(epoch) if self.lead.is_of_this_sweep(epoch) => Cause::Limit(Reason::Memory),
            Reply::Account(_) | Reply::OutOfMemory(_) | Reply::Gone => return Ok(0.0),
            Reply::Interrupted => Cause::Limit(Reason::Interrupt),
            Reply::Failed(cause) => Cause::Fault(Error::Internal(format!("rank {} failed: {cause}", rank + 1))),
        };
        Err(self.ledger.control().halt(cause))
    }

    fn book(&mut self, rank: usize, account: Account) -> Result<f64, Halt> {
        account.points.into_iter().try_for_each(|point| self.ledger.offer(point))?;
        if let Some(mark) = &account.refuted {
            self.ledger.refute(self.ledger.level_at(mark));
        }
        if account.epoch != self.epoch {
            return Ok(0.0);
        }
        self.scheduler.account(rank, account.held, account.given);
        Ok(account.work)
    }

    /// Brings the units and the incumbent up to date, as far as the ranks answer in time.
    fn last_call(&mut self) {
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
}

impl Drop for Spread<'_> {
    fn drop(&mut self) {
        let told = self.lead.told.borrow();
        let at_work = self.scheduler.busy().filter(|&rank| told[rank].window == self.epoch);
        at_work.for_each(|rank| self.lead.send(rank, &Order::Close));
    }
}
