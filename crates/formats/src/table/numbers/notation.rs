//! The numbers of one column: one decimal mark, and one unit.

use psa_model::Number;

use super::units::{self, Family};
use super::{Numeral, Style};
use crate::error::{Error, ErrorKind, excerpt};
use crate::number;
use crate::table::sheet::{Cell, Kind, Sheet};

/// Why a cell is no number of its column. The caller adds the place.
pub(in crate::table) type Misread = (ErrorKind, String);

#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::table) struct Notation {
    /// The column, as messages name it.
    title: String,
    /// `None` if nothing settles it. Then a cell with two readings is refused.
    decimal: Option<char>,
    /// The units that the heading names.
    headed: Vec<String>,
    /// The unit of the items so far, with the first cell that shows it.
    unit: Option<(String, String)>,
    /// The first item that is text with a bare number other than 0.
    bare: Option<String>,
    /// The first cell with two readings, and the one that was taken.
    pub settled: Option<(String, Number)>,
    has_items: bool,
    has_written_unit: bool,
    pub style: Style,
}

fn invalid<T>(message: String) -> Result<T, Misread> {
    Err((ErrorKind::Invalid, message))
}

fn misread(error: Error) -> Misread {
    (error.kind(), error.message().into())
}

/// `$3m` is money on another scale, although `3m` is a length.
fn is_scaled(unit: &str) -> bool {
    unit.split(' ').any(|word| units::family(word) == Some(Family::Scale))
        || unit.contains(' ') && unit.split(' ').any(|word| units::family(word) == Some(Family::Currency))
}

impl Notation {
    pub fn new(title: String, heading: &str, decimal: Option<char>) -> Notation {
        let (headed, style) =
            (units::in_heading(heading), Style { has_decimal_comma: decimal == Some(','), ..Style::default() });
        let (unit, bare, settled) = Default::default();
        Notation { title, decimal, headed, unit, bare, settled, has_items: false, has_written_unit: false, style }
    }

    fn decimal_of(&self, numeral: &Numeral) -> Option<char> {
        match numeral.doubtful_mark() {
            Some(_) => self.decimal,
            None => self.decimal.into_iter().chain(['.', ',']).find(|&mark| numeral.reads_with(mark)),
        }
    }

    /// A cell's number as a float and half its last place, to look for totals with. Its unit is not checked.
    pub fn estimate(&self, cell: Cell) -> Option<(f64, f64)> {
        if cell.kind == Kind::Number {
            return Some((cell.text.parse().ok()?, 0.0));
        }
        let numeral = Numeral::split(cell.text).filter(|_| cell.may_be_number())?;
        let decimal = self.decimal_of(&numeral).unwrap_or('.');
        let places = numeral.parts(decimal).1.map_or(0, str::len);
        Some((numeral.plain(decimal).parse().ok()?, 0.5 * 0.1f64.powi(places as i32)))
    }

    /// A cell's number, with its unit unchecked.
    pub fn number(&self, cell: Cell) -> Result<Number, Misread> {
        if let (true, Ok(small)) = (cell.kind != Kind::Uncalculated, cell.text.parse::<i64>()) {
            return Ok(Number::from(small));
        }
        let title = &self.title;
        let numeral = match (cell.kind, Numeral::split(cell.text)) {
            (Kind::Number, _) => return number::parse(cell.text, 0, "a number").map(Number::exact).map_err(misread),
            (Kind::Uncalculated, _) => {
                let advice = "open the workbook in a spreadsheet, recalculate it and save it";
                return invalid(format!("the formula in column {title} has no cached value; {advice}"));
            }
            (Kind::Empty, _) => return invalid(format!("expected a number in column {title}, found an empty cell")),
            (Kind::Date, _) => {
                return invalid(format!("expected a number in column {title}, found the date {}", cell.text));
            }
            _ if cell.is_dash() => return Ok(Number::ZERO),
            (_, Some(numeral)) => numeral,
            (_, None) => return invalid(format!("expected a number in column {title}, found {}", excerpt(cell.text))),
        };
        let Some(decimal) = self.decimal_of(&numeral) else {
            let (cell, point, comma) = (excerpt(cell.text), numeral.plain('.'), numeral.plain(','));
            let advice = "name the decimal mark with --decimal point or --decimal comma";
            return invalid(format!("{cell} in column {title} may mean {point} or {comma}; {advice}"));
        };
        let number = number::parse(&numeral.plain(decimal), 0, "a number").map_err(misread)?;
        Ok(if numeral.is_percent() { number / Number::from(100) } else { number }.exact())
    }

    fn mixed<T>(&self, first: &str, second: &str) -> Result<T, Misread> {
        let (title, advice) = (&self.title, "nothing is converted, so write them all in one");
        invalid(format!("column {title} mixes currencies or units, as in {first} and {}; {advice}", excerpt(second)))
    }

    /// Whether the heading names this unit; `None` if it names none of its family.
    fn is_headed(&self, unit: &str) -> Option<bool> {
        // `$` may be the dollar or peso that the heading names by its code.
        let is_dollar = |code: &str| unit == "$" && code.len() == 3 && code.ends_with(['D', 'P', 'N', 'S']);
        let is_alike = |headed: &&String| units::family(headed) == units::family(unit);
        let mut alike = self.headed.iter().filter(is_alike).peekable();
        alike.peek().is_some().then(|| alike.any(|headed| units::agree(headed, unit) || is_dollar(headed)))
    }

