//! The learnt nogoods: sets of bounds that no point at the level obeys together. Each is watched at two that do not hold.

use super::{Literal, Propagator, Reason};
use crate::tuning::{FIRST_NOGOODS, MOST_LITERALS, MOST_RECENT};

#[derive(Default)]
struct Nogood {
    /// Empty once it is forgotten. The first two are watched.
    literals: Vec<Literal>,
    /// The number of decisions that its bounds came from, and when it last took part in a conflict.
    glue: u32,
    used: u64,
}

#[derive(Default)]
pub(super) struct Nogoods {
    all: Vec<Nogood>,
    free: Vec<u32>,
    literals: usize,
    /// How many have been learnt in all.
    count: u64,
    /// For each signed variable: the nogoods that watch it, each with the bound that it waits for.
    watchers: Vec<Vec<(u32, f64)>>,
    /// The nogoods of one bound.
    units: Vec<Literal>,
    /// Those that may imply a bound although no watched one changes, each with the least depth at which it does so.
    recent: Vec<(u32, usize)>,
    pub is_review_due: bool,
}

impl Nogoods {
    /// A nogood's bounds, for an analysis.
    pub fn cite(&mut self, id: u32) -> &[Literal] {
        self.all[id as usize].used = self.count;
        &self.all[id as usize].literals
    }

    fn watch(&mut self, id: u32) {
        for literal in self.all[id as usize].literals.iter().take(2) {
            self.watchers[literal.signed as usize].push((id, literal.least));
        }
    }
}

impl Propagator {
    /// Keeps a nogood, whose bounds are on different signed variables and come latest first. It implies the opposite
    /// of the first from a depth on.
    pub(super) fn keep_nogood(&mut self, literals: Vec<Literal>, glue: u32, depth: usize) {
        if let [unit] = literals[..] {
            return self.nogoods.units.push(unit);
        }
        let room = FIRST_NOGOODS + 20 * self.nogoods.count.isqrt() as usize;
        if self.nogoods.all.len() - self.nogoods.free.len() > room || self.nogoods.literals > MOST_LITERALS {
            self.forget_half();
        }
        let nogoods = &mut self.nogoods;
        nogoods.watchers.resize_with(self.least.len(), Vec::new);
        let id = nogoods.free.pop().unwrap_or_else(|| {
            nogoods.all.push(Nogood::default());
            nogoods.all.len() as u32 - 1
        });
        (nogoods.literals, nogoods.count) = (nogoods.literals + literals.len(), nogoods.count + 1);
        nogoods.all[id as usize] = Nogood { literals, glue, used: nogoods.count };
        nogoods.watch(id);
        if nogoods.recent.len() == MOST_RECENT {
            nogoods.recent.remove(0);
        }
        nogoods.recent.push((id, depth));
    }

    /// Forgets the longer unused half, but for those of little glue and those that a present bound rests on.
    fn forget_half(&mut self) {
        let nogoods = &mut self.nogoods;
        let mut is_kept: Vec<bool> = nogoods.all.iter().map(|nogood| nogood.literals.is_empty()).collect();
        for change in &self.trail {
            if let Reason::Nogood(id) = change.reason {
                is_kept[id as usize] = true;
            }
        }
        nogoods.recent.iter().for_each(|recent| is_kept[recent.0 as usize] = true);
        let mut others: Vec<u32> = (0..is_kept.len() as u32).filter(|&id| !is_kept[id as usize]).collect();
        others.sort_by_key(|&id| (nogoods.all[id as usize].glue <= 3, nogoods.all[id as usize].used));
        for &id in &others[..others.len() / 2] {
            nogoods.literals -= std::mem::take(&mut nogoods.all[id as usize]).literals.len();
            nogoods.free.push(id);
        }
        nogoods.watchers.iter_mut().for_each(Vec::clear);
        (0..nogoods.all.len() as u32).for_each(|id| nogoods.watch(id));
        self.work += 50 * nogoods.all.len() + nogoods.watchers.len();
    }

    /// After decisions were taken back, draws what the newest nogoods imply. Returns `false` if one is broken.
    pub(super) fn review_nogoods(&mut self) -> bool {
        if !std::mem::take(&mut self.nogoods.is_review_due) {
            return true;
        }
        for at in 0..self.nogoods.units.len() {
            let unit = self.nogoods.units[at];
            if self.holds(unit) {
                return false;
            }
            self.tighten(self.opposite(unit), Reason::Fact);
        }
        for at in 0..self.nogoods.recent.len() {
            let id = self.nogoods.recent[at].0;
            let mut open = self.nogoods.all[id as usize].literals.iter().filter(|&&literal| !self.holds(literal));
            match (open.next(), open.next()) {
                (Some(&last), None) => self.tighten(self.opposite(last), Reason::Nogood(id)),
                (None, _) => {
                    self.broken = Reason::Nogood(id);
                    return false;
                }
                _ => {}
            }
        }
        let depth = self.depth();
        self.work += 10 * self.nogoods.recent.len() + 2 * self.nogoods.units.len();
        self.nogoods.recent.retain(|recent| recent.1 < depth);
        self.nogoods.units.retain(|_| depth > 0);
        true
    }

    /// Visits the nogoods that watch a new bound. Returns `false` if one is broken.
    #[inline]
    pub(super) fn wake_nogoods(&mut self, new: Literal) -> bool {
        let Some(watchers) = self.nogoods.watchers.get_mut(new.signed as usize).filter(|all| !all.is_empty()) else {
            return true;
        };
        let mut watchers = std::mem::take(watchers);
        self.work += 12 * watchers.len();
        watchers
            .retain(|&(id, awaited)| awaited > new.least || self.broken != Reason::Given || self.wake(id, new.signed));
        self.nogoods.watchers[new.signed as usize] = watchers;
        self.broken == Reason::Given
    }

    /// Says whether the nogood goes on watching this signed variable.
    #[inline]
    fn wake(&mut self, id: u32, signed: u32) -> bool {
        let (literals, least) = (&mut self.nogoods.all[id as usize].literals, &self.least);
        if literals[0].signed == signed {
            literals.swap(0, 1);
        }
        let other = literals[0];
        if other.least > -least[other.signed as usize ^ 1] {
            return true;
        }
        let open = literals[2..].iter().position(|literal| least[literal.signed as usize] < literal.least);
        self.work += open.unwrap_or(literals.len());
        if let Some(at) = open {
            literals.swap(1, at + 2);
            self.nogoods.watchers[literals[1].signed as usize].push((id, literals[1].least));
        } else if self.holds(other) {
            self.broken = Reason::Nogood(id);
        } else {
            self.tighten(self.opposite(other), Reason::Nogood(id));
        }
        open.is_none()
    }
}
