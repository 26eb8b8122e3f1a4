//! `cargo xtask gen`.

use std::fmt::Write;
use std::path::PathBuf;

use psa_instances::{Family, Kind};
use psa_model::Number;

/// Write instances from the paper's generator
#[derive(clap::Args)]
pub struct Args {
    #[arg(long)]
    kind: Kind,
    #[arg(short)]
    n: usize,
    #[arg(short)]
    m: usize,
    #[arg(long, default_value = "0.5")]
    alpha: Number,
    #[arg(long)]
    seed: u64,
    #[arg(long, default_value_t = 1)]
    count: u64,
    #[arg(long)]
    out: PathBuf,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let family = Family::new(args.kind, args.n, args.m)?.alpha(args.alpha)?;
    let mut text = format!("{}\n", args.count);
    let line = |numbers: Vec<Number>| numbers.iter().map(Number::to_string).collect::<Vec<_>>().join(" ");
    for seed in args.seed..args.seed + args.count {
        let model = family.generate(seed);
        writeln!(text, "{} {} 0", args.n, args.m)?;
        writeln!(text, "{}", line(model.variables().iter().map(|v| v.cost.clone()).collect()))?;
        for row in model.rows() {
            let mut dense = vec![Number::ZERO; args.n];
            row.terms.iter().for_each(|(var, weight)| dense[var.index()] = weight.clone());
            writeln!(text, "{}", line(dense))?;
        }
        writeln!(text, "{}", line(model.rows().iter().flat_map(|row| row.upper.clone()).collect()))?;
    }
    Ok(std::fs::write(args.out, text)?)
}
