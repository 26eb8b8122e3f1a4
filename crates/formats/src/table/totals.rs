//! Tells totals from items by arithmetic: a total is the sum of a run of the items next to it.
//!
//! An item may be such a sum by chance, as 30 is after 10 and 20. So each match gets a *weight*, roughly the odds against
//! that chance: the product over the columns of the sum in units of the column's step, raised for a long run, for a row
//! that lacks cells which the items have, and for the last row. A heavy match is a total, a light one an item, and one
//! in between is refused. Floats do for this, since the spreadsheet added in floats too.

use crate::context::Context;
use crate::error::Result;

/// From this weight up a match is a total, and from this one up it is refused.
const TOTAL_WEIGHT: f64 = 1e4;
const DOUBT_WEIGHT: f64 = 300.0;
/// A run that begins at no boundary has many more chances to match, so it needs this weight for each row of the table.
const FREE_RUN_WEIGHT: f64 = 1e6;
/// The longest such run, and how many of the last boundaries are tried.
const FREE_RUN_ROWS: usize = 40;
const BOUNDARIES: usize = 16;
/// A row within this share of a sum may be a total that is out of date.
const STALE_SHARE: f64 = 0.15;

/// What a row's label or formula says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hint {
    None,
    /// `Total station` and `Total North`.
    Loose,
    Unlabelled,
    /// `Total` and `Subtotal North`.
    Worded,
    Formula,
    /// `Average` and `Max`.
    Statistic,
    /// The user has said that it is an item.
    Item,
}

pub(super) struct Row {
    pub hint: Hint,
    /// Whether it fills the columns of text that most rows fill; `None` if there are none.
    pub is_described: Option<bool>,
    /// Whether an empty row or a heading stands above it.
    pub begins_group: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Item,
    /// An item that is the sum of its neighbours by chance.
    Chance,
    Doubtful,
    Total,
    /// Called a total, but no sum of its neighbours.
    Unmatched,
    Statistic,
}

/// The numbers of the rows, each with half its last place. An empty cell is `None`.
pub(super) struct Figures {
    pub cells: Vec<Option<(f64, f64)>>,
    pub width: usize,
    /// The first so many columns are those of the model. The others only add evidence.
    pub used: usize,
}

impl Figures {
    fn row(&self, row: usize) -> &[Option<(f64, f64)>] {
        &self.cells[row * self.width..][..self.width]
    }

