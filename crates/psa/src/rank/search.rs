//! The searching thread of a working rank. A job holds windows, and a window holds units; each level of that returns
//! the order that ends it to the level above.

use std::sync::mpsc::{Receiver, Sender};
use std::time::Instant;

use psa_projection::{Halt, Program};

use super::recording::{Recorder, Recording};
use crate::control::Control;
use crate::dispatch::{Account, Job, Order, Reply, report_period, share};
use crate::findings::Findings;
use crate::join::Pieces;
use crate::mailbox::Mailbox;
use crate::portable::{Frame, Goal, Kind};
use crate::split::Split;
use crate::sweep::{Helpers, JOIN_HELP, open_root};
use crate::window::{Inspector, Ledger, Root, Window};
use crate::{Method, Reason, Settings};

pub(super) struct Search<'a> {
    settings: Settings,
    rank: usize,
    /// The number of working ranks.
    ranks: usize,
    mailbox: &'a Mailbox,
    inbox: Receiver<Order>,
    outbox: Sender<Reply>,
    epoch: u64,
    /// The work of which the helpers have not had their share.
    unshared: f64,
    recordings: Option<&'a mut Vec<Recording>>,
    /// When the last recorded step ended.
    last_step: Instant,
}

/// A job's program, and what helps to search it.
type Ground<'r, 'h> = (&'r Root<'r>, &'h mut Helpers<'r>);

