//! What each column of a table holds, which one has the names, and which one a flag means.

use foldhash::HashSet;

use super::Query;
use super::region::{Region, has_only_periods};
use super::sheet::{Cell, Kind, Record, Sheet, column_of, letters};
use super::words::{self, Class, Words, fold, is_named};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};

/// The rows that show whether a column's cells are distinct, or are years or serial numbers.
const SAMPLE_ROWS: usize = 500;

/// Numbers that name an item or a time, and measure nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Labelling {
    Serial,
    Calendar,
    /// Serial numbers by their pattern alone.
    CountingUp,
}

pub(super) struct Column<'s> {
    pub index: usize,
    /// Its letters.
    pub place: String,
    pub heading: &'s str,
    /// What stands below the heading, in a row of units.
    pub subheading: &'s str,
    pub words: Words,
    pub numbers: usize,
    pub texts: usize,
    /// Whether most rows fill it.
    pub is_dense: bool,
}

impl Column<'_> {
    pub fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.texts
    }

    /// As messages name it.
    pub fn title(&self) -> String {
        if self.heading.is_empty() { self.place.clone() } else { excerpt(self.heading) }
    }

    /// As a flag names it.
    pub fn argument(&self) -> String {
        let is_plain = !self.heading.is_empty() && self.heading.len() < 60 && !self.heading.contains(['"', '$', '`']);
        if is_plain {
            self.heading.split_whitespace().collect::<Vec<_>>().join(" ")
        } else {
            format!("column {}", letters(self.index))
        }
    }

    pub fn names_value(&self) -> bool {
        let is_other = self.words.has(Class::Cost) || self.words.ends_with(Class::Serial) || self.heading_is_date();
        self.words.has(Class::Value) && !is_other || self.words.are(&[Class::ValueAlone])
    }

    fn heading_is_date(&self) -> bool {
        self.words.ends_with(Class::Calendar) && self.words.besides(&[]).last().is_some_and(|last| last == "date")
    }
}

/// The column in `column C`.
pub(super) fn by_letters(name: &str) -> Option<usize> {
    name.split_once(' ').filter(|(word, _)| word.eq_ignore_ascii_case("column")).and_then(|it| column_of(it.1))
}

/// A table's header, rows and columns, before any has a role.
pub(super) struct Frame<'s> {
    pub sheet: &'s Sheet,
    pub header: Record<'s>,
    /// The row of units, or the header's second row.
    pub subheader: Option<Record<'s>>,
    /// The rows below those that have a cell in the table's columns.
    pub body: Vec<Record<'s>>,
    /// The position among the sheet's records at which the next table begins, or their count.
    pub end: usize,
    /// The columns that are not empty, from the left.
    pub columns: Vec<Column<'s>>,
    /// The columns of notes, which an empty column parts from the table.
    pub beside: Vec<usize>,
    /// The position of the names among the columns.
    pub name: Option<usize>,
}

/// A row right below the header that has no numbers but years, and either no name or only units.
fn subheader<'s>(sheet: &'s Sheet, region: &Region) -> Option<Record<'s>> {
    let (header, record) = (sheet.record(region.header), sheet.record(region.body.clone().next()?));
    let is_unit =
        |cell: Cell| cell.is_dash() || cell.text.starts_with(['(', '[']) || super::numbers::is_unit(cell.text);
    let is_numeric = |column: usize| region.numeric.binary_search(&column).is_ok();
    let lacks_name = header.cells().any(|(column, _)| !is_numeric(column) && record.cell(column).is_blank());
    let has_units = record.cells().any(|(column, cell)| is_numeric(column) && !cell.is_dash() && is_unit(cell));
    let is_spanned = record.cells().any(|(column, _)| header.cell(column).is_empty());
    let has_numbers = record.cells().any(|it| it.1.is_number());
    let fits = if has_numbers { lacks_name && is_spanned && has_only_periods(record) } else { lacks_name || has_units };
    let is_title = record.filled() == 1 && !record.cells().any(|it| is_numeric(it.0));
    (fits && !is_title).then_some(record)
}

