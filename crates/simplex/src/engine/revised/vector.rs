//! Vectors and lists that are mostly zero.

use super::scan::nonzeros;
use super::tuning::DROP;
use crate::engine::Kernel;
use crate::on_kernel;

/// An index and a number.
pub(super) type Entry = (u32, f64);

/// All the values, and a list of places that holds each one that is not 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Vector {
    pub values: Vec<f64>,
    /// A place may come twice, until a solve has rebuilt the list.
    pub places: Vec<u32>,
    /// Whether there is no list, since too many places would be in it.
    pub is_whole: bool,
}

impl Vector {
    pub fn new(length: usize) -> Vector {
        Vector { values: vec![0.0; length], places: Vec::new(), is_whole: false }
    }

    #[inline]
    pub fn clear(&mut self) {
        if std::mem::take(&mut self.is_whole) || 8 * self.places.len() > self.values.len() {
            self.values.fill(0.0);
        } else {
            self.places.iter().for_each(|&i| self.values[i as usize] = 0.0);
        }
        self.places.clear();
    }

    /// Drops the residues, and lists the other places anew.
    pub fn list(&mut self, kernel: Kernel) {
        self.places.clear();
        nonzeros::<1>(kernel, self.values.as_chunks().0, |place, _| self.places.push(place));
        on_kernel!(kernel, _ => {
            self.values.iter_mut().for_each(|value| *value = if value.abs() > DROP { *value } else { 0.0 });
        });
        self.is_whole = false;
    }

    #[inline]
    pub fn add(&mut self, place: u32, amount: f64) {
        let value = &mut self.values[place as usize];
        if *value == 0.0 {
            self.places.push(place);
        }
        *value += amount;
    }

    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.places.iter().map(|&i| (i as usize, self.values[i as usize]))
    }
}

/// Many short lists in one allocation. A list that outgrows its room moves to the end.
#[derive(Clone, Debug, Default)]
pub(super) struct Lists {
    /// For each list: where it starts, where it ends, and where its room ends.
    spans: Vec<[u32; 3]>,
    entries: Vec<Entry>,
}

impl Lists {
    /// Becomes `count` lists, from entries that each name their list. Each gets `spare` more room.
    pub fn fill(&mut self, count: usize, spare: u32, entries: impl Iterator<Item = (u32, Entry)> + Clone) {
        self.spans.clear();
        self.spans.resize(count, [0, 0, spare]);
        entries.clone().for_each(|(list, _)| self.spans[list as usize][2] += 1);
        let mut start = 0;
        for span in &mut self.spans {
            *span = [start, start, start + span[2]];
            start = span[2];
        }
        self.entries.clear();
        self.entries.resize(start as usize, (0, 0.0));
        entries.for_each(|(list, entry)| {
            let end = &mut self.spans[list as usize][1];
            self.entries[*end as usize] = entry;
            *end += 1;
        });
    }

    #[inline(always)]
    pub fn get(&self, list: usize) -> &[Entry] {
        let [start, end, _] = self.spans[list];
        &self.entries[start as usize..end as usize]
    }

    #[inline]
    pub fn push(&mut self, list: usize, entry: Entry) {
        let [start, end, room] = self.spans[list];
        if end == room {
            let (moved, length) = (self.entries.len() as u32, end - start);
            self.entries.extend_from_within(start as usize..end as usize);
            self.entries.resize((moved + 2 * length + 2) as usize, (0, 0.0));
            self.spans[list] = [moved, moved + length, self.entries.len() as u32];
        }
        let end = &mut self.spans[list][1];
        self.entries[*end as usize] = entry;
        *end += 1;
    }

    /// Takes the entry with this index out of a list.
    #[inline]
    pub fn remove(&mut self, list: usize, index: u32) {
        if let Some(at) = self.get(list).iter().position(|entry| entry.0 == index) {
            let [start, end, _] = &mut self.spans[list];
            *end -= 1;
            self.entries[*start as usize + at] = self.entries[*end as usize];
        }
    }

    pub fn empty(&mut self, list: usize) {
        self.spans[list][1] = self.spans[list][0];
    }

    /// The same lists with only the entries whose index is kept.
    pub fn filtered(&self, is_kept: impl Fn(u32) -> bool) -> Lists {
        let (mut entries, mut end) = (vec![(0, 0.0); self.entries.len() + 1], 0);
        let filter = |list: usize| {
            let start = end as u32;
            for &entry in self.get(list) {
                entries[end] = entry;
                end += usize::from(is_kept(entry.0));
            }
            [start, end as u32, end as u32]
        };
        let spans = (0..self.spans.len()).map(filter).collect();
        entries.truncate(end);
        entries.shrink_to_fit();
        Lists { spans, entries }
    }

    /// The room that all the lists take.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    pub fn copy_from(&mut self, other: &Lists) {
        self.spans.clone_from(&other.spans);
        self.entries.clone_from(&other.entries);
    }
}
