//! Records the subproblems of a real `split`, replays them on simulated clusters, and prints a Markdown table.

use std::fs::File;
use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use psa_benches::recording::{self, Recording};
use psa_benches::replay::{Cluster, replay};
use psa_instances::{Family, Kind};
use psa_pilp::cluster::{self, Lead};
use psa_pilp::{Granularity, Method, Model, Settings};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Estimates the efficiency of `psa solve --mpi` on many ranks, by simulation.
#[derive(Parser)]
struct Arguments {
    /// The model to record; without it, the generated weakly correlated 150 x 10 instance of seed 1
    file: Option<PathBuf>,
    /// The instance of a file that holds several
    #[arg(long, default_value = "0", requires = "file")]
    index: usize,
    /// The numbers of working ranks
    #[arg(long, value_delimiter = ',', default_value = "2,64,1024", value_parser = clap::value_parser!(u16).range(1..))]
    ranks: Vec<u16>,
    /// Also replay with each step this many times as long
    #[arg(long, value_delimiter = ',', default_value = "100", value_parser = clap::value_parser!(u16).range(1..))]
    stretch: Vec<u16>,
    /// Microseconds until a message is noticed
    #[arg(long, default_value = "500")]
    latency: u32,
    /// Rank 0's microseconds for each message
    #[arg(long, default_value = "20")]
    handling: u32,
}

const OPENING: Duration = Duration::from_millis(1);
const PAUSE: Duration = Duration::from_micros(100);

fn model(arguments: &Arguments) -> Fallible<Model> {
    let Some(path) = &arguments.file else { return Ok(Family::new(Kind::WeaklyCorrelated, 150, 10)?.generate(1)) };
    let file = File::open(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    Ok(psa_formats::read_from(file, &psa_formats::Options::new().index(Some(arguments.index)))?.models.remove(0))
}

fn record(model: &Model) -> Fallible<Vec<Recording>> {
    // A recorded step is far too short to fill the lanes.
    let without_lanes = Granularity { worth_lanes: f64::INFINITY, ..Granularity::default() };
    let settings = Settings::new().method(Method::Split).threads(1).statistics(false).granularity(without_lanes);
    let mut links = cluster::channels(2);
    let (worker, own) = (links.remove(1), settings.clone());
    let recorder = std::thread::spawn(move || recording::record(worker, &own));
    cluster::solve(&Lead::new(links.remove(0)), model, &settings, &())?;
    Ok(recorder.join().map_err(|_| "the recording rank panicked")?)
}

fn run(arguments: &Arguments) -> Fallible<()> {
    let model = model(arguments)?;
    let windows = record(&model)?;
    if windows.is_empty() {
        return Err("the model is solved before any other rank is called".into());
    }
    let subproblems: usize = windows.iter().map(|window| window.pieces.len()).sum();
    println!("{}: {subproblems} subproblems in {} windows. This is a simulation.\n", model.name(), windows.len());
    println!("| stretch | one thread | ranks | wall time | efficiency | rank 0 alone | rank 0 on messages |");
    println!("| ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    let [latency, handling] = [arguments.latency, arguments.handling].map(|time| Duration::from_micros(time.into()));
    for stretch in [1].iter().chain(&arguments.stretch).map(|&stretch| f64::from(stretch)) {
        for ranks in arguments.ranks.iter().map(|&ranks| usize::from(ranks)) {
            let run = replay(&windows, Cluster { ranks, latency, handling, opening: OPENING, pause: PAUSE, stretch });
            let share = |time: Duration| 100.0 * time.div_duration_f64(run.wall);
            println!(
                "| {stretch} | {:.0} s | {ranks} | {:.2} s | {:.0}% | {:.0}% | {:.0}% |",
                (run.work + run.serial).as_secs_f64(),
                run.wall.as_secs_f64(),
                100.0 * run.efficiency(ranks),
                share(run.serial),
                share(run.handling)
            );
        }
    }
    Ok(())
}

fn main() {
    if let Err(error) = run(&Arguments::parse()) {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}
