//! The `.sol` file, in its text form. Modelling systems take that whichever form their `.nl` file had.

use psa_model::Number;

use super::Problem;
use crate::error::is_invisible;

/// What the readers of the format expect at the least, and its usual first options.
const USUAL_OPTIONS: [i64; 3] = [1, 1, 0];

/// A solver's answer to a [`Problem`].
#[derive(Debug, Clone, Copy, Default)]
pub struct Answer<'a> {
    /// Lines for the user.
    pub message: &'a [String],
    /// AMPL's `solve_result_num`: 0 solved, 200 infeasible, 300 unbounded, 400 to 499 a limit, 500 failure.
    pub code: u16,
    /// The value of each variable, or nothing.
    pub values: &'a [Number],
    /// The dual value of each constraint, or nothing.
    pub duals: &'a [Number],
}

/// The text of the `.sol` file. The format holds doubles, so each number is the nearest one.
pub fn write_sol(problem: &Problem, answer: Answer) -> String {
    // An empty line ends the message, and so for some readers does the word that follows it.
    let message = answer.message.iter().map(|line| line.replace(is_invisible, " ").trim().to_owned());
    let mut lines: Vec<String> = message.filter(|line| !line.is_empty() && line != "Options").collect();
    lines.extend(["".into(), "Options".into()]);

    let (given, model) = (&problem.echo.options, &problem.model);
    let (options, tolerance) = match given.len() < USUAL_OPTIONS.len() {
        true => (&USUAL_OPTIONS[..], None),
        false => (&given[..], problem.echo.tolerance),
    };
    // The format tells of a tolerance by a count that is 2 too large.
    lines.push((options.len() + if tolerance.is_some() { 2 } else { 0 }).to_string());
    lines.extend(options.iter().map(i64::to_string));
    let counts = [model.rows().len(), answer.duals.len(), model.variables().len(), answer.values.len()];
    lines.extend(counts.map(|count| count.to_string()));
    lines.extend(tolerance.map(double));
    lines.extend(answer.duals.iter().chain(answer.values).map(|number| double(number.to_f64())));
    lines.push(format!("objno {} {}\n", problem.objective, answer.code));
    lines.join("\n")
}

fn double(value: f64) -> String {
    match value {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ => format!("{value:?}").trim_end_matches(".0").into(),
    }
}
