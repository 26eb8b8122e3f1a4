//! A solve that is cut anywhere, and goes on with other settings, ends where an unbroken one does.

use std::sync::Mutex;
use std::time::Duration;

use psa_pilp::{Checkpoint, Method, Model, Observer, Outcome, Report, Settings, StopHandle, solve, solve_observed};
use psa_simplex::engine::Kernel;
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::cases::{answer, catalogue};
use crate::finely::Finely;
use crate::larger::{best_values, wide};
use crate::programs::{all_values, correlated, general, knapsack, mixed, seeded, values};

/// Keeps each checkpoint, and stops the solve once it has so many.
pub struct Keeper {
    saved: Mutex<Vec<Checkpoint>>,
    most: usize,
    stop: StopHandle,
}

impl Observer for Keeper {
    fn checkpoint(&self, checkpoint: &Checkpoint) {
        let mut saved = self.saved.lock().unwrap();
        saved.push(checkpoint.clone());
        if saved.len() >= self.most {
            self.stop.stop();
        }
    }
}

pub type Solver<'a> = &'a dyn Fn(&Settings, &Keeper) -> Report;

/// A run that saves at every chance and is stopped after `most` saves, with its checkpoints as a file would hold them.
pub fn leg(solver: Solver, settings: Settings, most: usize) -> (Report, Vec<Vec<u8>>) {
    let keeper = Keeper { saved: Mutex::default(), most, stop: StopHandle::new() };
    let settings = settings.checkpoint_every(Duration::ZERO).stop_handle(&keeper.stop).statistics(false);
    let report = solver(&settings.time_limit(Duration::from_secs(120)), &keeper);
    let saved = keeper.saved.into_inner().unwrap();
    (report, saved[saved.len().saturating_sub(3)..].iter().map(Checkpoint::to_bytes).collect())
}

/// Solves in legs of a few saves, each with settings of its own. A leg goes on from the last one's final checkpoint, or
/// as after a kill from the one before. Returns the last report, and how many legs began inside a window.
pub fn in_legs(
    solvers: &[Solver],
    settings: &Settings,
    methods: &[Method],
    seed: u64,
    saves: usize,
) -> (Report, usize) {
    let (mut random, mut last, mut inside) = (seeded(seed), None::<Vec<u8>>, 0);
    for _ in 0..20_000 {
        let settings = settings.clone().method(*methods.choose(&mut random).unwrap());
        let settings = settings.kernel(*Kernel::available().choose(&mut random).unwrap());
        // A saved sweep must not depend on what presolve would do now.
        let has_sweep = last.as_ref().is_some_and(|bytes| String::from_utf8_lossy(bytes).contains("\"goal\":\"best"));
        let settings = if has_sweep { settings.presolve(random.random_bool(0.5)) } else { settings };
        let settings = settings.threads(random.random_range(1..=2));
        let settings = last.iter().fold(settings, |all, bytes| all.resume(Checkpoint::from_bytes(bytes).unwrap()));
        let (report, mut saved) = leg(*solvers.choose(&mut random).unwrap(), settings, random.random_range(2..=saves));
        assert_eq!(report.resumed, last.is_some());
        if !matches!(report.outcome, Outcome::Limit(_)) {
            return (report, inside);
        }
        saved.truncate(saved.len() - usize::from(saved.len() > 1 && random.random_bool(0.5)));
        last = saved.pop();
        inside += usize::from(String::from_utf8_lossy(last.as_ref().unwrap()).contains("\"boxes\":[["));
    }
    panic!("seed {seed}: the legs make no progress");
}

pub fn alone(model: &Model) -> impl Fn(&Settings, &Keeper) -> Report {
    |settings, keeper| solve_observed(model, settings, keeper).unwrap()
}

pub const FAST: [Method; 3] = [Method::Auto, Method::Split, Method::Join];

#[test]
fn small_programs_match_enumeration() {
    let mut inside = 0;
    for seed in 0..1200 {
        let model = if seed % 2 == 0 { general(seed) } else { knapsack(seed, 11) };
        let wanted = [1, 1, 3, 20][seed as usize / 2 % 4];
        let expected: Vec<_> = all_values(&model).into_iter().take(wanted).collect();
        let (report, cuts) = in_legs(
            &[&alone(&model)],
            &Settings::new().best(wanted).presolve(seed % 3 == 0).finely_in_pieces(),
            Method::ALL,
            seed,
            6,
        );
        assert_eq!(values(&report), expected, "seed {seed}");
        inside += cuts;
    }
    assert!(inside > 1000, "only {inside} legs began inside a window");
}

