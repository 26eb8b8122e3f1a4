//! The queries that passed the filter, and their test against the entries that share a key.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use psa_model::Number;

use super::filter::slot;
use super::flips::{BUDGET, Flips};
use super::grid::Key;
use super::staircase::Staircase;

const END: u32 = u32::MAX;
/// Few queries have more flips.
const TYPICAL_FLIPS: usize = 12;

/// The constraints and, last, the objective, in 64 bits.
///
/// A row too wide for that is divided by a power of two and rounded down. The rounded uses of a subset that fits
/// still fit the rounded room, so this test never loses a match; the exact check has the last word.
pub(super) struct Sums {
    width: usize,
    /// `width` values for each flip.
    uses: Vec<i64>,
    rooms: Vec<i64>,
    objective_shift: usize,
}

/// Sums stay under 2^60, and rooms are clamped to 2^61, so no difference overflows.
const SUM_BITS: usize = 60;

fn narrow(value: &IBig, shift: usize) -> i64 {
    let limit = IBig::ONE << (SUM_BITS + 1);
    i64::try_from((value >> shift).clamp(-&limit, limit)).expect("it is clamped")
}

impl Sums {
    pub fn new(flips: &Flips) -> Sums {
        let zero = IBig::ZERO;
        let rows = flips.constraints.iter().map(|row| (&row.uses, &row.room)).chain([(&flips.losses, &zero)]);
        let width = flips.constraints.len() + 1;
        let mut sums = Sums { width, uses: vec![0; width * flips.flips.len()], rooms: Vec::new(), objective_shift: 0 };
        for (i, (uses, room)) in rows.enumerate() {
            let shift = uses.iter().map(UnsignedAbs::unsigned_abs).sum::<UBig>().bit_len().saturating_sub(SUM_BITS);
            for (j, amount) in uses.iter().enumerate() {
                sums.uses[j * width + i] = narrow(amount, shift);
            }
            sums.rooms.push(narrow(room, shift));
            sums.objective_shift = shift;
        }
        sums
    }

    /// How much objective a subset may lose and still reach `level`.
    pub fn allowed_loss(&self, flips: &Flips, level: &Number) -> i64 {
        narrow(&(&flips.base_value - level).to_integer(), self.objective_shift)
    }

    fn subtract(&self, subset: &[u32], from: &mut [i64]) {
        for &flip in subset {
            let uses = &self.uses[flip as usize * self.width..][..self.width];
            from.iter_mut().zip(uses).for_each(|(room, amount)| *room -= amount);
        }
    }
}

struct Survivor {
    key: Key,
    left: i32,
    boundary: u32,
    /// Where its flips end in `Survivors::flips`; they start where the previous survivor's end.
    end: u32,
    /// The next survivor in the same bucket.
    next: u32,
}

pub(super) struct Survivors {
    queries: Vec<Survivor>,
    flips: Vec<u32>,
    rooms: Vec<i64>,
    buckets: Vec<u32>,
}

impl Survivors {
    /// With room for about this many. Growing would copy them all, into pages that the system has yet to supply.
    pub fn with_room(count: usize, sums: &Sums) -> Survivors {
        let (flips, rooms) = (Vec::with_capacity(TYPICAL_FLIPS * count), Vec::with_capacity(sums.width * count));
        Survivors { queries: Vec::with_capacity(count), flips, rooms, buckets: Vec::new() }
    }

    /// About the [`bytes`](Self::bytes) of one.
    pub fn bytes_each(sums: &Sums) -> usize {
        size_of::<Survivor>() + size_of::<u32>() * TYPICAL_FLIPS + size_of::<i64>() * (1 + sums.width)
    }

    pub fn len(&self) -> usize {
        self.queries.len()
    }

    /// What the survivors take, with their index and its filter.
    pub fn bytes(&self) -> usize {
        self.len() * (size_of::<Survivor>() + 8) + size_of_val(&self.flips[..]) + size_of_val(&self.rooms[..])
    }

    pub fn clear(&mut self) {
        self.queries.clear();
        self.flips.clear();
        self.rooms.clear();
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.queries.iter().map(|query| query.key)
    }

    pub fn add(&mut self, key: Key, query: &[u32], costs: &[i32], staircase: &Staircase, sums: &Sums) {
        let left = BUDGET - query.iter().map(|&flip| costs[flip as usize]).sum::<i32>();
        let boundary = query.iter().copied().fold(staircase.boundary(left), u32::min);
        self.flips.extend_from_slice(query);
        self.queries.push(Survivor { key, left, boundary, end: self.flips.len() as u32, next: END });
        let start = self.rooms.len();
        self.rooms.extend_from_slice(&sums.rooms);
        sums.subtract(query, &mut self.rooms[start..]);
    }

    /// Makes the survivors ready for [`with_key`](Self::with_key).
    pub fn index(&mut self) {
        self.buckets = vec![END; self.len() + 1];
        for (index, query) in (0..).zip(&mut self.queries) {
            let bucket = slot(query.key[0], self.buckets.len());
            query.next = std::mem::replace(&mut self.buckets[bucket], index);
        }
    }

    /// The survivors that have this key, among several threads' lists.
    pub fn with_key(groups: &[Survivors], key: Key) -> impl Iterator<Item = (&Survivors, usize)> {
        groups.iter().flat_map(move |group| group.bucket(key).map(move |index| (group, index)))
    }

    fn bucket(&self, key: Key) -> impl Iterator<Item = usize> {
        let mut next = self.buckets[slot(key[0], self.buckets.len())];
        let chain = std::iter::from_fn(move || {
            let index = next as usize;
            next = self.queries.get(index)?.next;
            Some(index)
        });
        chain.filter(move |&index| self.queries[index].key == key)
    }

    pub fn flips(&self, index: usize) -> &[u32] {
        let start = index.checked_sub(1).map_or(0, |before| self.queries[before].end);
        &self.flips[start as usize..self.queries[index].end as usize]
    }

    /// Whether the entry completes this query to a point that may be feasible and reach the level.
    pub fn fits(&self, index: usize, entry: &Entry, allowed_loss: i64) -> bool {
        let query = &self.queries[index];
        if entry.cost > query.left || entry.height > query.boundary {
            return false;
        }
        let width = entry.changes.len();
        let mut slacks = self.rooms[index * width..][..width].iter().zip(&entry.changes).map(|(a, b)| a + b);
        slacks.next_back().is_some_and(|gain| gain + allowed_loss >= 0) && slacks.all(|slack| slack >= 0)
    }
}

/// An entry that shares a key with some survivor.
#[derive(Default)]
pub(super) struct Entry {
    pub flips: Vec<u32>,
    cost: i32,
    /// One more than its dearest flip.
    height: u32,
    /// What it adds to each room.
    changes: Vec<i64>,
}

impl Entry {
    /// Works out the rest from `flips`.
    pub fn complete(&mut self, costs: &[i32], sums: &Sums) {
        self.cost = self.flips.iter().map(|&flip| costs[flip as usize]).sum();
        self.height = self.flips.iter().map(|flip| flip + 1).max().unwrap_or(0);
        self.changes.clear();
        self.changes.resize(sums.width, 0);
        sums.subtract(&self.flips, &mut self.changes);
    }
}
