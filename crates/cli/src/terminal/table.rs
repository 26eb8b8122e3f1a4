//! Columns that line up, whatever the script of the names in them.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::HEADING;

/// The width that lists are wrapped to: any terminal, and any editor that the report is pasted into.
const LINE_WIDTH: usize = 80;
/// A cell wider than this sticks out, rather than push every other line's columns off the screen.
const MAX_COLUMN: usize = 40;
const GUTTER: usize = 2;

/// Lines of `N` cells under a heading. The first column is set to the left, and the others to the right.
pub struct Table<const N: usize> {
    lines: Vec<[String; N]>,
}

impl<const N: usize> Table<N> {
    pub fn new(heading: [&str; N]) -> Table<N> {
        Table { lines: vec![heading.map(String::from)] }
    }

    pub fn push(&mut self, cells: [String; N]) {
        self.lines.push(cells);
    }

    pub fn render(&self, out: &mut String) {
        let widths: [usize; N] = std::array::from_fn(|k| column_width(self.lines.iter().map(|line| &line[k])));
        for (number, cells) in self.lines.iter().enumerate() {
            let mut line = cells[0].clone() + &padding(&cells[0], widths[0]);
            for k in 1..N {
                line.extend([&" ".repeat(GUTTER), &padding(&cells[k], widths[k]), &cells[k]].map(String::as_str));
            }
            let style = if number == 0 { HEADING } else { Default::default() };
            let _ = writeln!(out, "{style}{}{style:#}", line.trim_end());
        }
    }
}

/// Sets cells side by side in at most `max_lines` lines, and returns how many found room.
pub fn grid(out: &mut String, cells: impl Iterator<Item = String>, max_lines: usize) -> usize {
    let mut cells: Vec<String> = cells.take(max_lines.saturating_mul(LINE_WIDTH / (1 + GUTTER))).collect();
    let width = column_width(cells.iter()) + GUTTER;
    let columns = LINE_WIDTH / width;
    cells.truncate(max_lines.saturating_mul(columns));
    for cells in cells.chunks(columns) {
        let line: String = cells.iter().map(|cell| format!("  {cell}{}", padding(cell, width - GUTTER))).collect();
        let _ = writeln!(out, "{}", line.trim_end());
    }
    cells.len()
}

fn column_width<'a>(cells: impl Iterator<Item = &'a String>) -> usize {
    cells.map(|cell| cell.width().min(MAX_COLUMN)).max().unwrap_or(0)
}

fn padding(cell: &str, width: usize) -> String {
    " ".repeat(width.saturating_sub(cell.width()))
}
