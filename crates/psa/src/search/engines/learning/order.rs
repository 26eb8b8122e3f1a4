//! The variables that may be open, those of the latest conflicts first (Biere and Fröhlich's move-to-front).

const NONE: u32 = u32::MAX;

/// A doubly linked list with a cursor. Every variable before the cursor is fixed.
pub(super) struct Order {
    /// For each variable: the one before it, the one after it, and a stamp that falls along the list.
    links: Vec<[u32; 2]>,
    stamps: Vec<u64>,
    first: u32,
    cursor: u32,
    clock: u64,
}

impl Order {
    /// The members, last to first, among so many variables.
    pub fn new(variables: usize, members: impl Iterator<Item = usize>) -> Order {
        let (links, stamps) = (vec![[NONE; 2]; variables], vec![0; variables]);
        let mut order = Order { links, stamps, first: NONE, cursor: NONE, clock: 0 };
        members.for_each(|j| order.push_front(j as u32));
        order
    }

    fn push_front(&mut self, j: u32) {
        self.clock += 1;
        (self.links[j as usize], self.stamps[j as usize]) = ([NONE, self.first], self.clock);
        if self.first != NONE {
            self.links[self.first as usize][0] = j;
        }
        (self.first, self.cursor) = (j, j);
    }

    /// Moves the members among some variables to the front, in the order that they have.
    pub fn promote(&mut self, variables: &mut Vec<u32>) {
        variables.retain(|&j| self.stamps[j as usize] > 0);
        variables.sort_unstable_by_key(|&j| self.stamps[j as usize]);
        variables.dedup();
        for &j in variables.iter() {
            let [before, after] = self.links[j as usize];
            *(if before == NONE { &mut self.first } else { &mut self.links[before as usize][1] }) = after;
            if after != NONE {
                self.links[after as usize][0] = before;
            }
            self.push_front(j);
        }
    }

    /// Notes that a variable may be open again.
    pub fn release(&mut self, j: usize) {
        if self.stamps[j] > self.stamps.get(self.cursor as usize).copied().unwrap_or(0) {
            self.cursor = j as u32;
        }
    }

    /// The first variable that is open.
    pub fn next(&mut self, mut is_open: impl FnMut(usize) -> bool) -> Option<usize> {
        while self.cursor != NONE && !is_open(self.cursor as usize) {
            self.cursor = self.links[self.cursor as usize][1];
        }
        (self.cursor != NONE).then_some(self.cursor as usize)
    }
}