    /// The largest number, down to a millionth, of which all in a column are multiples.
    fn step(&self, column: usize) -> f64 {
        let mut step = 0u128;
        for (number, _) in self.cells.iter().skip(column).step_by(self.width).flatten().take(1_000) {
            let mut other = (number.abs() * 1e6).round() as u128;
            while other != 0 {
                (step, other) = (other, step % other);
            }
        }
        step.max(1) as f64 / 1e6
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Grade {
    Light,
    Doubtful,
    Total,
}

/// A row that matches a run of the items before it, from the item at `start` to the one before `end`.
#[derive(Clone, Copy)]
struct Match {
    row: usize,
    start: usize,
    end: usize,
    grade: Grade,
    weight: f64,
    is_exact: bool,
    looks_like_item: bool,
    /// Whether its run begins at no boundary.
    is_free: bool,
}

/// The sums of a column over the first items.
#[derive(Clone, Copy, Default)]
struct Prefix {
    sum: f64,
    size: f64,
    nonzero: usize,
}

struct Search<'f> {
    rows: &'f [Row],
    figures: &'f Figures,
    steps: Vec<f64>,
    verdicts: Vec<Verdict>,
    context: &'f Context<'f>,
}

impl Search<'_> {
    /// Compares a row with the items from `start` to the end of `prefixes`.
    fn compare(&self, row: usize, prefixes: &[Prefix], start: usize, is_last: bool) -> Option<Match> {
        let (width, Row { hint, is_described, .. }) = (self.figures.width, &self.rows[row]);
        let end = prefixes.len() / width - 1;
        let is_labelled = matches!(hint, Hint::Loose | Hint::Unlabelled | Hint::Worded | Hint::Formula);
        let (mut weight, mut terms, mut is_exact) = (1.0, 0, true);
        let (mut columns, mut hits, mut misses, mut far, mut blanks, mut previous) = (0, 0, 0, 0, 0, f64::NAN);
        // In 1, 2, 4, 8, 16 every number is about the sum of those before it, and none is a total. But a column may double
        // by chance, which shows when the row is also the sum of one that does not.
        let span = |column: usize, back: usize| {
            let (from, to) = (prefixes[start * width + column], prefixes[(end - back) * width + column]);
            (to.sum - from.sum, to.nonzero - from.nonzero)
        };
        let doubles = |column: usize| {
            let sum = |back: usize| span(column, back).0;
            span(column, 0).1 >= 4
                && (0..2).all(|back| (sum(back) - 2.0 * sum(back + 1)).abs() <= 0.15 * sum(back).abs())
        };
        let is_borne_out = self.figures.row(row).iter().enumerate().any(|(column, cell)| {
            let (sum, nonzero) = span(column, 0);
            nonzero >= 4 && cell.is_some_and(|(number, _)| (number - sum).abs() <= 1e-9 * sum.abs()) && !doubles(column)
        });
        for (column, cell) in self.figures.row(row).iter().enumerate() {
            let (from, to) = (prefixes[start * width + column], prefixes[end * width + column]);
            let (sum, nonzero, is_used) = (to.sum - from.sum, to.nonzero - from.nonzero, column < self.figures.used);
            let Some((number, half)) = *cell else {
                blanks += usize::from(is_used && nonzero == end - start);
                continue;
            };
            let is_series = !is_labelled && doubles(column) && !is_borne_out;
            let (error, noise) = ((number - sum).abs(), 1e-12 * to.size);
            // A file holds the cells as they are shown, so each may be rounded.
            let rounding =
                if is_labelled || nonzero >= 3 { (half * (nonzero + 1) as f64).min(0.01 * sum.abs()) } else { 0.0 };
            if !is_series && error <= noise + rounding && (is_labelled || noise < self.steps[column] || nonzero >= 3) {
                hits += usize::from(is_used && nonzero > 0);
                // Two columns of the same numbers are one piece of evidence.
                if nonzero >= 2 && sum != previous {
                    let grain =
                        if error <= noise { self.steps[column] } else { self.steps[column].max(2.0 * rounding) };
                    (weight, columns, previous) = (weight * (sum.abs() / grain).max(1.0), columns + 1, sum);
                    // A sum whose terms cancel is no larger than an item, however long its run is.
                    terms = terms.max(if 2.0 * sum.abs() >= to.size - from.size { nonzero } else { nonzero.min(3) });
                }
                is_exact &= error <= noise;
            } else if is_used {
                misses += 1;
                far += usize::from(
                    is_series || error > STALE_SHARE * sum.abs() || sum.abs() < 0.9 * (to.size - from.size),
                );
            }
        }
        let (length, is_whole) = (end - start, is_last && start == 0);
        let is_incomplete = blanks > 0 || *is_described == Some(false);
        let is_hit_exactly = is_exact;
        let (is_exact, looks_like_item) = (is_exact && misses == 0, !is_labelled && !is_incomplete);
        let found =
            |grade, weight| Some(Match { row, start, end, grade, weight, is_exact, looks_like_item, is_free: false });
        weight *= [1.0, 1.0, 1.0, 10.0, 100.0, 1e4][terms.min(5)];
        if misses > 0 || hits == 0 {
            let is_partly = hits > 0 && (is_labelled || is_hit_exactly) && terms >= 3 && weight >= TOTAL_WEIGHT;
            let is_stale = misses > 0 && far == 0;
            return match hint {
                Hint::Loose if is_partly && !is_last => found(Grade::Doubtful, 1.0),
                _ if is_labelled && is_partly => found(Grade::Total, weight),
                Hint::Loose if is_stale && length >= 3 => found(Grade::Doubtful, 1.0),
                Hint::None if is_whole && (is_partly || is_stale && length * (hits + misses) >= 8 && length >= 4) => {
                    found(Grade::Doubtful, 1.0)
                }
                _ => None,
            };
        }
        if is_labelled {
            return if *hint == Hint::Loose && length == 1 {
                found(Grade::Light, 100.0)
            } else {
                found(Grade::Total, weight)
            };
        }
        weight *= if is_incomplete { 100.0 } else { 1.0 } * if is_whole { 10.0 } else { 1.0 };
        // One column alone matches too easily to overrule a row that looks like any item.
        let is_backed = is_incomplete || columns >= 2 || is_whole && is_described.is_none();
        match weight {
            _ if terms < 2 => found(Grade::Light, 1.0).filter(|_| length == 1),
            TOTAL_WEIGHT.. if is_backed && (terms >= 3 || is_incomplete) => found(Grade::Total, weight),
            DOUBT_WEIGHT.. if is_backed || is_whole || is_exact && is_described.is_none() => {
                found(Grade::Doubtful, weight)
            }
            _ => found(Grade::Light, weight),
        }
    }