    pub fn style_of(&self, cell: Cell, sheet: &Sheet) -> Option<Style> {
        if cell.kind == Kind::Number {
            return Some(sheet.styles[usize::from(cell.style)].clone());
        }
        Numeral::split(cell.text).and_then(|numeral| Some(Style::of(&numeral, self.decimal_of(&numeral)?)))
    }

    fn record_reading(&mut self, cell: Cell, number: &Number) {
        let is_doubtful = || Numeral::split(cell.text).is_some_and(|numeral| numeral.doubtful_mark().is_some());
        if self.settled.is_none() && cell.kind != Kind::Number && is_doubtful() {
            self.settled = Some((cell.text.into(), number.clone()));
        }
    }

    /// An item's number. Its unit must be that of the items before it.
    pub fn item(&mut self, cell: Cell, sheet: &Sheet) -> Result<Number, Misread> {
        let number = self.number(cell)?;
        let Some(style) = self.style_of(cell, sheet).filter(|_| !number.is_zero()) else { return Ok(number) };
        self.record_reading(cell, &number);
        let (unit, is_typed) = (style.unit(), cell.kind == Kind::Number);
        let shown = || if is_typed { style.show(&number) } else { cell.text.into() };
        match &self.unit {
            _ if unit.is_empty() && !is_typed => _ = self.bare.get_or_insert_with(shown),
            _ if unit.is_empty() => {}
            Some((first, example)) if !units::agree(first, &unit) => return self.mixed(&excerpt(example), &shown()),
            Some(_) => {}
            None => {
                self.unit = Some((unit.clone(), shown()));
                self.style = Style { group: self.style.group, decimals: self.style.decimals, ..style.clone() };
            }
        }
        self.has_written_unit |= !unit.is_empty() && !is_typed;
        // A workbook's bare number is on the scale of its formatted ones, but not always on that of text with a unit.
        if unit.is_empty() && is_typed && self.bare.is_none() && (self.unit.is_none() || self.has_written_unit) {
            self.bare = Some(shown());
        }
        if let (Some((unit, example)), Some(bare), true) = (&self.unit, &self.bare, self.has_written_unit || !is_typed)
        {
            let is_plain_money = units::family(unit) == Some(Family::Currency);
            if unit == "%" || !self.is_headed(unit).unwrap_or(is_plain_money) {
                return self.mixed(&excerpt(example), bare);
            }
        }
        self.style.group = self.style.group.or(style.group);
        self.style.has_decimal_comma |= style.has_decimal_comma;
        self.style.decimals = if self.has_items { self.style.decimals.min(style.decimals) } else { style.decimals };
        self.has_items = true;
        Ok(number)
    }

    /// A limit's number, on the scale of the items, whose sizes lie between `least` and their sum, `most`.
    pub fn limit(&mut self, cell: Cell, sheet: &Sheet, [least, most]: [f64; 2]) -> Result<Number, Misread> {
        let number = self.number(cell)?;
        let Some(style) = self.style_of(cell, sheet).filter(|_| !number.is_zero()) else { return Ok(number) };
        self.record_reading(cell, &number);
        let (unit, size) = (style.unit(), number.to_f64().abs());
        let shown = if cell.kind == Kind::Number { style.show(&number) } else { cell.text.into() };
        let unlike = |items: &str| {
            let (limit, title) = (excerpt(&shown), &self.title);
            invalid(format!(
                "the limit {limit} is not in the unit of column {title}, {items}; write it as the cells are"
            ))
        };
        match &self.unit {
            Some((items, example)) => {
                // A bare limit on percentages is a share, as 0.8 is, unless the items cannot come near it.
                let fits = match items.as_str() {
                    _ if !unit.is_empty() => units::agree(items, &unit),
                    "%" => size <= most.max(1.0),
                    _ => !is_scaled(items) || size <= most,
                };
                if fits { Ok(number) } else { unlike(&format!("which has {}", excerpt(example))) }
            }
            None if unit.is_empty() => Ok(number),
            None if unit == "%" && self.is_headed(&unit) == Some(true) && most > 20.0 * size => {
                Ok((number * Number::from(100)).exact())
            }
            None => {
                let is_in_reach = (least..=most.max(1.0)).contains(&size);
                let is_plausible = units::family(&unit) == Some(Family::Currency) || size >= least;
                match self.is_headed(&unit) {
                    _ if unit == "%" && !is_in_reach => unlike("whose cells have no `%`"),
                    Some(true) => Ok(number),
                    None if is_plausible && (unit == "%" || !is_scaled(&unit)) => Ok(number),
                    Some(false) => unlike("whose heading names another"),
                    None => unlike("whose cells show none"),
                }
            }
        }
    }

    /// A limit from a flag. It has the column's marks where the column shows them, and else those of model files.
    pub fn flag(&self, text: &str, sheet: &Sheet, sizes: [f64; 2]) -> Result<Number, Misread> {
        let mark = Numeral::split(text).and_then(|numeral| numeral.doubtful_mark());
        let decimal = match self.decimal {
            Some(',') if mark == Some('.') && self.style.group != Some('.') => None,
            decimal => decimal.or(Some('.')),
        };
        Notation { decimal, ..self.clone() }.limit(Cell::of_text(text), sheet, sizes)
    }
}
