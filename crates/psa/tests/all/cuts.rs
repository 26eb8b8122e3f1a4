//! A sweep that starts again with cutting planes, on models made of blocks that can be enumerated apart.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use psa_pilp::{
    Checkpoint, Method, Model, Number, Observer, Row, Sense, Settings, Var, cluster, solve, solve_observed,
};

use crate::cluster::{three_ranks, with_ranks};
use crate::finely::Finely;
use crate::programs::{all_values, correlated, values};
use crate::resuming::{Keeper, alone, in_legs};

const BLOCKS: usize = 24;
const ITEMS: usize = 5;

/// Small knapsacks side by side, and the values of their `wanted` best points.
fn blocks(seed: u64, wanted: usize) -> (Model, Vec<Number>) {
    let (mut model, mut best) = (Model::new("blocks"), vec![Number::ZERO]);
    model.set_sense(Sense::Maximize);
    for block in (0..BLOCKS as u64).map(|block| correlated(100 * seed + block, ITEMS, 1, 1)) {
        let vars: Vec<Var> = block.variables().iter().map(|variable| model.add_variable(variable.clone())).collect();
        let row = &block.rows()[0];
        let terms = row.terms.iter().map(|(var, a)| (vars[var.index()], a.clone())).collect();
        model.add_row(Row::new(terms, None, row.upper.clone())).unwrap();
        best = all_values(&block).iter().flat_map(|value| best.iter().map(move |sum| sum + value)).collect();
        best.sort_by(|a, b| b.cmp(a));
        best.truncate(wanted);
    }
    (model, best)
}

#[test]
fn the_best_points_survive_the_cuts() {
    for seed in 0..12 {
        let wanted = [1, 6][seed as usize % 2];
        let (model, expected) = blocks(seed, wanted);
        let settings = Settings::new().method(Method::Split).best(wanted).presolve(seed % 3 == 0).statistics(false);
        assert_eq!(values(&solve(&model, &settings).unwrap()), expected, "seed {seed}");
    }
}

/// The most rows that the sweep of any checkpoint has.
#[derive(Default)]
struct MostRows(AtomicUsize);

impl Observer for MostRows {
    fn checkpoint(&self, checkpoint: &Checkpoint) {
        let saved = checkpoint.to_bytes();
        let body = saved.splitn(2, |&byte| byte == b'\n').nth(1).unwrap();
        let json: serde_json::Value = serde_json::from_slice(body).unwrap();
        self.0.fetch_max(json["sweep"]["subject"]["model"]["rows"].as_array().map_or(0, Vec::len), Ordering::Relaxed);
    }
}

#[test]
fn a_checkpoint_holds_the_cuts() {
    let (model, _) = blocks(0, 1);
    // One point alone is often proven before cuts are due.
    let settings = Settings::new().method(Method::Split).presolve(false).threads(1).best(3).finely();
    let rows = MostRows::default();
    solve_observed(&model, &settings.checkpoint_every(Duration::ZERO), &rows).unwrap();
    assert!(rows.0.into_inner() > BLOCKS);
}

#[test]
fn cuts_pass_through_kills_and_ranks() {
    with_ranks(&three_ranks(), |lead| {
        for seed in 0..4 {
            let (model, expected) = blocks(seed, 3);
            let ranks = |settings: &Settings, keeper: &Keeper| cluster::solve(lead, &model, settings, keeper).unwrap();
            let settings = Settings::new().best(3).presolve(false).finely_in_pieces();
            let (report, _) = in_legs(&[&ranks, &alone(&model)], &settings, &[Method::Split], seed, 400);
            assert_eq!(values(&report), expected, "seed {seed}");
        }
    });
}
