//! An `.nl` file knows its variables and constraints by number. Names come from a file beside it, or from comments.

use foldhash::HashSet;

use crate::error::excerpt;

pub(super) struct Names<'t> {
    /// One for each position. It is empty if there is none.
    names: Vec<&'t str>,
}

impl<'t> Names<'t> {
    /// `listed` has a name on each line, and may go on with those of other things.
    pub fn new(count: usize, listed: Option<&'t str>) -> Names<'t> {
        let mut names: Vec<&str> = listed.unwrap_or("").lines().map(str::trim).take(count).collect();
        names.resize(count, "");
        Names { names }
    }

    /// Takes a comment for the name, unless there is one.
    pub fn suggest(&mut self, position: usize, comment: &'t str) {
        if self.names[position].is_empty() {
            self.names[position] = comment;
        }
    }

    /// The name for a message, or the position counted from 1.
    pub fn shown(&self, position: usize) -> String {
        if self.names[position].is_empty() { (position + 1).to_string() } else { excerpt(self.names[position]) }
    }

    /// The names if each position has its own, and otherwise empty ones, since the comments were something else.
    pub fn finish(mut self) -> Vec<&'t str> {
        let mut seen = HashSet::default();
        if !self.names.iter().all(|name| !name.is_empty() && seen.insert(*name)) {
            self.names.fill("");
        }
        self.names
    }
}
