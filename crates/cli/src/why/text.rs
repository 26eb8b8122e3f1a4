//! The answer for people.

use psa_pilp::why::{Conflict, Loosening, Ray};
use psa_pilp::{Number, Solution, Var};

use super::Explanation;
use super::words::Words;
use crate::failure::cause;
use crate::report::{self, Detail};
use crate::terminal::{BAD, DOUBTFUL, GOOD, HEADING, counted, grid, plain};

/// A brief answer lists this many rows or changes, and this many lines of bounds or values.
const LISTED: usize = 40;
const GRID_LINES: usize = 6;

/// Indented lines, of which a brief answer shows only the first.
fn list(words: Words, lines: impl ExactSizeIterator<Item = String>) -> String {
    let (count, most) = (lines.len(), if words.detail == Detail::Full { usize::MAX } else { LISTED });
    lines.take(most).map(|line| format!("  {line}\n")).chain(more(count.saturating_sub(most))).collect()
}

fn side_by_side(words: Words, cells: Vec<String>) -> String {
    let (mut out, count) = (String::new(), cells.len());
    let shown = grid(&mut out, cells.into_iter(), if words.detail == Detail::Full { usize::MAX } else { GRID_LINES });
    out + &more(count - shown).unwrap_or_default()
}

fn more(count: usize) -> Option<String> {
    (count > 0).then(|| format!("  ... and {count} more: --full and --json give them all\n"))
}

impl Explanation<'_> {
    pub(crate) fn text(&self, detail: Detail) -> String {
        let (question, best) = (self.question, self.report.outcome.solution());
        let words = Words { model: question.model, table: question.table, detail };
        let status = match (self.limit, best) {
            (Some(reason), _) => format!("{DOUBTFUL}limit{DOUBTFUL:#} ({})", cause(reason)),
            (None, Some(best)) => format!("{GOOD}optimal{GOOD:#}, at {}", words.objective(best.objective())),
            (None, None) => format!("{BAD}{}{BAD:#}", self.report.outcome.status()),
        };
        let mut parts = vec![format!("{HEADING}{}{HEADING:#}: {status}\n", plain(question.model.name()))];
        parts[0] += &report::notes(&self.report.notes);
        parts.extend(self.conflict.as_ref().map(|conflict| conflict_text(words, conflict)));
        parts.extend(self.ray.as_ref().map(|ray| ray_text(words, ray)));
        if let (Some(var), Some(other), Some(best)) = (question.variable, &self.otherwise, best) {
            parts.push(self.variable_text(words, var, best, other.as_ref()));
        }
        if let (Some(row), Some(loosening), Some(best)) = (question.row, &self.loosening, best) {
            parts.push(self.row_text(words, row, best, loosening.as_ref()));
        }
        if parts.len() == 1 && self.limit.is_none() {
            let (variable, row) = (words.either("a variable", "an item"), words.either("a row", "a limit"));
            parts.push(format!("Nothing conflicts. Name {variable} for what it costs to have it otherwise, or {row} for what loosening it buys.\n"));
        }
        parts.join("\n")
    }

    fn changes(&self, words: Words, best: &Solution, other: &Solution) -> String {
        let line = |var: Var| match words.table {
            Some(_) => words.state(var, &other[var]),
            None => format!("{}: {} -> {}", words.name(var), words.number(&best[var]), words.number(&other[var])),
        };
        format!("What changes:\n{}", list(words, self.changed(other).into_iter().map(line)))
    }

    fn variable_text(&self, words: Words, var: Var, best: &Solution, other: Option<&Solution>) -> String {
        let (now, is_integer) = (words.state(var, &best[var]), words.model.variables()[var.index()].integer);
        let otherwise = if is_integer { "otherwise" } else { "1 or more away, or at a nearer bound" };
        let Some(other) = other else {
            return format!("{now}. No {} has it {otherwise}.\n", words.either("solution", "choice within the limits"));
        };
        let cost = (best.objective() - other.objective()).abs();
        let price = if cost.is_zero() { "nothing: it is a tie".into() } else { words.objective(&cost) };
        let (value, changes) = (words.objective(other.objective()), self.changes(words, best, other));
        format!("{now}. With it {otherwise}, the best is {value}. That costs {price}.\n\n{changes}")
    }

    fn row_text(&self, words: Words, row: usize, best: &Solution, loosening: Option<&Loosening>) -> String {
        let given = &words.model.rows()[row];
        let now =
            format!("{}\nThe optimum uses {}.", words.row(row), words.amount(row, &given.activity(best.values())));
        let Some(Loosening { side, to, is_attained, optimum, .. }) = loosening else {
            return format!("{now} No loosening of it alone buys anything.\n");
        };
        let (gain, amount) =
            ((optimum.objective() - best.objective()).abs(), |number: &Number| words.amount(row, number));
        let result = format!(
            "the optimum is {}, which is better by {}",
            words.objective(optimum.objective()),
            words.objective(&gain)
        );
        let (side, by) = (words.side(row, *side), side.of(given).map(|from| (to - from).abs()).unwrap_or_default());
        let advice = match is_attained {
            true => format!(
                "The least that buys anything is to move {side} by {}, to {}.\nThen {result}.",
                amount(&by),
                amount(to)
            ),
            false => format!("Any move of {side} beyond {} buys something.\nAt 1 beyond, {result}.", amount(to)),
        };
        format!("{now} {advice}\n\n{}", self.changes(words, best, optimum))
    }
}

