//! Decides, for a whole column, whether `1.250` and `1,250` have a decimal mark or a thousands mark.

use super::Numeral;
use crate::table::sheet::{Cell, Kind};

/// What a column's cells show of its decimal mark.
#[derive(Debug, Clone, Default)]
pub(in crate::table) struct Marks {
    /// Whether some cell reads only with a decimal point, and whether some reads only with a decimal comma.
    pub certain: [bool; 2],
    /// The same, without the cells in exponent notation, which programs write alike in every country.
    pub telling: [bool; 2],
    /// The cells with two readings: how many have a point, and how many a comma.
    doubtful: [usize; 2],
    /// How many of those end in 0.
    round: usize,
    /// Whether those are money, and whether they are unlike the prices of fuel, `$3.459` and `1,459 €`.
    is_money: bool,
    is_no_fuel: bool,
    /// The other cells that are whole numbers above 0: how many have 1 or 2 digits, 3 digits, and more.
    whole: [usize; 3],
    /// The least of those, and the greatest doubtful cell if its mark is the decimal one.
    least_whole: Option<f64>,
    greatest_doubtful: f64,
    has_doubtful_item: bool,
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

fn only(seen: [bool; 2]) -> Option<char> {
    (seen[0] != seen[1]).then_some(if seen[0] { '.' } else { ',' })
}

impl Marks {
    pub fn observe(&mut self, cell: Cell, is_limit: bool) {
        let Some(numeral) = Numeral::split(cell.text).filter(|_| cell.may_be_number()) else { return };
        if numeral.digits.bytes().all(|byte| byte.is_ascii_digit()) {
            if numeral.digits != "0" {
                self.whole[numeral.digits.len().clamp(2, 4) - 2] += 1;
                let size = numeral.digits.parse().unwrap_or(f64::MAX);
                self.least_whole = Some(self.least_whole.map_or(size, |least| least.min(size)));
            }
        } else if cell.kind == Kind::Number {
            // A workbook stores its own numbers with a point, whatever its user types.
        } else if let Some(mark) = numeral.doubtful_mark() {
            self.doubtful[usize::from(mark == ',')] += 1;
            self.round += usize::from(numeral.digits.ends_with('0'));
            self.has_doubtful_item |= !is_limit;
            self.greatest_doubtful = self.greatest_doubtful.max(numeral.plain(mark).parse().unwrap_or(0.0));
            self.is_money |= numeral.is_money();
            let fuel = if mark == '.' { ["$", "£"].contains(&numeral.prefix) } else { numeral.suffix == "€" };
            self.is_no_fuel |= numeral.is_money() && !fuel;
        } else if numeral.digits.contains(['.', ',']) {
            let side = usize::from(numeral.reads_with(','));
            self.certain[side] = true;
            self.telling[side] |= !numeral.digits.contains(['e', 'E']);
        }
    }

    /// The decimal mark that the column's own cells speak for, although none is certain.
    pub fn hint(&self) -> Option<char> {
        self.decimal([false; 2], None).filter(|_| self.certain == [false; 2] && (self.is_money || self.whole[1] > 0))
    }

    /// The decimal mark, if anything settles it. `table` is what the table's columns tell together.
    pub fn decimal(&self, table: [bool; 2], delimiter: Option<char>) -> Option<char> {
        if self.certain != [false; 2] {
            return only(self.certain);
        }
        let Some(mark) = only(self.doubtful.map(|count| count > 0)) else {
            return only(table).filter(|_| self.doubtful == [0; 2]);
        };
        let count = self.doubtful[0] + self.doubtful[1];
        let [short, hundreds, long] = self.whole;
        let all_round = self.round == count;
        // Whoever groups digits does so in every cell, so `1200` beside `1.250` speaks for a decimal mark. A limit
        // may be typed otherwise than the items, though.
        let may_group = long <= 1 || !self.has_doubtful_item;
        // Money hardly ever has three decimals; the price of fuel does, but then in every cell.
        if self.is_money && may_group && (self.is_no_fuel && only(table) != Some(mark) || all_round || hundreds > 0) {
            return Some(other(mark));
        }
        if table != [false; 2] {
            return only(table);
        }
        let is_usual = delimiter.is_some_and(|delimiter| (delimiter == ';') == (mark == ','));
        let among_hundreds = may_group && hundreds > 0 && hundreds >= short;
        let holds_nothing =
            !self.has_doubtful_item && self.least_whole.is_some_and(|least| least > self.greatest_doubtful);
        if holds_nothing || among_hundreds && (self.round > 0 || !is_usual) {
            Some(other(mark))
        } else if is_usual {
            (!among_hundreds || long > 0).then_some(mark)
        } else {
            (may_group && count >= 3 && (all_round || delimiter == Some(mark))).then_some(other(mark))
        }
    }
}
