//! The layouts of solution files, which their first lines tell apart.

use super::claim::Claim;
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::keywords::is_among;
use crate::notes::unquote;
use crate::number::starts_like_a_number;

/// More words than any line of a table has. A longer line is not split to its end.
const MAX_WORDS: usize = 64;

/// The lines that are not blank, trimmed, with their numbers.
struct Lines<'t> {
    lines: std::str::Lines<'t>,
    /// The number of the line that was taken last.
    number: usize,
    context: &'t Context<'t>,
}

impl<'t> Lines<'t> {
    fn next(&mut self) -> Result<Option<&'t str>> {
        for line in &mut self.lines {
            self.context.tick()?;
            self.number += 1;
            if !line.trim_ascii().is_empty() {
                return Ok(Some(line.trim_ascii()));
            }
        }
        Ok(None)
    }

    fn require(&mut self, what: &str) -> Result<&'t str> {
        self.next()?.ok_or_else(|| Error::ended(self.number, what).noting("is the file cut off?"))
    }

    fn no_point(&self, status: &str) -> Error {
        Error::invalid(self.number, format_args!("the file says {} and holds no point", excerpt(status)))
    }
}

fn words(line: &str) -> Vec<&str> {
    line.split_ascii_whitespace().take(MAX_WORDS).collect()
}

/// What follows a beginning, in any letter case.
fn after<'t>(line: &'t str, start: &str) -> Option<&'t str> {
    line.split_at_checked(start.len())
        .filter(|(head, _)| head.eq_ignore_ascii_case(start))
        .map(|(_, rest)| rest.trim_ascii())
}

pub(super) fn read(text: &str, claim: &mut Claim, context: &Context) -> Result<()> {
    let lines = || Lines { lines: text.lines(), number: 0, context };
    let first = lines().next()?.unwrap_or_default();
    let reader = match words(first)[..] {
        _ if claim.has_variable(last_word(first).0) && starts_like_a_number(last_word(first).1) => pairs,
        [.., "objective", "value", _] if first.contains(" - ") => cbc,
        ["name,solution"] => cbc_csv,
        ["Model", "status"] | ["Model", "status", ":", ..] => highs,
        ["Columns"] => highs_table,
        ["Problem:", ..] => glpk_report,
        ["c", "Problem:", ..] | ["s", "bas" | "ipt" | "mip", _, _, _, _, ..] => glpk_plain,
        _ => pairs,
    };
    reader(&mut lines(), claim)
}

/// Lines of `name value`: ours, MIPLIB's, SCIP's and Gurobi's.
fn pairs(lines: &mut Lines, claim: &mut Claim) -> Result<()> {
    let mut is_ours = false;
    while let Some(text) = lines.next()? {
        let (line, quoted) = (lines.number, unquote(text));
        // The value is the last word, so that a name may hold spaces; SCIP adds `(obj:3)` after it.
        let (name, value) = match (&quoted, last_word(text)) {
            (Some((name, rest)), _) => (name.as_str(), rest.trim_ascii()),
            (None, (rest, last)) if last.starts_with("(obj:") => last_word(rest),
            (None, pair) => pair,
        };
        if quoted.is_none() && is_among(name, &["=obj=", "=best=", "=opt="]) {
            is_ours = true;
            claim.objective(value, line)?;
        } else if claim.has_variable(name) {
            claim.value(name, value, line)?;
        } else if after(text, "objective value:").is_some() {
            claim.written_by("SCIP", 15);
            claim.objective(value, line)?;
        } else if after(text, "# Objective value =").or(after(text, "# Solution for model")).is_some() {
            claim.written_by("Gurobi", 17);
        } else if after(text, "=infeas=").is_some() {
            return Err(lines.no_point("=infeas="));
        } else if after(text, "no solution available").is_some() {
            return Err(lines.no_point(text));
        } else if !text.starts_with('#') && after(text, "solution status:").is_none() {
            claim.value(name, value, line)?;
        }
    }
    claim.file.origin.take_if(|_| is_ours);
    Ok(())
}

fn last_word(line: &str) -> (&str, &str) {
    line.rsplit_once([' ', '\t']).map_or((line, ""), |(rest, word)| (rest.trim_ascii_end(), word))
}

/// `Optimal - objective value 11`, and lines of `index name value reduced-cost`.
fn cbc(lines: &mut Lines, claim: &mut Claim) -> Result<()> {
    claim.written_by("CBC", 8);
    let heading = lines.require("the status")?;
    let status = heading.split(" - ").next().unwrap_or_default();
    if heading.contains("no integer solution")
        || ["infeasible", "unbounded"].iter().any(|word| status.to_ascii_lowercase().contains(word))
    {
        return Err(lines.no_point(status));
    }
    claim.objective(last_word(heading).1, lines.number)?;
    let (mut entries, mut last_index) = (Vec::new(), None);
    while let Some(text) = lines.next()? {
        // Two stars mark a value that breaks a bound.
        let entry = text.trim_start_matches(['*', ' ']).split_once([' ', '\t']);
        let Some((Ok(index), rest)) = entry.map(|(index, rest)| (index.parse::<usize>(), rest.trim_ascii_start()))
        else {
            return Err(Error::expected(lines.number, "an index, a name, a value and a reduced cost", text));
        };
        // With `printingOptions all` the rows come first, and the columns count from 0 again.
        if last_index.replace(index).is_some() && index == 0 {
            entries.clear();
        }
        let (name, value) = last_word(last_word(rest).0);
        entries.push((name, value, lines.number));
    }
    entries.into_iter().try_for_each(|(name, value, line)| claim.value(name, value, line))
}

