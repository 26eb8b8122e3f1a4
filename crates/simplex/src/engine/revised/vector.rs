//! Vectors and lists that are mostly zero.

/// An index and a number.
pub(super) type Entry = (u32, f64);

/// All the values, and a list of places that holds each one that is not 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Vector {
    pub values: Vec<f64>,
    /// A place may come twice, until a solve has rebuilt the list.
    pub places: Vec<u32>,
}

impl Vector {
    pub fn new(length: usize) -> Vector {
        Vector { values: vec![0.0; length], places: Vec::new() }
    }

    #[inline]
    pub fn clear(&mut self) {
        if 4 * self.places.len() > self.values.len() {
            self.values.fill(0.0);
        } else {
            self.places.iter().for_each(|&i| self.values[i as usize] = 0.0);
        }
        self.places.clear();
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

    /// The room that all the lists take.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    pub fn copy_from(&mut self, other: &Lists) {
        self.spans.clone_from(&other.spans);
        self.entries.clone_from(&other.entries);
    }
}