fn conflict_text(words: Words, conflict: &Conflict) -> String {
    let rows = conflict.rows.iter().map(|&row| words.row(row));
    let lines: Vec<String> =
        rows.chain(conflict.conditions.iter().map(|&at| words.condition(&words.model.conditions()[at]))).collect();
    let bounds: Vec<String> = conflict.bounds.iter().filter_map(|&(var, side)| words.bound(var, side)).collect();
    let noun = words.either("row", "limit");
    let mut out = match (lines.len(), conflict.irreducible) {
        (0, _) => "These bounds conflict:\n".into(),
        (1, _) => format!("This {noun} cannot hold:\n"),
        (count, true) => {
            format!("These {} cannot all hold. Without any one of them, the others can:\n", counted(count, noun))
        }
        (count, false) => {
            format!("These {} cannot all hold. Fewer may do; the search for them did not end:\n", counted(count, noun))
        }
    };
    if !lines.is_empty() && !bounds.is_empty() {
        out += &list(words, lines.into_iter());
        out += words.either("\nThese bounds take part:\n", "\nThese demands take part:\n");
    } else {
        out += &list(words, lines.into_iter());
    }
    out += &side_by_side(words, bounds);
    out += match (conflict.needs_integrality, conflict.irreducible) {
        (true, _) => words.either(
            "\nIntegrality is to blame: with fractions there would be no conflict.\n",
            "\nThey could be kept if parts of items might be taken.\n",
        ),
        (false, true) => words.either("\nIntegrality is not to blame: fractions would not help.\n", ""),
        (false, false) => "",
    };
    if let Some(repair) = &conflict.repair {
        let from = repair
            .side
            .of(&words.model.rows()[repair.row])
            .map(|from| words.amount(repair.row, from))
            .unwrap_or_default();
        let (side, to) = (words.side(repair.row, repair.side), words.amount(repair.row, &repair.to));
        let (effect, rest) =
            if repair.mends_model { ("gives a solution", "") } else { ("ends this conflict", " There may be others.") };
        out += &format!("\nThe least change that {effect}: move {side} from {from} to {to}.{rest}\n");
    }
    out
}

fn ray_text(words: Words, ray: &Ray) -> String {
    let each = |values: &[Number], cell: &dyn Fn(Var, &Number) -> String| -> Vec<String> {
        (0..).map(Var::at).zip(values).filter(|it| !it.1.is_zero()).map(|(var, value)| cell(var, value)).collect()
    };
    let start = each(ray.point.values(), &|var, value| words.state(var, value));
    let steps = each(&ray.step, &|var, by| {
        format!("{} {} by {}", if by.is_positive() { "raise" } else { "lower" }, words.name(var), by.abs())
    });
    let start = match start.is_empty() {
        true => words.either("Start with every variable at 0.\n", "Start with nothing taken.\n").into(),
        false => format!("Start from this solution, in which the rest are 0:\n{}", side_by_side(words, start)),
    };
    let (way, change) = (if ray.change.is_positive() { "rises" } else { "falls" }, words.objective(&ray.change.abs()));
    let limits = words.either("No row or bound", "No limit");
    format!(
        "{start}\nThen, as often as you like:\n{}\n{limits} ever stops that, and each time the objective {way} by {change}.\n",
        list(words, steps.into_iter())
    )
}
