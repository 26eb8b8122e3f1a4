//! The constraints so far, by their numbers, each kept until the last use that it declares.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use crate::constraint::Constraint;

/// The most memory that the constraints which are not yet forgotten may take, long numbers aside: 4 GiB.
pub const MAX_HELD_BYTES: u64 = 1 << 32;
const FORGOTTEN: u32 = u32::MAX;

/// A constraint that holds wherever its assumptions do.
pub struct Fact {
    pub constraint: Constraint,
    /// The numbers of the assumptions, once each.
    pub rests_on: Vec<u32>,
}

#[derive(Default)]
pub struct Ledger {
    /// For each number, its place in `slots`.
    places: Vec<u32>,
    /// Facts, with the bytes that each was charged.
    slots: Vec<Option<(Fact, u64)>>,
    free: Vec<u32>,
    /// The last use and the number of each fact that declares one, soonest first.
    expiring: BinaryHeap<Reverse<(u32, u32)>>,
    bytes: u64,
}

impl Ledger {
    /// The number that the next fact will have.
    pub fn next(&self) -> usize {
        self.places.len()
    }

    #[inline]
    pub fn get(&self, number: usize) -> Option<&Fact> {
        Some(&self.slots.get(*self.places.get(number)? as usize)?.as_ref()?.0)
    }

    /// Forgets what is of no more use, and adds a fact. Says whether that is within the limits.
    #[must_use]
    pub fn push(&mut self, fact: Fact, last_use: Option<u32>) -> bool {
        let number = self.next() as u32;
        while let Some(&Reverse((_, old))) = self.expiring.peek().filter(|soonest| soonest.0.0 <= number) {
            self.expiring.pop();
            let place = std::mem::replace(&mut self.places[old as usize], FORGOTTEN);
            self.bytes -= self.slots[place as usize].take().map_or(0, |slot| slot.1);
            self.free.push(place);
        }
        let terms = &fact.constraint.terms;
        let own_terms = if Rc::strong_count(terms) == 1 { size_of_val(&**terms) } else { 0 };
        let bytes = (2 * size_of::<Fact>() + own_terms + size_of_val(&fact.rests_on[..])) as u64;
        let place = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            (self.slots.len() - 1) as u32
        });
        self.slots[place as usize] = Some((fact, bytes));
        self.places.push(place);
        self.expiring.extend(last_use.map(|last| Reverse((last, number))));
        self.bytes += bytes;
        self.bytes <= MAX_HELD_BYTES && number < FORGOTTEN - 1
    }
}