impl<'a> Search<'a> {
    pub fn new(
        settings: Settings,
        rank: usize,
        ranks: usize,
        mailbox: &'a Mailbox,
        inbox: Receiver<Order>,
        outbox: Sender<Reply>,
        recordings: Option<&'a mut Vec<Recording>>,
    ) -> Search<'a> {
        let last_step = Instant::now();
        Search { settings, rank, ranks, mailbox, inbox, outbox, epoch: 0, unshared: 0.0, recordings, last_step }
    }

    fn read(&mut self, order: Order) -> Order {
        self.mailbox.order_was_read(order.closes_window());
        if let Order::Window { epoch, .. } = order {
            self.epoch = epoch;
        }
        order
    }

    fn wait(&mut self) -> Order {
        self.inbox.recv().map_or(Order::Quit, |order| self.read(order))
    }

    fn reply(&self, reply: Reply) {
        // The link's thread is gone only after `Quit`.
        let _ = self.outbox.send(reply);
    }

    pub fn run(mut self) {
        let mut order = self.wait();
        loop {
            order = match order {
                Order::Quit => return,
                Order::Job(job) => self.job(&job),
                _ => self.wait(),
            };
        }
    }

    fn job(&mut self, job: &Job) -> Order {
        let model = job.subject.model.to_model();
        let settings = self.settings.clone().best(job.best).method(job.method.parse().unwrap_or(Method::Auto));
        let mut control = Control::for_model(&settings, &model, self.ranks);
        control.mailbox = Some(self.mailbox);
        let findings = Findings::new(&model, &control, &());
        let (program, units) = Program::new(&model);
        let ledger = Ledger::new(&findings, &[], units, Goal::Best, &program);
        self.mailbox.take_points();
        self.windows(&program, &ledger, job).unwrap_or_else(|halt| match control.explain(halt) {
            Ok(Reason::Memory) => self.decline(),
            // Its only other limit is `Quit`, which is waiting to be read.
            Ok(_) => Order::Close,
            Err(error) => {
                self.reply(Reply::Failed(error.to_string()));
                Order::Close
            }
        })
    }

    /// Answers each window of a job that does not fit the memory.
    fn decline(&mut self) -> Order {
        loop {
            self.reply(Reply::OutOfMemory(self.epoch));
            if let order @ (Order::Job(_) | Order::Quit) = self.wait() {
                return order;
            }
        }
    }

    fn windows(&mut self, program: &Program, ledger: &Ledger, job: &Job) -> Result<Order, Halt> {
        let root = open_root(program, &job.subject.order, ledger)?;
        let mut helpers = root.as_ref().map(|root| Helpers::new(root, &job.notes, self.rank));
        let mut order = self.wait();
        loop {
            order = match order {
                Order::Job(_) | Order::Quit => return Ok(order),
                Order::Window { frame, .. } => match root.as_ref().zip(helpers.as_mut()) {
                    Some(ground) => self.window(ground, &frame)?,
                    None => self.empty_window(ledger),
                },
                Order::Raise { needed, centre } => {
                    ledger.adopt(&needed, centre);
                    self.wait()
                }
                _ => self.wait(),
            };
        }
    }

    fn window(&mut self, (root, helpers): Ground, frame: &Frame) -> Result<Order, Halt> {
        let Some(window) = Window::reopen(root, frame)? else { return Ok(self.empty_window(root.ledger)) };
        if frame.inspector == Kind::Join {
            return self.units((root, helpers), &mut Pieces::new(&window));
        }
        let mut split = Split::new(&window, &helpers.costs)?;
        if split.is_done() {
            return Ok(self.empty_window(root.ledger));
        }
        if self.recordings.is_some() {
            let mut recorder = Recorder::new(split, self.last_step.elapsed());
            let order = self.units((root, helpers), &mut recorder);
            let (recording, last_step) = recorder.finish();
            self.last_step = last_step;
            self.recordings.as_mut().expect("it records").push(recording);
            return order;
        }
        let order = self.units((root, helpers), &mut split);
        split.teach(&mut helpers.costs);
        order
    }

    /// A window that this rank's LP refutes outright. Each of its units is done as it comes.
    fn empty_window(&mut self, ledger: &Ledger) -> Order {
        loop {
            match self.wait() {
                Order::Take(_) => self.reply(Reply::Account(self.account(0.0))),
                Order::Raise { needed, centre } => ledger.adopt(&needed, centre),
                Order::Report { .. } => {}
                closing => return closing,
            }
        }
    }

    fn account(&self, work: f64) -> Account {
        let points = self.mailbox.take_points();
        Account { epoch: self.epoch, held: Vec::new(), given: Vec::new(), work, points, refuted: None }
    }

    fn units(&mut self, (root, helpers): Ground, inspector: &mut dyn Inspector) -> Result<Order, Halt> {
        let (ledger, is_join) = (root.ledger, inspector.kind() == Kind::Join);
        let slice = report_period(self.ranks).as_nanos() as f64 * ledger.control().threads() as f64;
        inspector.replace(&[]);
        loop {
            let work = if inspector.is_done() { None } else { Some(inspector.run(slice)?) };
            let (mut next, mut asked) = (work.is_none().then(|| self.wait()), false);
            while let Some(order) = next.take().or_else(|| self.inbox.try_recv().ok().map(|order| self.read(order))) {
                match order {
                    Order::Take(units) => inspector.replace(&units),
                    Order::Raise { needed, centre } => ledger.adopt(&needed, centre),
                    Order::Report { share } => asked |= share,
                    closing => return Ok(closing),
                }
                // With new units, it works before it reads on: what follows may be about them.
                if work.is_none() {
                    break;
                }
            }
            let Some(work) = work else { continue };

            let mut account = self.account(work);
            if ledger.is_closed() {
                account.refuted = ledger.refuted().map(|level| ledger.mark(&level));
            } else {
                account.held = inspector.units();
            }
            // A piece of a join cannot pause, so the rank must not sit on others meanwhile.
            if is_join {
                account.given = account.held.drain(..account.held.len().saturating_sub(1)).collect();
            } else if asked {
                account.given = share(&mut account.held);
            }
            if !account.given.is_empty() || account.held.is_empty() {
                inspector.replace(&account.held);
            }
            self.reply(Reply::Account(account));

            // The helpers cannot pause either, so they wait for a slice in which no rank wanted anything.
            // A join's slice is a whole piece, and is often all that the rank has.
            self.unshared += if is_join { JOIN_HELP * work } else { work };
            let is_quiet = if is_join { !ledger.is_closed() } else { !asked && !inspector.is_done() };
            if work >= slice && is_quiet && self.recordings.is_none() {
                helpers.take_turn(std::mem::take(&mut self.unshared))?;
            }
        }
    }
}
