//! `psa convert`.

use std::path::PathBuf;

use crate::failure::Failure;
use crate::input::{Input, located};
use crate::interrupt::Interrupt;
use crate::terminal;

/// Rewrite a model as MPS or LP, without loss
#[derive(clap::Args)]
#[command(after_help = "Examples:
  psa convert model.mps.gz model.lp
  psa convert mknapcb1.txt third.mps --index 2")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The file to write; its extension, .mps or .lp, chooses the format
    #[arg(value_name = "OUT")]
    out: PathBuf,
}

pub fn run(args: &Args, interrupt: &Interrupt) -> Result<(), Failure> {
    let extension = args.out.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let write = match extension.as_deref() {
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
    let written = write(&args.input.read_one()?).map_err(|error| Failure::usage(located(&args.out, error)))?;
    written.warnings.iter().for_each(|warning| terminal::warning(located(&args.out, warning)));
    interrupt.defer();
    file.write(written.text.as_bytes()).map_err(|error| Failure::Other(error.to_string()))?;
    interrupt.check()
}
