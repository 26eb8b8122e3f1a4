//! Which working rank gets which subproblems. It has no clock and no network, so that a simulation can drive it too.
//!
//! A rank keeps the subproblems that its own search makes, and rank 0 knows them from its last account. When ranks go idle,
//! they get what is in the pool, and the ranks that hold the most are asked to share.

use std::time::Duration;

/// A subproblem, as far as scheduling goes.
pub trait Weighted {
    /// A guess at its share of the work.
    fn weight(&self) -> f64;
}

/// What to tell a working rank. They are numbered from 0 here.
#[derive(Debug, PartialEq)]
pub enum Move<U> {
    /// Give it these subproblems.
    Deal(usize, Vec<U>),
    /// Ask it to [`share`].
    Ask(usize),
}

/// The open subproblems of a window, and where each is.
pub struct Scheduler<U> {
    /// The last is next, so a window is searched depth first and the pool stays small.
    pool: Vec<U>,
    ranks: Vec<Rank<U>>,
    idle: Vec<usize>,
    /// How many ranks have been asked and have not answered.
    asked: usize,
    hand: usize,
}

struct Rank<U> {
    held: Vec<U>,
    weight: f64,
    asked: bool,
}

/// Takes every other subproblem from a depth-first stack, from the largest on, and leaves at least one.
pub fn share<U>(held: &mut Vec<U>) -> Vec<U> {
    let (last, mut places) = (held.len().saturating_sub(1), 0..);
    held.extract_if(..last, |_| places.next().is_some_and(|place| place % 2 == 0)).collect()
}

/// How often a busy rank gives an account unasked. Rank 0 gets at most a thousand of those a second.
pub fn report_period(ranks: usize) -> Duration {
    Duration::from_millis(ranks.max(50) as u64)
}

impl<U: Weighted + Clone> Scheduler<U> {
    /// Begins with all `ranks` idle. Each gets at most `hand` subproblems at a time.
    pub fn new(ranks: usize, subproblems: Vec<U>, hand: usize) -> Scheduler<U> {
        let idle = (0..ranks).rev().collect();
        let ranks = (0..ranks).map(|_| Rank { held: Vec::new(), weight: 0.0, asked: false }).collect();
        Scheduler { pool: subproblems, ranks, idle, asked: 0, hand }
    }

    /// Takes a busy rank's account: all that is left of its subproblems is what it still holds and what it gives back.
    pub fn account(&mut self, rank: usize, held: Vec<U>, given: Vec<U>) {
        if held.is_empty() {
            self.idle.push(rank);
        }
        self.hold(rank, held);
        self.pool.extend(given);
    }

    fn hold(&mut self, rank: usize, held: Vec<U>) {
        self.asked -= usize::from(self.ranks[rank].asked);
        self.ranks[rank] = Rank { weight: held.iter().map(U::weight).sum(), held, asked: false };
    }

    /// The next thing to do, until there is none before the next account.
    pub fn next_move(&mut self) -> Option<Move<U>> {
        if self.pool.is_empty() {
            let candidates =
                self.busy().filter(|&rank| !self.ranks[rank].asked).take_while(|_| self.asked < self.idle.len());
            let rank = candidates.max_by(|&a, &b| self.ranks[a].weight.total_cmp(&self.ranks[b].weight))?;
            (self.ranks[rank].asked, self.asked) = (true, self.asked + 1);
            return Some(Move::Ask(rank));
        }
        let rank = self.idle.pop()?;
        let count = self.pool.len().div_ceil(self.idle.len() + 1).min(self.hand);
        let subproblems = self.pool.split_off(self.pool.len() - count);
        self.hold(rank, subproblems.clone());
        Some(Move::Deal(rank, subproblems))
    }

    /// The ranks that hold subproblems.
    pub fn busy(&self) -> impl Iterator<Item = usize> {
        (0..self.ranks.len()).filter(|&rank| !self.ranks[rank].held.is_empty())
    }

    /// Whether no subproblem is open.
    pub fn is_done(&self) -> bool {
        self.pool.is_empty() && self.idle.len() == self.ranks.len()
    }

    /// Units that cover all that is not known to be done.
    pub fn open_subproblems(&self) -> impl Iterator<Item = &U> {
        self.pool.iter().chain(self.ranks.iter().flat_map(|rank| &rank.held))
    }

    /// The weight of the open subproblems.
    pub fn open_weight(&self) -> f64 {
        self.pool.iter().map(U::weight).chain(self.ranks.iter().map(|rank| rank.weight)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Weighted for u32 {
        fn weight(&self) -> f64 {
            f64::from(*self)
        }
    }

    fn moves(scheduler: &mut Scheduler<u32>) -> Vec<Move<u32>> {
        std::iter::from_fn(|| scheduler.next_move()).collect()
    }

    #[test]
    fn an_idle_rank_is_fed_from_the_heaviest() {
        let mut scheduler = Scheduler::new(3, vec![9, 4], 8);
        assert_eq!(moves(&mut scheduler), [Move::Deal(0, vec![4]), Move::Deal(1, vec![9]), Move::Ask(1)]);
        scheduler.account(1, vec![2, 1], vec![5]);
        assert_eq!(moves(&mut scheduler), [Move::Deal(2, vec![5])]);
        assert_eq!(scheduler.open_subproblems().copied().collect::<Vec<_>>(), [4, 2, 1, 5]);
        for rank in 0..3 {
            assert!(!scheduler.is_done());
            scheduler.account(rank, vec![], vec![]);
        }
        assert!(scheduler.is_done() && moves(&mut scheduler).is_empty());
    }

    #[test]
    fn sharing_leaves_the_next_unit() {
        for (mut held, kept, given) in
            [(vec![], vec![], vec![]), (vec![1], vec![1], vec![]), (vec![8, 4, 2, 1, 0], vec![4, 1, 0], vec![8, 2])]
        {
            assert_eq!((share::<u32>(&mut held), held), (given, kept));
        }
    }
}
