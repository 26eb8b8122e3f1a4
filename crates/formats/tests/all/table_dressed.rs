//! Random knapsacks in random locales, with titles and totals, give the plain model or a refusal, and never another.

use psa_formats::read;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::table_layouts::{asking, gist};

/// The decimal mark, the group mark, the delimiter, and what stands around an amount of money.
const LOCALES: [(&str, &str, &str, [&str; 2]); 7] = [
    (".", ",", ",", ["$", ""]),
    (".", ",", "\t", ["£", ""]),
    (",", ".", ";", ["", " €"]),
    (",", ".", ",", ["R$ ", ""]),
    (",", "\u{a0}", ";", ["", " zł"]),
    (".", "'", ";", ["CHF ", ""]),
    (".", ",", ";", ["", "円"]),
];
/// Some of each are in no list of words.
const VALUES: [&str; 5] = ["Value", "NPV (est.)", "Nutzen", "Faa'iido", "Thamani"];
const TOTALS: [&str; 7] = ["Total", "Summe", "合計", "", "Wadarta", "Jumla kuu", "Ընդամենը"];
const LIMITS: [&str; 5] = ["capacity", "Budget", "Available", "Max", "Limit"];
const NAMES: [&str; 6] = ["Roof", "Total station", "Budget laptop", "Sump pump", "Лебёдка", "3 tents, green"];
const TITLES: [&str; 4] = ["Plan 2027", "Draft; not for the board", "Exported\t2026-03-01", "Rows\t12"];

struct Column {
    heading: &'static str,
    /// In hundredths.
    numbers: Vec<i64>,
    is_money: bool,
    is_grouped: bool,
    has_cents: bool,
}

fn plain(hundredths: i64) -> String {
    crate::common::number(&format!("{hundredths}e-2")).to_string()
}

/// A table's text, and the gist of its model.
fn dress(rng: &mut ChaCha8Rng) -> (String, String) {
    let (decimal, group, delimiter, [before, after]) = *LOCALES.choose(rng).unwrap();
    let count = rng.random_range(4..16);
    let headings = [*VALUES.choose(rng).unwrap(), "Kosten", "Uzito", "Hours"];
    let columns: Vec<Column> = Vec::from_iter(headings.into_iter().take(rng.random_range(2..=4)).map(|heading| {
        let (step, most) =
            *[(100, 99), (100, 5_000), (5_000, 60), (1, 400_000), (10, 300), (100_000, 2_000)].choose(rng).unwrap();
        let numbers = (0..count).map(|_| step * rng.random_range(1..=most)).collect();
        // Bare numbers that are all like `1.250` are decimals in a comma file by the rule, as `1,250` is with semicolons.
        let (is_money, is_decimal_by_rule) = (rng.random(), matches!((group, delimiter), (".", ",") | (",", ";")));
        let is_grouped = rng.random::<bool>() && (is_money || !is_decimal_by_rule);
        Column { heading, numbers, is_money, is_grouped, has_cents: step < 100 }
    }));
    let show = |column: &Column, hundredths: i64| {
        let mut digits = (hundredths / 100).to_string();
        for at in (1..digits.len()).rev().skip(2).step_by(3).filter(|_| column.is_grouped) {
            digits.insert_str(at, group);
        }
        let cents = if column.has_cents { format!("{decimal}{:02}", hundredths % 100) } else { String::new() };
        if column.is_money { format!("{before}{digits}{cents}{after}") } else { digits + &cents }
    };
    let has_years = rng.random_bool(0.3);
    let line = |name: &str, year: &str, cell: &dyn Fn(usize, &Column) -> String| {
        let first = [name].into_iter().chain(has_years.then_some(year)).map(String::from);
        let cells = first.chain(columns.iter().enumerate().map(|(at, column)| cell(at, column)));
        cells
            .map(|cell| if cell.contains(delimiter) { format!("\"{cell}\"") } else { cell })
            .collect::<Vec<_>>()
            .join(delimiter)
    };
    let label = *TOTALS.choose(rng).unwrap();
    let sums = |items: std::ops::Range<usize>, label: &str| {
        line(label, "", &|_, column| show(column, column.numbers[items.clone()].iter().sum()))
    };

    let (has_subtotals, are_above) = (rng.random_bool(0.4), rng.random_bool(0.2));
    let (mut body, mut start) = (Vec::new(), 0);
    while start < count {
        let end = if has_subtotals { count.min(start + rng.random_range(2..6)) } else { count };
        let at = body.len();
        for item in start..end {
            let (name, year) =
                (format!("{} {item}", NAMES.choose(rng).unwrap()), rng.random_range(2025..2030).to_string());
            body.push(line(&name, &year, &|_, column| show(column, column.numbers[item])));
        }
        if has_subtotals {
            let label = if label.is_empty() { String::new() } else { format!("{label} {start}") };
            body.insert(if are_above { at } else { body.len() }, sums(start..end, &label));
        }
        body.extend(rng.random_bool(0.2).then(String::new));
        start = end;
    }
    if rng.random_bool(0.6) {
        body.insert(if rng.random_bool(0.2) { 0 } else { body.len() }, sums(0..count, label));
    }
    let limit = |column: &Column| column.numbers.iter().step_by(2).sum::<i64>();
    let limits = line(LIMITS.choose(rng).unwrap(), "", &|at, column| {
        if at == 0 { String::new() } else { show(column, limit(column)) }
    });
    body.insert(if rng.random_bool(0.2) { 0 } else { body.len() }, limits);

    let mut lines =
        Vec::from_iter(TITLES.iter().filter(|_| rng.random_bool(0.25)).map(|title| title.replace('\t', delimiter)));
    lines.extend(rng.random_bool(0.5).then(String::new));
    lines.push(line("Kipengee", "Mwaka", &|_, column| column.heading.into()));
    lines.extend(body);
    lines.extend(rng.random_bool(0.2).then(|| "\nSource: our own count".into()));
    let part = |(at, column): (usize, &Column)| {
        let numbers = column.numbers.iter().map(|&number| plain(number));
        numbers.chain((at > 0).then(|| format!("..{}", plain(limit(column))))).collect::<Vec<_>>().join(" ")
    };
    (lines.join("\n"), columns.iter().enumerate().map(part).collect::<Vec<_>>().join(" | "))
}

#[test]
fn a_dressed_knapsack_is_the_plain_one_or_is_refused() {
    const TABLES: u64 = 3_000;
    let (mut refused, mut misread) = (0, 0);
    for seed in 0..TABLES {
        let (text, expected) = dress(&mut ChaCha8Rng::seed_from_u64(seed));
        let found = gist(read(text.as_bytes(), &asking("")));
        if found.starts_with("refused") {
            refused += 1;
            println!("seed {seed}: {found}");
        } else if found != expected {
            misread += 1;
            println!("seed {seed} is misread:\n{text}\ngave {found}\nnot  {expected}\n");
        }
    }
    assert!(misread == 0 && refused <= TABLES / 50, "{misread} misread, {refused} refused");
}
