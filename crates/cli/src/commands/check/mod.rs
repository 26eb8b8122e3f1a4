//! `psa check`.

mod certificate;
mod rounded;

use std::io::{self, Read};
use std::path::PathBuf;

use psa_formats::{Options, SolutionFile};
use psa_pilp::{Model, Solution};

use crate::failure::Failure;
use crate::input::{self, Input, is_standard, located};
use crate::{reading, report, terminal};
use rounded::Rounding;

/// A certificate says what it is within this many bytes, comments and all.
const OPENING_BYTES: u64 = 1 << 16;

/// Check a solution file or a VIPR certificate against a model, in exact arithmetic
#[derive(clap::Args)]
#[command(after_help = "Examples:
  psa check model.mps best.sol
  psa check model.mps proof.vipr.gz
  cbc model.mps solve solution cbc.sol && psa check model.mps cbc.sol

Other solvers round the values that they print. Their files pass if an exactly feasible point
lies within that rounding, and the report then says which values it read otherwise.

Exit status: 0 if the solution is feasible, or the certificate is valid and about this model,
1 if not, 2 if a file cannot be read.")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    reading: reading::Args,
    /// The solution: a line `name value` for each non-zero variable, or a file of CBC, GLPK, Gurobi, HiGHS or SCIP.
    /// Or a certificate. - for standard input
    #[arg(value_name = "SOLUTION")]
    solution: PathBuf,
    /// Take the values for rounded ones even if the file is not recognised as another solver's
    #[arg(long, conflicts_with = "literal")]
    rounded: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    if is_standard(args.input.path()) && is_standard(&args.solution) {
        return Err(Failure::usage("the model and the solution cannot both come from standard input"));
    }
    let source = input::open(&args.solution)?;
    let written = args.input.read_one()?;
    let unreadable = |error: io::Error| Failure::usage(located(&args.solution, error));
    let (mut source, mut start) = (crate::unpacked(source).map_err(unreadable)?, Vec::new());
    // A stream that is damaged this early is still told by what came before the damage.
    let begun = source.by_ref().take(OPENING_BYTES).read_to_end(&mut start);
    let is_certificate = psa_pilp::certificate::is_certificate(&start);
    let source = start.as_slice().chain(source);
    if is_certificate {
        return certificate::run(&written, &args.reading.reading(), &args.solution, source);
    }
    begun.map_err(unreadable)?;
    let claim = psa_formats::read_solution_with(source, &written, &Options::new().encoding(args.input.encoding))
        .map_err(|error| Failure::usage(located(&args.solution, error)))?;
    args.check_point(&written, &claim)
}

impl Args {
    fn check_point(&self, written: &Model, claim: &SolutionFile) -> Result<(), Failure> {
        let rounding = Rounding::of(claim);
        let is_rounded = self.rounded || claim.origin.is_some() && !self.reading.literal;
        let accept = |model: &Model, notes: &[String], solution: &Solution, remark: Option<&str>| {
            reading::tell(notes);
            self.compare_objectives(model, claim, solution, is_rounded.then_some(&rounding));
            terminal::print_styled(&report::feasible(model, solution, remark))
        };
        // A solve may have ended in either reading.
        let meant = psa_pilp::read_as(written, &self.reading.reading());
        let violations = match meant.model().check(claim.values.clone()) {
            Ok(solution) => return accept(meant.model(), &meant.notes(), &solution, None),
            Err(violations) => violations,
        };
        let wider = meant.wider();
        if is_rounded && let Some(solution) = rounding.search(meant.model())? {
            return accept(meant.model(), &meant.notes(), &solution, Some(&rounding.changes(written, &solution)));
        }
        if let Some(wider) = &wider {
            if let Ok(solution) = wider.model().check(claim.values.clone()) {
                return accept(wider.model(), &wider.notes(), &solution, None);
            }
            if is_rounded && let Some(solution) = rounding.search(wider.model())? {
                return accept(wider.model(), &wider.notes(), &solution, Some(&rounding.changes(written, &solution)));
            }
        }
        // Such is a solution that was found with --literal.
        if let Ok(solution) = written.check(claim.values.clone()) {
            let remark =
                format!("It is feasible by the model's digits only. As the model is meant, {}.", violations[0]);
            return accept(written, &meant.notes(), &solution, Some(&remark));
        }

        reading::tell(&meant.notes());
        let text = if is_rounded {
            let violations = rounding.beyond_noise(meant.model()).unwrap_or(violations);
            report::infeasible(&violations, Some(&rounding.none_nearby()))
        } else {
            if !self.reading.literal && rounding.could_explain(&violations) {
                terminal::note("note: every value is taken by its digits; if they were rounded, use --rounded");
            }
            report::infeasible(&violations, None)
        };
        // The exit status is the verdict, whether or not anyone reads the list.
        let _ = terminal::print_styled(&text);
        Err(Failure::Rejected)
    }

    fn compare_objectives(
        &self,
        model: &Model,
        claim: &SolutionFile,
        solution: &Solution,
        rounding: Option<&Rounding>,
    ) {
        let (Some(stated), actual) = (&claim.objective, solution.objective()) else { return };
        if rounding.map_or(stated != actual, |rounding| (stated - actual).abs() > rounding.of_objective(model, stated))
        {
            let remark = format!("it states the objective {stated}, but its values give {actual}");
            terminal::warning(located(&self.solution, remark));
        }
    }
}