    /// The matches in this order of the rows, and the sums of the items. Matches from grade `least` up are taken as totals.
    fn scan(&self, order: &[usize], least: Grade) -> Result<(Vec<Match>, Vec<Prefix>)> {
        let width = self.figures.width;
        let (mut prefixes, mut boundaries, mut matches) = (vec![Prefix::default(); width], vec![0], Vec::new());
        let is_open = |row: usize| !matches!(self.verdicts[row], Verdict::Total | Verdict::Statistic);
        let last = order.iter().rposition(|&row| is_open(row));
        for (at, &row) in order.iter().enumerate() {
            self.context.tick()?;
            let (end, hint) = (prefixes.len() / width - 1, self.rows[row].hint);
            if at > 0 && self.rows[row.max(order[at - 1])].begins_group && boundaries.last() != Some(&end) {
                boundaries.push(end);
            }
            let starts =
                boundaries.iter().rev().take(BOUNDARIES).chain(boundaries.first()).filter(|&&start| start < end);
            let found = starts.filter_map(|&start| self.compare(row, &prefixes, start, Some(at) == last));
            let best = found.reduce(|a, b| if (b.grade, b.is_exact) > (a.grade, a.is_exact) { b } else { a });
            let best = best.filter(|it| it.grade == Grade::Total).or_else(|| self.free_run(row, &prefixes)).or(best);
            let best = best.filter(|_| hint != Hint::Item && self.verdicts[row] != Verdict::Statistic);
            matches.extend(best);
            let is_total = best.is_some_and(|it| it.grade == Grade::Total || it.grade >= least && it.is_exact);
            if is_total || !is_open(row) || matches!(hint, Hint::Worded | Hint::Formula) {
                boundaries.extend((boundaries.last() != Some(&end)).then_some(end));
                continue;
            }
            for (column, cell) in self.figures.row(row).iter().enumerate() {
                let (Prefix { sum, size, nonzero }, number) =
                    (prefixes[end * width + column], cell.map_or(0.0, |it| it.0));
                prefixes.push(Prefix {
                    sum: sum + number,
                    size: size + number.abs(),
                    nonzero: nonzero + usize::from(number != 0.0),
                });
            }
        }
        Ok((matches, prefixes))
    }

    /// A total of the last few items, where nothing marks the first of them.
    fn free_run(&self, row: usize, prefixes: &[Prefix]) -> Option<Match> {
        let width = self.figures.width;
        let end = prefixes.len() / width - 1;
        let (column, (number, _)) = self.figures.row(row).iter().enumerate().find_map(|it| Some((it.0, (*it.1)?)))?;
        let to = prefixes[end * width + column];
        let missing = |start: &usize| number - (to.sum - prefixes[start * width + column].sum);
        let starts =
            (0..end.saturating_sub(1)).rev().take(FREE_RUN_ROWS).take_while(|start| missing(start) >= -1e-12 * to.size);
        let is_enough = |it: &Match| match self.rows[row].hint {
            Hint::None => it.weight >= FREE_RUN_WEIGHT * self.rows.len() as f64,
            Hint::Loose => it.weight >= TOTAL_WEIGHT,
            _ => true,
        };
        let hits = starts.filter(|start| missing(start) <= 1e-12 * to.size);
        hits.filter_map(|start| self.compare(row, prefixes, start, false))
            .find(|it| it.grade == Grade::Total && it.is_exact && is_enough(it))
            .map(|it| Match { is_free: true, ..it })
    }

