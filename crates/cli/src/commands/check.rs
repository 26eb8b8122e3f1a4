//! `psa check`.

use std::path::PathBuf;

use crate::failure::Failure;
use crate::input::{self, Input, is_standard, located};
use crate::{report, terminal};

/// Check a solution file against a model, in exact arithmetic
#[derive(clap::Args)]
#[command(after_help = "Example:
  psa check model.mps best.sol

Exit status: 0 if the solution is feasible, 1 if it is not, 2 if a file cannot be read.")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The solution: a line `name value` for each non-zero variable; - for standard input
    #[arg(value_name = "SOLUTION")]
    solution: PathBuf,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    if is_standard(args.input.path()) && is_standard(&args.solution) {
        return Err(Failure::usage("the model and the solution cannot both come from standard input"));
    }
    let source = input::open(&args.solution)?;
    let model = args.input.read_one()?;
    let claim =
        psa_formats::read_solution(source, &model).map_err(|error| Failure::usage(located(&args.solution, error)))?;
    match model.check(claim.values) {
        Ok(solution) => {
            let actual = solution.objective();
            if let Some(stated) = claim.objective.filter(|stated| stated != actual) {
                let remark = format!("it states the objective {stated}, but its values give {actual}");
                terminal::warning(located(&args.solution, remark));
            }
            terminal::print_styled(&report::feasible(&model, &solution))
        }
        Err(violations) => {
            // The exit status is the verdict, whether or not anyone reads the list.
            let _ = terminal::print_styled(&report::infeasible(&violations));
            Err(Failure::Rejected)
        }
    }
}
