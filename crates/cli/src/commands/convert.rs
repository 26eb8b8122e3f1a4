//! `psa convert`.

use std::path::PathBuf;

use psa_pilp::{Model, Reading};

use crate::failure::Failure;
use crate::input::{Input, located};
use crate::interrupt::Interrupt;
use crate::{reading, terminal};

/// Rewrite a model as MPS or LP, without loss
#[derive(clap::Args)]
#[command(after_help = "Examples:
  psa convert model.mps.gz model.lp
  psa convert mknapcb1.txt third.mps --index 2
  psa convert model.lp for-cbc.mps --portable")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The file to write; its extension, .mps or .lp, chooses the format
    #[arg(value_name = "OUT")]
    out: PathBuf,
    /// Write what CBC, GLPK, HiGHS, SCIP and CPLEX all read as the same program, and say what that changes
    #[arg(long)]
    portable: bool,
    /// With --portable, keep every number's digits; by default it reads them as `psa solve` does
    #[arg(long)]
    literal: bool,
}

pub fn run(args: &Args, interrupt: &Interrupt) -> Result<(), Failure> {
    let extension = args.out.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let write = match extension.as_deref() {
        Some("mps") if args.portable => psa_formats::write_portable_mps,
        Some("lp") if args.portable => psa_formats::write_portable_lp,
        Some("mps") => psa_formats::write_mps,
        Some("lp") => psa_formats::write_lp,
        _ => {
            return Err(Failure::usage(format!(
                "cannot write {}: expected a name that ends in .mps or .lp",
                args.out.display()
            )));
        }
    };
    let file = args.input.prepare_output(&args.out)?;
    let mut model = args.input.read_one()?;
    if args.portable {
        model = args.linear(model)?;
    }
    let written = write(&model).map_err(|error| Failure::usage(located(&args.out, error)))?;
    written.warnings.iter().for_each(|warning| terminal::warning(located(&args.out, warning)));
    interrupt.defer();
    file.write(written.text.as_bytes()).map_err(|error| Failure::Other(error.to_string()))?;
    interrupt.check()
}

impl Args {
    /// The model in rows alone. Its numbers are read first: a residue can mislead a solver, and a bound of 1e20 must
    /// not become a big M.
    fn linear(&self, written: Model) -> Result<Model, Failure> {
        let meant = psa_pilp::read_as(&written, &if self.literal { Reading::literal() } else { Reading::meant() });
        reading::tell(&meant.notes());
        if written.is_linear() {
            return Ok(meant.into_changed().unwrap_or(written));
        }
        let mut linear = psa_pilp::linearize(meant.model())?.into_owned();
        let helpers = &mut linear.variables_mut()[written.variables().len()..];
        // By these names `psa check` knows them in a solution file.
        for (number, helper) in (1..).zip(helpers.iter_mut()) {
            helper.name = format!("psa_helper_{number}");
        }
        let helpers = terminal::counted(helpers.len(), "new 0-1 variable");
        let remark = format!("conditions and semi-continuous variables are written as rows, with {helpers}");
        terminal::warning(located(&self.out, remark));
        Ok(linear)
    }
}