    /// Explains the whole table, if in this order every item is in a group that ends in its subtotal. Then even light
    /// matches weigh much together. `grand` is a row before all these that must be the sum of all the items.
    fn partition(&self, order: &[usize], grand: Option<usize>) -> Result<Option<(Vec<Match>, f64)>> {
        let (mut matches, prefixes) = self.scan(order, Grade::Light)?;
        matches.retain(|it| it.is_exact || it.grade == Grade::Total);
        let covered = matches.iter().fold(0, |covered, it| if it.start <= covered { it.end } else { covered });
        let is_whole = matches.len() >= 2 && covered + 1 == prefixes.len() / self.figures.width;
        let total = grand.map(|row| {
            self.compare(row, &prefixes, 0, true).filter(|it| it.is_exact && self.rows[row].hint != Hint::Item)
        });
        matches.extend(total.flatten());
        let weight = matches.iter().map(|it| it.weight).product();
        Ok((is_whole && total.is_none_or(|total| total.is_some()) && weight >= DOUBT_WEIGHT)
            .then_some((matches, weight)))
    }

    /// Judges the rows by the items before them in this order. It tells whether it found a new total.
    fn pass(&mut self, order: &[usize], is_forward: bool) -> Result<bool> {
        let (mut matches, _) = self.scan(order, Grade::Total)?;
        // A total vouches for the items that it adds up.
        let mut vouched = Vec::<(usize, usize)>::new();
        for total in matches.iter().filter(|it| it.grade == Grade::Total && !it.is_free) {
            let start = vouched
                .iter()
                .rev()
                .take_while(|it| it.1 >= total.start)
                .fold(total.start, |start, it| start.min(it.0));
            vouched.truncate(vouched.partition_point(|it| it.1 < total.start));
            vouched.push((start, total.end));
        }
        let is_vouched =
            |item: usize| vouched.get(vouched.partition_point(|it| it.1 <= item)).is_some_and(|it| it.0 <= item);
        matches.retain(|it| it.grade == Grade::Total || !is_vouched(it.end));
        // Subtotals come in sets. One on its own, in the midst of rows that look like it, is likelier an item.
        let has_others = self.verdicts.iter().any(|verdict| matches!(verdict, Verdict::Total | Verdict::Unmatched));
        let totals = matches.iter().filter(|it| it.grade == Grade::Total).count();
        for found in matches.iter_mut().filter(|it| !has_others && totals == usize::from(it.grade == Grade::Total)) {
            let (above, below) =
                (found.row.checked_sub(1).map(|_| &self.rows[found.row]), self.rows.get(found.row + 1));
            let is_near_end =
                found.grade == Grade::Total && [1, self.rows.len().saturating_sub(2)].contains(&found.row);
            if found.looks_like_item
                && !is_near_end
                && [above, below].iter().all(|row| row.is_some_and(|row| !row.begins_group))
            {
                found.grade = if found.grade == Grade::Total {
                    Grade::Doubtful
                } else if found.end - found.start <= 2 {
                    Grade::Light
                } else {
                    found.grade
                };
            }
        }
        // And where a table has subtotals that only arithmetic tells, a light match may well be one more.
        let has_unworded = matches.iter().any(|it| it.grade == Grade::Total && self.rows[it.row].hint == Hint::None);
        for found in matches.iter_mut().filter(|it| has_unworded && it.grade == Grade::Light) {
            found.grade = Grade::Doubtful;
        }
        let mut is_new = false;
        for Match { row, start, end, grade, .. } in matches {
            let verdict = &mut self.verdicts[row];
            is_new |= grade == Grade::Total && *verdict != Verdict::Total;
            // Totals above their items are rare, so a lesser match counts only for the first row.
            let counts = is_forward || totals > 0 || row == 0 && end - start >= 3;
            *verdict = match (grade, *verdict) {
                (Grade::Total, _) => Verdict::Total,
                (Grade::Doubtful, Verdict::Item | Verdict::Chance) if counts => Verdict::Doubtful,
                (Grade::Light, Verdict::Item) if counts && end - start > 1 => Verdict::Chance,
                (_, verdict) => verdict,
            };
        }
        Ok(is_new)
    }

