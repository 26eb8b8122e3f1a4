//! Tells the knapsack layouts apart: by the numbers on the first line, then by how many follow.

use super::many_rows::{is_rule, label};
use super::numbers::Numbers;
use super::pisinger::setting;
use crate::Format;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};

/// The layout that two neighbouring lines of text announce.
pub(crate) fn headed_by(previous: &str, line: &str) -> Option<Format> {
    if is_rule(line) && label(previous).is_some() {
        return Some(Format::Sac94);
    }
    setting(previous, "n").and_then(|_| setting(line, "c")).map(|_| Format::Pisinger)
}

/// The layout of a file of bare numbers. A damaged file gets the likeliest, whose reader then finds the fault.
pub(crate) fn layout(text: &str, context: &Context) -> Result<Format> {
    let mut start = Numbers::new(text, context);
    while start.prose()?.is_some() {}
    let mut head = start.clone();
    let [a, b] = [(); 2].map(|()| size(&mut head).unwrap_or(u128::from(u64::MAX)));
    let mut body = start.clone();
    let first_line = body.take_words_of_line()?;
    if first_line == 3 {
        return Ok(Format::OrLibrarySingle);
    }
    // The second number is the first instance's item count, or the first item's id, which is 0 or 1.
    if first_line == 1 && b > 1 {
        return Ok(Format::OrLibrary);
    }
    let (mut total, mut lines, mut pairs) = (first_line as u128, 0, 0);
    while !body.at_end() && body.prose()?.is_none() {
        let words = body.take_words_of_line()?;
        (total, lines, pairs) = (total + words as u128, lines + 1, pairs + usize::from(words == 2));
    }
    // `m n` and `n m optimum` announce the same numbers in all, if the optimum closes the former.
    let dense = (a + 1).saturating_mul(b + 1).saturating_add(1);
    let sac94 = total == dense || total - 1 == dense;
    let fitting: &[(Format, bool)] = match first_line {
        1 => &[(Format::OrLibrary, b > 0 && orlib_fits(start.clone(), total)), (Format::Jooken, total == 3 * a + 2)],
        2 => &[(Format::Sac94, sac94), (Format::Kp, total == 2 + 2 * a || total == 2 + 3 * a)],
        _ => &[
            (Format::OrLibrary, orlib_fits(start.clone(), total)),
            (Format::OrLibrarySingle, total - 1 == dense),
            (Format::Sac94, sac94),
        ],
    };
    let fitting: Vec<_> = fitting.iter().filter(|(_, fits)| *fits).map(|(format, _)| *format).collect();
    let cause = match fitting[..] {
        [format] => return Ok(format),
        [] if first_line == 1 => return Ok(Format::Jooken),
        [] if first_line == 2 => return Ok(if 2 * pairs >= lines { Format::Kp } else { Format::Sac94 }),
        [] => "fit no knapsack layout; name one with --format to learn where it breaks".to_owned(),
        _ => {
            let choices = fitting.iter().map(|format| format!("--format {format} ({})", format.summary()));
            format!("fit more than one layout; choose {}", choices.collect::<Vec<_>>().join(" or "))
        }
    };
    context.poll()?;
    Err(Error::new(ErrorKind::UnknownFormat, start.line, format_args!("the file's {total} numbers {cause}")))
}

fn size(numbers: &mut Numbers) -> Option<u128> {
    numbers.word("").ok()?.parse::<u64>().ok().map(u128::from)
}

/// Whether a count of instances and their headers account for exactly this many numbers.
fn orlib_fits(mut numbers: Numbers, total: u128) -> bool {
    let mut walk = || {
        let mut used = 1;
        for _ in 0..size(&mut numbers)? {
            let body = (size(&mut numbers)? + 1).checked_mul(size(&mut numbers)? + 1)?;
            for _ in 0..body {
                numbers.word("").ok()?;
            }
            used += 2 + body;
        }
        Some(used)
    };
    walk() == Some(total)
}
