//! The part of a basis that needs pivots, by column and by row.

use crate::engine::revised::vector::Entry;

/// The basic columns, without the rows whose activities are basic.
#[derive(Debug, Default)]
pub(super) struct Core {
    pub by_column: Vec<Entry>,
    pub column_starts: Vec<u32>,
    pub by_row: Vec<Entry>,
    pub row_starts: Vec<u32>,
    /// The entries that each has left in the lines without a pivot.
    pub column_counts: Vec<u32>,
    pub row_counts: Vec<u32>,
    pub due: Vec<u32>,
}

impl Core {
    pub fn column(&self, k: usize) -> &[Entry] {
        &self.by_column[self.column_starts[k] as usize..self.column_starts[k + 1] as usize]
    }

    pub fn transpose(&mut self) {
        self.row_starts.clear();
        self.row_starts.push(0);
        let mut start = 0;
        self.row_starts.extend(self.row_counts.iter().map(|count| (start, start += count).0));
        self.by_row.resize(self.by_column.len(), (0, 0.0));
        for (k, span) in (0..).zip(self.column_starts.windows(2)) {
            for &(i, a) in &self.by_column[span[0] as usize..span[1] as usize] {
                let end = &mut self.row_starts[i as usize + 1];
                self.by_row[*end as usize] = (k, a);
                *end += 1;
            }
        }
    }
}