    /// Marks the last rows that are the mean, median, count, least or greatest of the items above them.
    fn find_statistics(&mut self) {
        const LAST_ROWS: usize = 6;
        for row in self.rows.len().saturating_sub(LAST_ROWS)..self.rows.len() {
            let is_item = |&other: &usize| matches!(self.verdicts[other], Verdict::Item | Verdict::Chance);
            let items: Vec<usize> = (0..row).filter(is_item).collect();
            let hint = self.rows[row].hint;
            if items.len() < 3 || !is_item(&row) || hint == Hint::Item {
                continue;
            }
            let (mut fits, mut weight) = ([true; 5], 1.0);
            for (column, cell) in self.figures.row(row).iter().enumerate().take(self.figures.used) {
                let Some((number, half)) = *cell else { continue };
                let mut sorted: Vec<f64> =
                    items.iter().filter_map(|&item| Some(self.figures.row(item)[column]?.0)).collect();
                sorted.sort_by(f64::total_cmp);
                let (count, Some(&least), Some(&most)) = (sorted.len(), sorted.first(), sorted.last()) else {
                    continue;
                };
                let (mean, median) =
                    (sorted.iter().sum::<f64>() / count as f64, (sorted[count / 2] + sorted[(count - 1) / 2]) / 2.0);
                for (fits, statistic) in fits.iter_mut().zip([mean, median, count as f64, least, most]) {
                    *fits &= (number - statistic).abs() <= half + 1e-12 * statistic.abs();
                }
                weight *= ((most - least) / self.steps[column].max(2.0 * half)).max(1.0);
            }
            let follows_total =
                matches!(self.verdicts[row - 1], Verdict::Total | Verdict::Unmatched | Verdict::Statistic);
            if hint == Hint::Statistic && (fits.contains(&true) || follows_total)
                || follows_total && fits[0] && weight > 10.0
            {
                self.verdicts[row] = Verdict::Statistic;
            } else if fits[0]
                && weight >= 10.0 * TOTAL_WEIGHT
                && row + 2 >= self.rows.len()
                && self.rows[row].is_described != Some(true)
            {
                self.verdicts[row] = Verdict::Doubtful;
            }
        }
    }
}

pub(super) fn judge(rows: &[Row], figures: &Figures, context: &Context) -> Result<Vec<Verdict>> {
    let first = |row: &Row| match row.hint {
        Hint::Formula => Verdict::Total,
        Hint::Worded => Verdict::Unmatched,
        _ => Verdict::Item,
    };
    let (verdicts, steps) =
        (rows.iter().map(first).collect(), (0..figures.width).map(|column| figures.step(column)).collect());
    let mut search = Search { rows, figures, steps, verdicts, context };
    if figures.used == 0 {
        return Ok(search.verdicts);
    }
    let (forward, backward): (Vec<usize>, Vec<usize>) = ((0..rows.len()).collect(), (0..rows.len()).rev().collect());
    let mut best = None::<(Vec<Match>, f64)>;
    for order in [&forward, &backward].into_iter().filter(|order| order.len() >= 4) {
        for found in
            [search.partition(order, None)?, search.partition(&order[1..], Some(order[0]))?].into_iter().flatten()
        {
            if best.as_ref().is_none_or(|best| found.0.len() > best.0.len()) {
                best = Some(found);
            }
        }
    }
    if let Some((matches, weight)) = best {
        for found in matches {
            let is_total = weight >= TOTAL_WEIGHT || found.grade == Grade::Total;
            search.verdicts[found.row] = if is_total { Verdict::Total } else { Verdict::Doubtful };
        }
    } else if search.pass(&forward, true).and_then(|_| search.pass(&backward, false))? {
        let lesser =
            search.verdicts.iter_mut().filter(|verdict| matches!(verdict, Verdict::Doubtful | Verdict::Chance));
        lesser.for_each(|verdict| *verdict = Verdict::Item);
        search.pass(&forward, true)?;
    }
    search.find_statistics();
    Ok(search.verdicts)
}
