//! Tells the formula of a total from that of an item. Nothing is calculated.

use crate::keywords::is_among;
use crate::table::sheet::column_of;

/// Files hold the English names, whatever the language of the program that wrote them.
const SUMMARIES: &[&str] = &[
    "sum",
    "subtotal",
    "aggregate",
    "sumif",
    "sumifs",
    "sumproduct",
    "average",
    "median",
    "min",
    "max",
    "count",
    "counta",
];

/// Longer than any formula of a total.
const MAX_LENGTH: usize = 1_000;

/// The row and column of a reference such as `$C$7`, or `.C7` in ods, counted from 0.
fn reference(word: &str) -> Option<(usize, usize)> {
    let word = word.trim_start_matches('.').replace('$', "");
    let (letters, digits) = word.split_at(word.find(|next: char| next.is_ascii_digit())?);
    Some((digits.parse::<usize>().ok()?.checked_sub(1)?, column_of(letters)?))
}

/// Whether the formula of the cell at this row and column sums up other rows of that column, as `SUM(C2:C9)` and
/// `C5+C9` do in column C. `C5*1.1`, `SUM(A7:B7)` and `B7/SUM(B2:B9)` are the formulas of items.
pub(super) fn is_summary(formula: &str, (row, column): (usize, usize)) -> bool {
    if formula.len() > MAX_LENGTH || !formula.contains(['(', '+']) || formula.contains('!') {
        return false;
    }
    let formula = formula.trim_start_matches("of:").trim_start_matches(['=', '+']);
    let words = formula.split(|next: char| !next.is_alphanumeric() && !matches!(next, '$' | '.'));
    let cells: Vec<(usize, usize)> = words.filter_map(reference).collect();
    let own = cells.iter().filter(|cell| cell.1 == column).count();
    if cells.iter().any(|cell| cell.0 == row) {
        return false;
    }
    match formula.split_once('(') {
        // The totals row of an Excel table names its column, as in `SUBTOTAL(109,Plan[Cost])`.
        Some((function, rest)) if cells.is_empty() => {
            is_among(function, &["subtotal", "sum"]) && rest.ends_with("])") && !rest.contains(['@', '#', '.'])
        }
        Some((function, _)) => is_among(function, SUMMARIES) && own >= 2,
        None => {
            own >= 2
                && formula
                    .split('+')
                    .all(|term| reference(term.trim_matches([' ', '[', ']'])).is_some_and(|it| it.1 == column))
        }
    }
}

#[test]
fn only_a_formula_over_its_own_column_is_a_summary() {
    let in_c9 = |formula| is_summary(formula, (8, 2));
    for formula in
        ["SUM(C2:C8)", "of:=SUM([.C2:.C8])", "C4+$C$8", "SUBTOTAL(109,Plan[Cost])", "SUMPRODUCT(E2:E8,C2:C8)"]
    {
        assert!(in_c9(formula), "{formula}");
    }
    for formula in ["SUM(A9:B9)", "C8+1", "B9/SUM(C2:C8)", "SUM(Q1!C2:C8)", "SUM(of[@Cost])", "of:=SUM([$Q1.C2:.C8])"] {
        assert!(!in_c9(formula), "{formula}");
    }
}
