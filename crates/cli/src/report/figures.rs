//! Numbers and times as people read them.

use std::time::Duration;

use psa_pilp::Number;

use super::Detail;

/// A fraction longer than this, as the optimum of an LP often is, tells a reader less than ten digits do.
const LONGEST_FRACTION: usize = 24;
/// A brief list names this many, which leaves room on its line for other words.
const LISTED_ITEMS: usize = 4;

/// The exact value or, in brief, `~` and ten digits of a long fraction. An integer is never rounded.
pub fn value(number: &Number, detail: Detail) -> String {
    let exact = number.to_string();
    if detail == Detail::Full || number.is_integer() || exact.len() <= LONGEST_FRACTION {
        return exact;
    }
    decimal(number).map_or(exact, |digits| format!("~{digits}"))
}

/// Ten significant digits, if the number is within the range of floats.
pub fn decimal(number: &Number) -> Option<String> {
    let float = number.to_f64();
    float.is_normal().then(|| significant(float, 10))
}

/// The value rounded to so many significant digits.
pub fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

fn significant(value: f64, digits: usize) -> String {
    let rounded = round(value, digits);
    if rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// A percentage to three digits.
pub fn percent(value: f64) -> String {
    significant(value, 3) + "%"
}

/// `|bound - objective| / |objective|` as a percentage, where that is defined.
pub fn gap(objective: &Number, bound: &Number) -> Option<String> {
    (!objective.is_zero()).then(|| percent(100.0 * ((bound - objective) / objective).abs().to_f64()))
}

/// `a, b, c`, and in brief `a, b, c, d and 7 more`.
pub fn list(mut items: impl Iterator<Item = String>, detail: Detail) -> String {
    let most = if detail == Detail::Full { usize::MAX } else { LISTED_ITEMS };
    let named = Vec::from_iter(items.by_ref().take(most)).join(", ");
    match items.count() {
        0 => named,
        more => format!("{named} and {more} more"),
    }
}

pub fn time(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() {
        seconds if seconds < 1.0 => significant(1e3 * seconds, 3) + " ms",
        seconds if seconds < 100.0 => significant(seconds, 3) + " s",
        seconds => format!("{seconds:.0} s"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_fractions_are_rounded_and_they_say_so() {
        let brief = |text: &str| value(&text.parse().unwrap(), Detail::Brief);
        assert_eq!(brief("7/3"), "7/3");
        assert_eq!(brief("123456789012345678901234567890"), "123456789012345678901234567890");
        assert_eq!(brief("-1000000000000000001/3000000000000000000"), "~-0.3333333333");
        assert_eq!(brief("1e-40"), "~1e-40");
        assert_eq!(brief("1e-400").len(), 402);
    }

    #[test]
    fn the_gap_is_relative_to_the_objective() {
        assert_eq!(gap(&Number::from(-200), &Number::from(-203)).as_deref(), Some("1.5%"));
        assert_eq!(gap(&Number::ZERO, &Number::ONE), None);
    }
}
