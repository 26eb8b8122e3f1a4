//! Stops a solve at its first solution, keeps a checkpoint, and finishes the proof from there.

use std::sync::Mutex;
use std::time::Duration;

use psa_pilp::{Checkpoint, Expression, Model, Observer, Settings, Solution, StopHandle, Variable};

#[derive(Default)]
struct Impatient {
    stop: StopHandle,
    /// A real program would write these bytes to a file.
    saved: Mutex<Vec<u8>>,
}

impl Observer for Impatient {
    fn incumbent(&self, _solution: &Solution) {
        self.stop.stop();
    }

    fn checkpoint(&self, checkpoint: &Checkpoint) {
        *self.saved.lock().unwrap() = checkpoint.to_bytes();
    }
}

/// A knapsack of 60 items and 4 rows.
fn model() -> Result<Model, psa_pilp::ModelError> {
    let mut model = Model::new("cargo");
    let items: Vec<_> = (0..60).map(|j| model.add_variable(Variable::binary(format!("item{j}")))).collect();
    let weight = |row: i64, item: i64| 1 + (item * item * (7 + 6 * row) + 131 * item + 59 * row) % 997;
    let total =
        |each: &dyn Fn(i64) -> i64| (0..).zip(&items).fold(Expression::default(), |sum, (j, &x)| sum + each(j) * x);
    model.maximize(total(&|j| (0..4).map(|row| weight(row, j)).sum::<i64>() + weight(4, j) / 4))?;
    for row in 0..4 {
        model.add_row(total(&|j| weight(row, j)).at_most(12_000))?;
    }
    Ok(model)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (model, observer) = (model()?, Impatient::default());
    let settings = Settings::new().stop_handle(&observer.stop).checkpoint_every(Duration::from_secs(60));
    let first = psa_pilp::solve_observed(&model, &settings, &observer)?.outcome;
    let (found, bound) = first.solution().zip(first.bound()).ok_or("it stopped with no solution")?;
    println!("{}: the optimum is from {} to {bound}", first.status(), found.objective());

    let checkpoint = Checkpoint::from_bytes(&observer.saved.lock().unwrap())?;
    let second = psa_pilp::solve(&model, &Settings::new().resume(checkpoint))?.outcome;
    let best = second.solution().ok_or("the solution was lost")?.objective();
    println!("{}: it is {best}", second.status());
    assert!(second.status() == "optimal" && (found.objective()..=bound).contains(&best));
    Ok(())
}
