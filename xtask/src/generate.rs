//! `cargo xtask gen`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use psa_formats::limits::MAX_BYTES;
use psa_instances::{Family, Kind};
use psa_model::{Model, Number};

use crate::output_file::OutputFile;

/// A coefficient takes up to five bytes of text and some thirty of memory. This keeps a file readable, and a slip in
/// `--count` from taking the machine.
const MAX_COEFFICIENTS: usize = MAX_BYTES / 10;

/// Write instances from the paper's generator
#[derive(clap::Args)]
#[command(after_help = "Example: the five instances of one row of the paper's Table 2
  cargo xtask gen --kind weakly-correlated -n 200 -m 4 --seed 1 --count 5 --out row.txt")]
pub struct Args {
    /// How profits relate to weights
    #[arg(long, value_parser = kind_parser())]
    kind: Kind,
    /// Items
    #[arg(short)]
    n: usize,
    /// Rows
    #[arg(short)]
    m: usize,
    /// Each capacity's share of its row's total weight: an exact decimal or fraction
    #[arg(long, value_name = "A", default_value = "0.5", allow_negative_numbers = true)]
    alpha: Number,
    /// The first instance's seed; the next ones have S + 1, S + 2, ...
    #[arg(long, value_name = "S")]
    seed: u64,
    /// Instances; more than one needs the OR-Library layout
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// The file to write: LP for .lp, MPS for .mps, and otherwise the OR-Library layout
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
}

fn kind_parser() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::ALL.iter().map(|kind| kind.name())).try_map(|name| name.parse::<Kind>())
}

pub fn run(args: Args) -> Result<()> {
    let family = Family::new(args.kind, args.n, args.m)?.alpha(args.alpha)?;
    let coefficients = (args.n * (args.m + 1)).saturating_mul(args.count as usize);
    ensure!(coefficients <= MAX_COEFFICIENTS, "a file may have {MAX_COEFFICIENTS} coefficients, not {coefficients}");
    let last_seed = args.seed.checked_add(u64::from(args.count) - 1).context("the last seed does not fit 64 bits")?;
    let extension = args.out.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let holds_one = extension == "lp" || extension == "mps";
    ensure!(!holds_one || args.count == 1, "an .{extension} file holds one instance, but --count is {}", args.count);

    let file = OutputFile::prepare(&args.out)?;
    let models: Vec<Model> = (args.seed..=last_seed).map(|seed| family.generate(seed)).collect();
    let written = match extension.as_str() {
        "lp" => psa_formats::write_lp(&models[0]),
        "mps" => psa_formats::write_mps(&models[0]),
        _ => psa_formats::write_orlib(&models),
    };
    Ok(file.write(written?.text.as_bytes())?)
}