/// CBC's `printingOptions csv`.
fn cbc_csv(lines: &mut Lines, claim: &mut Claim) -> Result<()> {
    claim.written_by("CBC", 8);
    lines.next()?;
    while let Some(text) = lines.next()? {
        let (name, value) = text.rsplit_once(',').unwrap_or((text, ""));
        claim.value(name, value.trim_ascii(), lines.number)?;
    }
    Ok(())
}

/// HiGHS's raw and sparse styles: `# Columns N` and N lines of `name value`, or `-N` and an index after each.
fn highs(lines: &mut Lines, claim: &mut Claim) -> Result<()> {
    // It prints 13 decimals or more, but no more than 15 digits.
    claim.written_by("HiGHS", 13);
    let count: i64 = loop {
        let text = lines.require("`# Columns`")?;
        match words(text)[..] {
            ["None"] => return Err(lines.no_point("None")),
            ["Objective", value] if starts_like_a_number(value) => claim.objective(value, lines.number)?,
            ["#", "Columns", count, ..] => {
                break count.parse().map_err(|_| Error::expected(lines.number, "the number of columns", count))?;
            }
            _ => {}
        }
    };
    for _ in 0..count.unsigned_abs() {
        let text = lines.require("a column's name and value")?;
        let (name, value) = last_word(if count < 0 { last_word(text).0 } else { text });
        claim.value(name, value, lines.number)?;
    }
    Ok(())
}

/// HiGHS's pretty style: lines of `index [status] lower upper value [dual] [type] name`.
fn highs_table(lines: &mut Lines, claim: &mut Claim) -> Result<()> {
    claim.written_by("HiGHS", 6);
    lines.next()?;
    lines.require("the headings")?;
    loop {
        let text = lines.require("`Rows`")?;
        let words = words(text);
        let is_number = |word: &&&str| starts_like_a_number(word) || word.trim_start_matches('-') == "inf";
        match words.split_last() {
            Some((&"Rows", [])) => break,
            Some((name, cells)) if cells.iter().filter(is_number).count() > 3 => {
                claim.value(name, cells.iter().filter(is_number).nth(3).unwrap_or(&""), lines.number)?;
            }
            _ => return Err(Error::expected(lines.number, "a column's index, bounds, value and name", text)),
        }
    }
    while let Some(text) = lines.next()? {
        if let Some(value) = after(text, "Objective value:") {
            claim.objective(value, lines.number)?;
        }
    }
    Ok(())
}

/// Whether GLPK's status, in words, says that the values are no feasible point.
fn is_pointless(status: &str) -> bool {
    ["UNDEFINED", "EMPTY", "INFEASIBLE"].iter().any(|word| status.contains(word))
}

/// The report of `glpsol -o`. A column's line has `number name [status] value ...`, and breaks after a long name.
fn glpk_report(lines: &mut Lines, claim: &mut Claim) -> Result<()> {
    claim.written_by("GLPK", 6);
    let mut count = 0;
    loop {
        let text = lines.require("the table of columns")?;
        match words(text)[..] {
            ["Columns:", stated, ..] => {
                count = stated.parse().map_err(|_| Error::expected(lines.number, "the number of columns", stated))?;
            }
            ["Status:", ..] if is_pointless(text) => return Err(lines.no_point(after(text, "Status:").unwrap_or(text))),
            ["Objective:", .., value, _] => claim.objective(value, lines.number)?,
            ["No.", "Column", "name", ..] => break,
            _ => {}
        }
    }
    lines.require("a rule")?;
    for _ in 0..count {
        let text = lines.require("a column")?;
        let mut words = words(text);
        if words.len() == 2 {
            words.extend(self::words(lines.require("the column's value")?));
        }
        match words[..] {
            [_, name, "*" | "B" | "NL" | "NU" | "NF" | "NS", value, ..] | [_, name, value, ..] => {
                claim.value(name, value, lines.number)?;
            }
            _ => return Err(Error::expected(lines.number, "a column's number, name and value", text)),
        }
    }
    Ok(())
}

/// The file of `glpsol -w`, which has no names: `s mip rows columns status objective`, and lines `j column value`.
fn glpk_plain(lines: &mut Lines, claim: &mut Claim) -> Result<()> {
    claim.written_by("GLPK", 15);
    let variables = claim.model.variables().len();
    let mut value_place = None;
    loop {
        let text = lines.require("`e o f`")?;
        let words = words(text);
        match (&words[..], value_place) {
            (["c" | "i", ..], _) => {}
            (&["s", kind, _, columns, status, .., objective], None) => {
                if !matches!(status, "o" | "f") {
                    return Err(lines.no_point(text));
                }
                if columns.parse() != Ok(variables) {
                    let message = format!("the file has {} columns, but the model has {variables}", excerpt(columns));
                    return Err(Error::invalid(lines.number, message));
                }
                claim.objective(objective, lines.number)?;
                value_place = Some(if kind == "bas" { 3 } else { 2 });
            }
            (&["j", column, ..], Some(place)) => {
                let position = column.parse().ok().filter(|position| (1..=variables).contains(position));
                let position = position.ok_or_else(|| Error::expected(lines.number, "a column's number", column))?;
                claim.value_at(position - 1, words.get(place).unwrap_or(&""), lines.number)?;
            }
            (["e", ..], Some(_)) => return Ok(()),
            _ => return Err(Error::expected(lines.number, "a line of GLPK's solution format", text)),
        }
    }
}
