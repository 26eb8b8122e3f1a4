//! Solves a file in any format under a time limit, and prints each better solution as it is found.
//!
//! `cargo run --release --example read_a_file -- FILE`. Without a file it takes one from `data/`.

use std::fs::File;
use std::time::Duration;

use psa_pilp::{Observer, Outcome, Reading, Settings, Solution, solve_observed};

struct Printer;

impl Observer for Printer {
    fn incumbent(&self, solution: &Solution) {
        println!("found {}", solution.objective());
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/../data/knapsack.txt").into());
    let file = File::open(&path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let settings = Settings::new().reading(Reading::meant()).time_limit(Duration::from_secs(60));

    for model in psa_formats::read_from(file, &psa_formats::Options::new())?.models {
        let report = solve_observed(&model, &settings, &Printer)?;
        match &report.outcome {
            Outcome::Optimal(best) => println!("{} is optimal, after {} nodes", best.objective(), report.nodes),
            Outcome::Limit(limit) => println!("stopped by the {} limit", limit.reason.name()),
            other => println!("{}", other.status()),
        }
        for note in &report.notes {
            println!("note: {note}");
        }
    }
    Ok(())
}
