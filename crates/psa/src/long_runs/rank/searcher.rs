//! The searching thread of a working rank. A job holds windows, and a window holds subproblems; each level of that returns
//! the order that ends it to the level above.

use std::sync::mpsc::{Receiver, Sender};

use psa_projection::{Halt, Program};

use super::mailbox::Mailbox;
use crate::long_runs::dispatch::{Account, Job, Order, Reply, report_period, share};
use crate::long_runs::stored::Level;
use crate::search::context::{Control, Host, Levels, Options, Reason, SolutionPool};
use crate::search::inspectors::tuning::JOIN_HEURISTIC_SHARE;
use crate::search::inspectors::{Others, Shared};
use crate::search::state::{Divisible, Goal, SavedWindow};
use crate::search::sweep::{Portfolio, open_root};
use crate::search::window::{Root, Window};

/// Gets the search of each window that a rank opens, and returns the one that the rank should run.
pub type Wrap<'a> = &'a (dyn for<'w> Fn(Box<dyn Divisible + 'w>) -> Box<dyn Divisible + 'w> + Sync);

pub(super) struct Searcher<'a> {
    options: Options,
    rank: usize,
    mailbox: &'a Mailbox,
    inbox: Receiver<Order>,
    outbox: Sender<Reply>,
    wrap: Wrap<'a>,
    epoch: u64,
    /// The work of which the heuristics have not had their share.
    unshared: f64,
    /// The nodes of this job that rank 0 has been told of.
    nodes: u64,
}

impl<'a> Searcher<'a> {
    pub fn new(
        options: Options,
        rank: usize,
        mailbox: &'a Mailbox,
        inbox: Receiver<Order>,
        outbox: Sender<Reply>,
        wrap: Wrap<'a>,
    ) -> Searcher<'a> {
        Searcher { options, rank, mailbox, inbox, outbox, wrap, epoch: 0, unshared: 0.0, nodes: 0 }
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
        let options =
            Options { best: job.best, method: job.method.parse().unwrap_or_default(), ..self.options.clone() };
        let control = Control::for_model(options, &model, true);
        let pool = SolutionPool::new(&model, &control, &());
        let (program, scale) = Program::new(&model);
        let levels = Levels::new(&pool, self.mailbox, &[], scale, Goal::Best, &program);
        self.mailbox.take_points();
        self.nodes = 0;
        self.windows(&program, &levels, job).unwrap_or_else(|halt| match control.explain(halt) {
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

    fn windows(&mut self, program: &Program, levels: &Levels, job: &Job) -> Result<Order, Halt> {
        let root = open_root(program, &job.subject.priorities(), levels, None)?;
        let shared = root.as_ref().map(|root| Shared::new(root, levels, &job.hints, None));
        let mut portfolio = shared.as_ref().map(|shared| Portfolio::new(shared, levels, self.rank as u64, 0));
        let mut order = self.wait();
        loop {
            order = match order {
                Order::Job(_) | Order::Quit => return Ok(order),
                Order::Window { window, .. } => match root.as_ref().zip(portfolio.as_mut()) {
                    Some((root, portfolio)) => self.window(root, levels, portfolio, &window)?,
                    None => self.empty_window(levels),
                },
                Order::Raise { needed, incumbent } => {
                    levels.adopt(&needed.0, incumbent.as_deref());
                    self.wait()
                }
                _ => self.wait(),
            };
        }
    }

    fn window(
        &mut self,
        root: &Root,
        levels: &Levels,
        portfolio: &mut Portfolio,
        saved: &SavedWindow,
    ) -> Result<Order, Halt> {
        let Some(window) = Window::reopen(root, &saved.ranges, levels.level_in_program(&saved.level))? else {
            return Ok(self.empty_window(levels));
        };
        let search = portfolio.divide(&saved.inspector, &window)?;
        if search.is_done() {
            return Ok(self.empty_window(levels));
        }
        self.subproblems(levels, portfolio, &mut *(self.wrap)(search))
    }

    /// A window that this rank's LP refutes outright. Each of its subproblems is done as it comes.
    fn empty_window(&mut self, levels: &Levels) -> Order {
        loop {
            match self.wait() {
                Order::Take(_) => {
                    let account = self.account(levels, 0.0);
                    self.reply(Reply::Account(account));
                }
                Order::Raise { needed, incumbent } => levels.adopt(&needed.0, incumbent.as_deref()),
                Order::Report { .. } => {}
                closing => return closing,
            }
        }
    }

    fn account(&mut self, levels: &Levels, work: f64) -> Account {
        let (points, all) = (self.mailbox.take_points(), levels.control().tally.nodes());
        let nodes = all - std::mem::replace(&mut self.nodes, all);
        Account { epoch: self.epoch, held: Vec::new(), given: Vec::new(), work, nodes, points, refuted: None }
    }

    fn subproblems(
        &mut self,
        levels: &Levels,
        portfolio: &mut Portfolio,
        search: &mut dyn Divisible,
    ) -> Result<Order, Halt> {
        let takes_whole_pieces = !search.can_pause();
        let slice = report_period(self.mailbox.ranks()).as_nanos() as f64 * levels.control().thread_count() as f64;
        search.replace(&[]);
        loop {
            let work = if search.is_done() { None } else { Some(search.run(slice)?) };
            let (mut next, mut asked) = (work.is_none().then(|| self.wait()), false);
            while let Some(order) = next.take().or_else(|| self.inbox.try_recv().ok().map(|order| self.read(order))) {
                match order {
                    Order::Take(subproblems) => search.replace(&subproblems),
                    Order::Raise { needed, incumbent } => levels.adopt(&needed.0, incumbent.as_deref()),
                    Order::Report { share } => asked |= share,
                    closing => return Ok(closing),
                }
                // With new subproblems, it works before it reads on: what follows may be about them.
                if work.is_none() {
                    break;
                }
            }
            let Some(work) = work else { continue };

            let mut account = self.account(levels, work);
            if levels.is_closed() {
                account.refuted = levels.refuted().map(|level| Level(levels.level_in_model(&level)));
            } else {
                account.held = search.subproblems();
            }
            // A piece of a join cannot pause, so the rank must not sit on others meanwhile.
            if takes_whole_pieces {
                account.given = account.held.drain(..account.held.len().saturating_sub(1)).collect();
            } else if asked {
                account.given = share(&mut account.held);
            }
            if !account.given.is_empty() || account.held.is_empty() {
                search.replace(&account.held);
            }
            self.reply(Reply::Account(account));

            // The heuristics cannot pause either, so they wait for a slice in which no rank wanted anything.
            // A join's slice is a whole piece, and is often all that the rank has.
            self.unshared += if takes_whole_pieces { JOIN_HEURISTIC_SHARE * work } else { work };
            let is_quiet = if takes_whole_pieces { !levels.is_closed() } else { !asked && !search.is_done() };
            if work >= slice && is_quiet {
                portfolio.take_turn(std::mem::take(&mut self.unshared))?;
            }
        }
    }
}
