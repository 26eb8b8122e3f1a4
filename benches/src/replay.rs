//! A simulated cluster. The scheduler and the rule for sharing are the solver's own; the subproblems and their times are
//! recorded from a real solve; the network and the clock are made up.

use std::collections::BTreeMap;
use std::time::Duration;

use psa_pilp::cluster::{HAND, Move, Scheduler, Weighted, report_period, share};

use crate::recording::Recording;

/// What the simulation assumes.
#[derive(Debug, Clone, Copy)]
pub struct Cluster {
    /// The working ranks, of one thread each.
    pub ranks: usize,
    /// From a send until the other rank has noticed the message.
    pub latency: Duration,
    /// Rank 0's time for each message that it sends or receives.
    pub handling: Duration,
    /// A working rank's time to open a window.
    pub opening: Duration,
    /// Its time to pause and give an account.
    pub pause: Duration,
    /// Each recorded step is taken to be this many times as long, as a stand-in for a harder instance.
    pub stretch: f64,
}

/// How a simulated run went.
#[derive(Debug, Clone, Copy, Default)]
pub struct Run {
    /// From the start to the end of the last window.
    pub wall: Duration,
    /// The time of all steps.
    pub work: Duration,
    /// The time that rank 0 searched alone.
    pub serial: Duration,
    /// The time that rank 0 spent on messages.
    pub handling: Duration,
}

impl Run {
    /// The time on one thread, over the time on these ranks and their number.
    pub fn efficiency(&self, ranks: usize) -> f64 {
        (self.work + self.serial).as_secs_f64() / self.wall.as_secs_f64() / ranks as f64
    }
}

/// Runs the windows one after the other.
pub fn replay(windows: &[Recording], cluster: Cluster) -> Run {
    let mut run = Run::default();
    for window in windows {
        let spread = Simulation::new(window, cluster, &mut run).finish();
        (run.serial, run.wall) = (run.serial + window.serial, run.wall + window.serial + spread);
    }
    run
}

/// A piece's place in the recording, and its weight.
#[derive(Clone, Copy)]
struct Subproblem(usize, f64);

impl Weighted for Subproblem {
    fn weight(&self) -> f64 {
        self.1
    }
}

enum Event {
    Order(Move<Subproblem>),
    StepEnds(usize),
    Account { rank: usize, held: Vec<Subproblem>, given: Vec<Subproblem> },
}

#[derive(Clone, Default)]
struct Rank {
    /// The last is in hand.
    stack: Vec<Subproblem>,
    has_window: bool,
    asked: bool,
    next_account: Duration,
}

struct Simulation<'a> {
    window: &'a Recording,
    cluster: Cluster,
    run: &'a mut Run,
    scheduler: Scheduler<Subproblem>,
    ranks: Vec<Rank>,
    events: BTreeMap<Duration, Vec<Event>>,
    /// When rank 0 is done with the messages so far.
    lead_free: Duration,
}

impl<'a> Simulation<'a> {
    fn new(window: &'a Recording, cluster: Cluster, run: &'a mut Run) -> Simulation<'a> {
        let roots = window.roots.iter().map(|&piece| Subproblem(piece, window.pieces[piece].weight)).collect();
        let (scheduler, ranks) = (Scheduler::new(cluster.ranks, roots, HAND), vec![Rank::default(); cluster.ranks]);
        Simulation { window, cluster, run, scheduler, ranks, events: BTreeMap::new(), lead_free: Duration::ZERO }
    }

    fn at(&mut self, time: Duration, event: Event) {
        self.events.entry(time).or_default().push(event);
    }

    /// Returns when rank 0 knows that the window is done.
    fn finish(mut self) -> Duration {
        self.give_orders();
        while !self.scheduler.is_done() {
            let (now, events) = self.events.pop_first().expect("an open subproblem is being searched or sent");
            events.into_iter().for_each(|event| self.happen(now, event));
        }
        self.lead_free
    }

    fn handle_message(&mut self) {
        self.lead_free += self.cluster.handling;
        self.run.handling += self.cluster.handling;
    }

    fn give_orders(&mut self) {
        while let Some(order) = self.scheduler.next_move() {
            self.handle_message();
            self.at(self.lead_free + self.cluster.latency, Event::Order(order));
        }
    }

    fn happen(&mut self, now: Duration, event: Event) {
        match event {
            Event::Order(Move::Ask(rank)) => self.ranks[rank].asked = true,
            Event::Order(Move::Deal(rank, stack)) => {
                let start = if self.ranks[rank].has_window { now } else { now + self.cluster.opening };
                let next_account = start + report_period(self.cluster.ranks);
                self.ranks[rank] = Rank { stack, has_window: true, asked: false, next_account };
                self.begin_step(rank, start);
            }
            Event::StepEnds(rank) => self.end_step(rank, now),
            Event::Account { rank, held, given } => {
                self.lead_free = self.lead_free.max(now);
                self.handle_message();
                self.scheduler.account(rank, held, given);
                self.give_orders();
            }
        }
    }

    fn begin_step(&mut self, rank: usize, now: Duration) {
        if let Some(&Subproblem(piece, _)) = self.ranks[rank].stack.last() {
            let time = Duration::from_secs_f64(self.window.pieces[piece].seconds * self.cluster.stretch);
            self.run.work += time;
            self.at(now + time, Event::StepEnds(rank));
        }
    }

    fn end_step(&mut self, rank: usize, mut now: Duration) {
        let (pieces, state) = (&self.window.pieces, &mut self.ranks[rank]);
        let Subproblem(done, _) = state.stack.pop().expect("a step has a subproblem");
        state.stack.extend(pieces[done].children.clone().map(|child| Subproblem(child, pieces[child].weight)));
        if state.asked || state.stack.is_empty() || now >= state.next_account {
            let given = if std::mem::take(&mut state.asked) { share(&mut state.stack) } else { Vec::new() };
            now += self.cluster.pause;
            state.next_account = now + report_period(self.cluster.ranks);
            let held = state.stack.clone();
            self.at(now + self.cluster.latency, Event::Account { rank, held, given });
        }
        self.begin_step(rank, now);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::recording::Piece;

    const FREE: Cluster = Cluster {
        ranks: 16,
        latency: Duration::ZERO,
        handling: Duration::ZERO,
        opening: Duration::ZERO,
        pause: Duration::ZERO,
        stretch: 1.0,
    };

    /// 4,095 steps of a second, each with this many children.
    fn tree(width: usize) -> [Recording; 1] {
        let piece = |place: usize| Piece {
            weight: 1.0 / (place + 1) as f64,
            seconds: 1.0,
            children: (width * place + 1).min(4095)..(width * place + width + 1).min(4095),
        };
        [Recording { serial: Duration::ZERO, roots: vec![0], pieces: (0..4095).map(piece).collect() }]
    }

    #[test]
    fn a_bushy_tree_scales_and_a_chain_does_not() {
        let (bushy, chain) = (replay(&tree(2), FREE), replay(&tree(1), FREE));
        assert_eq!([bushy.work, chain.work, chain.wall], [Duration::from_secs(4095); 3]);
        assert!((0.9..1.0).contains(&bushy.efficiency(16)), "{bushy:?}");
        let slow = replay(&tree(2), Cluster { latency: Duration::from_secs(30), ..FREE });
        assert!(slow.work == bushy.work && slow.efficiency(16) < 0.5, "{slow:?}");
    }
}