#[test]
fn larger_knapsacks_keep_their_best_points() {
    let shapes = [(60, 2, 1), (32, 3, 1), (26, 5, 1), (22, 8, 1), (15, 3, 5), (8, 3, 100)];
    for (seed, (items, rows, copies)) in (0..).zip(shapes.into_iter().cycle().take(18)) {
        let (model, settings) = (correlated(seed, items, rows, copies), Settings::new().best(8));
        let methods = [&FAST[..], &[Method::Split], &[Method::Join]][seed as usize / shapes.len() % 3];
        let saves = if methods == [Method::Join] { 6 } else { 200 };
        let (report, inside) = in_legs(&[&alone(&model)], &settings.clone().finely_in_pieces(), methods, seed, saves);
        assert_eq!(values(&report), best_values(&model, &settings), "seed {seed}");
        assert!(inside > 0 || methods.len() > 1, "seed {seed}");
    }
}

#[test]
fn mixed_wide_unbounded_and_infeasible_programs_keep_their_answers() {
    let unbroken = |model: Model| {
        let (status, optimum) = answer(&solve(&model, &Settings::new()).unwrap());
        (model, status, optimum)
    };
    let wide = (0..3).map(wide).map(|(model, optimum)| (model, "optimal".into(), Some(optimum)));
    for (seed, (model, status, optimum)) in (0..).zip((0..300).map(mixed).map(unbroken).chain(wide).chain(catalogue()))
    {
        let (report, _) = in_legs(&[&alone(&model)], &Settings::new().finely_in_pieces(), &FAST[..2], seed, 20);
        assert_eq!(answer(&report), (status, optimum), "seed {seed}, {}", model.name());
    }
}

#[test]
fn a_finished_solve_resumes_to_its_answer_without_a_search() {
    for (model, status, optimum) in catalogue() {
        let last = leg(&alone(&model), Settings::new(), usize::MAX).1.pop().unwrap();
        let settings = Settings::new().resume(Checkpoint::from_bytes(&last).unwrap()).time_limit(Duration::ZERO);
        assert_eq!(answer(&solve(&model, &settings).unwrap()), (status, optimum), "{}", model.name());
    }
}

#[test]
fn a_run_that_is_stopped_at_once_saves_all_that_it_was_given() {
    let model = correlated(1, 60, 8, 1);
    let saved = leg(&alone(&model), Settings::new().method(Method::Split).threads(1), 60).1.pop().unwrap();
    let stopped =
        |settings: &Settings, keeper: &Keeper| alone(&model)(&settings.clone().time_limit(Duration::ZERO), keeper);
    let again = leg(&stopped, Settings::new().resume(Checkpoint::from_bytes(&saved).unwrap()), 1).1.pop().unwrap();
    assert!(String::from_utf8_lossy(&saved).contains("\"boxes\":[["));
    assert_eq!(String::from_utf8(again), String::from_utf8(saved));
}

#[test]
fn a_run_that_is_killed_in_every_core_still_moves_on() {
    // Even weights and an odd side, which only the search can tell: the top level is vast, and every core is empty.
    let mut model = correlated(3, 44, 1, 1);
    let mut row = model.take_rows().remove(0);
    row.terms.iter_mut().for_each(|term| term.1 += term.1.clone());
    row.upper = row.upper.map(|side| &side + &side + psa_pilp::Number::ONE);
    model.maximize(row.terms.iter().fold(psa_pilp::Expression::default(), |sum, (x, a)| sum + a.clone() * *x)).unwrap();
    row.terms[0].1 += psa_pilp::Number::from(1_000_001);
    model.add_row(row).unwrap();

    let settings = Settings::new().method(Method::Join).threads(1).presolve(false).finely_in_pieces();
    let subsets = |bytes: &[u8]| {
        let text = String::from_utf8_lossy(bytes).into_owned();
        text.split_once("\"join.subsets\":")
            .map(|(_, rest)| rest.split([',', '}']).next().unwrap().parse::<f64>().unwrap())
    };
    // The second save is the first within a core, and a kill leaves that one.
    let killed = |settings: Settings| {
        let keeper = Keeper { saved: Mutex::default(), most: 2, stop: StopHandle::new() };
        alone(&model)(&settings.checkpoint_every(Duration::ZERO).stop_handle(&keeper.stop), &keeper);
        keeper.saved.into_inner().unwrap().swap_remove(1)
    };
    let first = killed(settings.clone());
    let second = killed(settings.resume(first.clone()));
    assert!(subsets(&first.to_bytes()).unwrap() < subsets(&second.to_bytes()).unwrap());
}