impl<'s> Frame<'s> {
    pub fn new(sheet: &'s Sheet, region: &Region, query: &Query, context: &Context) -> Result<Frame<'s>> {
        let (header, subheader) = (sheet.record(region.header), subheader(sheet, region));
        let rows = region.body.start + usize::from(subheader.is_some())..region.body.end;
        let mut counts = vec![[0; 2]; sheet.width()];
        for record in sheet.walk(rows.clone(), context) {
            for (column, cell) in record?.cells().filter(|it| !it.1.is_dash()) {
                counts[column][usize::from(!cell.may_be_number())] += 1;
            }
        }
        let numbered = region.numeric.iter().filter(|&&column| !header.cell(column).is_empty());
        let most = numbered.map(|&column| counts[column][0]).max().unwrap_or(0);
        // A heading may stand in the row above or below, as that of a cell merged over both does.
        let above = region.header.checked_sub(1).map(|row| sheet.record(row));
        let above = above.filter(|above| !header.follows_gap() && above.filled() >= 2);
        let mut columns = Vec::new();
        for (index, &[numbers, texts]) in counts.iter().enumerate() {
            context.tick()?;
            let text = |record: Option<Record<'s>>| record.map(|it| it.cell(index)).filter(|it| !it.is_blank());
            let subheading = text(subheader).map_or("", |cell| cell.text);
            let inherited = text(above).filter(|_| numbers + texts > 0);
            let heading = text(Some(header)).or(text(subheader)).or(inherited).map_or("", |cell| cell.text);
            if !heading.is_empty() || numbers + texts > 0 {
                let (words, is_dense) = (Words::of(heading), 2 * (numbers + texts) > most);
                columns.push(Column {
                    index,
                    place: sheet.column_name(index),
                    heading,
                    subheading,
                    words,
                    numbers,
                    texts,
                    is_dense,
                });
            }
        }
        let beside = split_off_notes(&mut columns, query);
        let mut frame =
            Frame { sheet, header, subheader, body: Vec::new(), end: rows.end, columns, beside, name: None };
        for record in sheet.walk(rows, context) {
            let record = record?;
            if frame.cells(record).next().is_some() {
                frame.body.push(record);
            }
        }
        frame.name = frame.find_names(query, context)?;
        Ok(frame)
    }

    /// A row's filled cells within the table, each with the position of its column.
    pub fn cells(&self, record: Record<'s>) -> impl Iterator<Item = (usize, Cell<'s>)> + Clone {
        record.cells().filter_map(|(index, cell)| Some((self.position(index)?, cell)))
    }

    pub fn position(&self, index: usize) -> Option<usize> {
        self.columns.binary_search_by_key(&index, |column| column.index).ok()
    }

    pub fn cell(&self, record: Record<'s>, column: usize) -> Cell<'s> {
        record.cell(self.columns[column].index)
    }

    /// The row's name; or if it has none, its first words.
    pub fn label(&self, record: Record<'s>) -> &'s str {
        let name = self.name.map(|name| self.cell(record, name)).filter(|cell| !cell.is_empty());
        name.or_else(|| self.cells(record).map(|it| it.1).find(|cell| cell.kind == Kind::Text && cell.is_words()))
            .map_or("", |cell| cell.text)
    }

    /// Whether the row fills the columns of text that most rows fill, besides the names. `None` if there are none.
    pub fn is_described(&self, record: Record<'s>) -> Option<bool> {
        let is_text = |it: &(usize, &Column)| it.1.is_dense && !it.1.is_numeric() && Some(it.0) != self.name;
        let mut texts = self.columns.iter().take(64).enumerate().filter(is_text).peekable();
        texts.peek().is_some().then(|| texts.any(|it| !record.cell(it.1.index).is_empty()))
    }

    pub fn fault(&self, record: Record, column: usize, message: impl std::fmt::Display) -> Error {
        record.fault(self.columns[column].index, message)
    }

    fn sample(&self, column: usize) -> impl Iterator<Item = Cell<'s>> + Clone {
        self.body.iter().take(SAMPLE_ROWS).map(move |&record| self.cell(record, column)).filter(|cell| !cell.is_empty())
    }

    fn is_distinct(&self, column: usize) -> bool {
        let distinct: HashSet<&str> = self.sample(column).map(|cell| cell.text).collect();
        self.columns[column].is_dense && 5 * distinct.len() >= 4 * self.sample(column).count()
    }

    /// What the numbers of a column are, if they are no amounts: by its heading, or in any language by their pattern.
    pub fn labelling(&self, position: usize) -> Option<Labelling> {
        let column = &self.columns[position];
        let cells = self.sample(position).filter(|cell| cell.may_be_number());
        let whole: Vec<u64> = cells.clone().filter_map(|cell| cell.text.parse().ok()).collect();
        // A row of totals may add up anything.
        let mostly = |count: usize| count >= 3 && count + 1 + count / 10 >= cells.clone().count();
        let is_year = |year: u64| (1990..=2100).contains(&year);
        let is_date = |date: u64| {
            is_year(date / 10_000) && (1..=12).contains(&(date / 100 % 100)) && (1..=31).contains(&(date % 100))
        };
        let counts_up = whole.windows(2).filter(|pair| pair[0].checked_add(1) == Some(pair[1])).count();
        let is_padded =
            |cell: Cell| cell.text.len() > 1 && cell.text.starts_with('0') && cell.text.parse::<u64>().is_ok();
        let is_index = column.words.is_empty() && self.name.is_some_and(|name| position < name);
        let is_id = column.words.ends_with(Class::Serial) || column.words.besides(&[]).any(|word| word == "id");
        if column.names_value() {
            None
        } else if is_id || is_index || cells.clone().any(is_padded) {
            Some(Labelling::Serial)
        } else if column.words.are(&[Class::Calendar])
            || column.heading_is_date()
            || mostly(whole.iter().filter(|&&number| is_year(number) || is_date(number)).count())
        {
            Some(Labelling::Calendar)
        } else {
            mostly(counts_up + 1).then_some(Labelling::CountingUp)
        }
    }

    /// The column that has the word `capacity`, or else the first with distinct text, or else with distinct numbers.
    fn find_names(&self, query: &Query, context: &Context) -> Result<Option<usize>> {
        let mut marked = None;
        for &record in &self.body {
            context.tick()?;
            let is_capacity =
                |cell: Cell| crate::keywords::is_among(cell.text.trim_end_matches(':'), &["capacity", "capacities"]);
            marked = marked.or_else(|| self.cells(record).find(|it| is_capacity(it.1)).map(|it| it.0));
        }
        let headings = query.headings();
        let groups = query.per.iter().filter_map(|per| per.column.split(':').next());
        let headings: Vec<&str> = headings.into_iter().chain(groups).collect();
        let is_free = |&at: &usize| !headings.iter().any(|name| is_named(self.columns[at].heading, name));
        let free = || (0..self.columns.len().min(256)).filter(is_free);
        let texts = || free().filter(|&at| self.columns[at].is_dense && !self.columns[at].is_numeric());
        let merit = |&at: &usize| {
            let has_letters =
                self.sample(at).any(|cell| cell.kind != Kind::Date && cell.text.contains(char::is_alphabetic));
            (
                has_letters,
                self.columns[at].words.are(&[Class::Name]) || self.columns[at].words.ends_with(Class::Name),
                usize::MAX - at,
            )
        };
        let is_whole = |at: usize| self.sample(at).all(|cell| cell.is_words() || cell.text.parse::<u64>().is_ok());
        let is_key = |&at: &usize| {
            let leads = at == 0 && !self.columns[at].names_value();
            let is_labelled = || query.names_columns() || self.sample(at).any(Cell::is_words);
            self.is_distinct(at)
                && (self.labelling(at).is_some_and(|it| it != Labelling::Calendar)
                    || leads && is_whole(at) && is_labelled())
        };
        let is_headed = |at: usize| self.columns[at].words.are(&[Class::Name]) && self.sample(at).count() < 10;
        let distinct = texts().filter(|&at| self.is_distinct(at) || is_headed(at)).max_by_key(merit);
        let lettered = distinct.filter(|at| merit(at).0);
        let found = marked.filter(|&at| self.is_distinct(at)).or(lettered).or_else(|| free().find(is_key)).or(distinct);
        Ok(found.or_else(|| texts().max_by_key(merit)).or(marked))
    }

    /// The columns that a name may mean: by their letters, their heading, or that without its case and brackets.
    pub fn named(&self, name: &str) -> Vec<usize> {
        let having = |test: &dyn Fn(&Column) -> bool| -> Vec<usize> {
            (0..self.columns.len()).filter(|&at| test(&self.columns[at])).collect()
        };
        let tests: [&dyn Fn(&Column) -> bool; 5] = [
            &|column| column.heading == name,
            &|column| Some(column.index) == by_letters(name),
            &|column| is_named(column.heading, name) && fold(column.heading) == fold(name),
            &|column| is_named(column.heading, name),
            &|column| is_named(column.subheading, name),
        ];
        tests.into_iter().map(having).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// The one column that a flag names.
    pub fn find(&self, name: &str, flag: &str) -> Result<usize> {
        let cause = match self.named(name)[..] {
            [found] => return Ok(found),
            [first, second, ..] => {
                let [first, second] = [first, second].map(|at| letters(self.columns[at].index));
                format!(
                    "columns {first} and {second} are both headed {}; name one as in \"column {second}\"",
                    excerpt(name)
                )
            }
            [] => {
                let nearest = words::nearest(name, self.columns.iter().map(|column| column.heading));
                let nearest = nearest.map(|it| format!("; the nearest is {}", excerpt(it))).unwrap_or_default();
                format!("there is no column {}{nearest}", excerpt(name))
            }
        };
        Err(self.header.fault(None, format_args!("{flag}: {cause}")))
    }
}

/// Removes the groups of columns that an empty column parts from the table and that are mostly empty or lack headings.
fn split_off_notes(columns: &mut Vec<Column>, query: &Query) -> Vec<usize> {
    let headings = query.headings();
    let is_asked = |column: &Column| headings.iter().any(|name| is_named(column.heading, name));
    let belongs = |column: &Column| column.is_dense && !column.heading.is_empty() || is_asked(column);
    let groups = || columns.chunk_by(|a, b| a.index + 1 == b.index);
    let is_table = |group: &[Column]| {
        let is_headed = group.iter().all(|column| !column.heading.is_empty() || !column.is_numeric());
        let has_labels = group.iter().any(|column| column.texts > column.numbers);
        group.iter().any(belongs) && (is_headed || group.len() > 2) || is_headed && !has_labels
    };
    if !groups().any(is_table) {
        return Vec::new();
    }
    let beside: Vec<usize> = groups().filter(|group| !is_table(group)).flatten().map(|column| column.index).collect();
    columns.retain(|column| beside.binary_search(&column.index).is_err());
    beside
}
