//! Ranks that are threads of this process, joined by channels.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use psa_pilp::cluster::{self, Lead, Link};
use psa_pilp::{Method, Model, Outcome, Reason, Report, Settings, StopHandle, solve};

use crate::cases::{answer, catalogue};
use crate::finely::Finely;
use crate::larger::{best_values, wide};
use crate::programs::{all_values, correlated, general, knapsack, mixed, values};
use crate::resuming::{FAST, Keeper, alone, in_legs};

/// Counts the accounts that a rank sends, and those of them that give units away.
struct Counted<L>(L, Arc<[AtomicUsize; 2]>);

impl<L: Link> Link for Counted<L> {
    fn rank(&self) -> usize {
        self.0.rank()
    }

    fn size(&self) -> usize {
        self.0.size()
    }

    fn send(&mut self, to: usize, message: Vec<u8>) {
        let text = String::from_utf8_lossy(&message);
        self.1[0].fetch_add(text.contains("\"given\"").into(), Relaxed);
        self.1[1].fetch_add(text.contains("\"given\":{\"paths\":[[").into(), Relaxed);
        self.0.send(to, message);
    }

    fn try_receive(&mut self) -> Option<(usize, Vec<u8>)> {
        self.0.try_receive()
    }
}

/// Runs `job` as rank 0, with a working rank for each of the settings. Returns each rank's counts.
pub fn with_ranks(ranks: &[Settings], job: impl FnOnce(&Lead)) -> Vec<[usize; 2]> {
    let mut links = cluster::channels(ranks.len() + 1);
    let counts: Vec<Arc<[AtomicUsize; 2]>> = ranks.iter().map(|_| Arc::default()).collect();
    std::thread::scope(|scope| {
        let lead = Lead::new(links.remove(0));
        for ((link, settings), counts) in links.into_iter().zip(ranks).zip(&counts) {
            scope.spawn(|| cluster::serve(Counted(link, counts.clone()), settings));
        }
        job(&lead);
    });
    counts.iter().map(|counts| counts.each_ref().map(|count| count.load(Relaxed))).collect()
}

pub fn three_ranks() -> [Settings; 3] {
    [1, 1, 2].map(|threads| Settings::new().threads(threads).finely_in_pieces())
}

fn spread(lead: &Lead, model: &Model, settings: Settings) -> Report {
    let settings = settings.finely_in_pieces().statistics(false).time_limit(Duration::from_secs(120));
    cluster::solve(lead, model, &settings, &()).unwrap()
}

#[test]
fn small_programs_match_enumeration() {
    let counts = with_ranks(&three_ranks(), |lead| {
        for seed in 0..360 {
            let model = if seed % 2 == 0 { general(seed) } else { knapsack(seed, 11) };
            let (wanted, method) = ([1, 5][seed as usize / 2 % 2], FAST[seed as usize / 4 % 3]);
            let expected: Vec<_> = all_values(&model).into_iter().take(wanted).collect();
            let report = spread(lead, &model, Settings::new().best(wanted).method(method).presolve(seed % 5 == 0));
            assert_eq!(values(&report), expected, "seed {seed}");
        }
    });
    assert!(counts.iter().all(|rank| rank[0] > 0), "{counts:?}");
}

#[test]
fn both_inspectors_share_out_a_larger_knapsack() {
    for method in FAST {
        let counts = with_ranks(&three_ranks(), |lead| {
            for (seed, (items, rows, copies)) in
                (0..).zip([(200, 1, 1), (80, 3, 1), (45, 5, 1), (32, 8, 1), (30, 3, 5)])
            {
                let (model, settings) =
                    (correlated(seed, items, rows, copies), Settings::new().best(1 + 5 * (rows % 2)));
                let found = values(&spread(lead, &model, settings.clone().method(method)));
                assert_eq!(found, best_values(&model, &settings), "seed {seed}, {method}");
            }
        });
        assert!(counts.iter().all(|rank| rank[0] > 0) && counts.iter().any(|rank| rank[1] > 0), "{method}: {counts:?}");
    }
}

#[test]
fn mixed_wide_unbounded_and_infeasible_programs_keep_their_answers() {
    with_ranks(&three_ranks(), |lead| {
        for (model, status, optimum) in catalogue() {
            assert_eq!(answer(&spread(lead, &model, Settings::new())), (status, optimum), "{}", model.name());
        }
        for model in (0..100).map(mixed).chain([wide(0).0]) {
            let expected = answer(&solve(&model, &Settings::new()).unwrap());
            assert_eq!(answer(&spread(lead, &model, Settings::new().presolve(false))), expected, "{}", model.name());
        }
    });
}

#[test]
fn a_checkpoint_passes_between_ranks_and_threads() {
    let mut inside = 0;
    with_ranks(&three_ranks(), |lead| {
        for seed in 0..9 {
            let (model, settings) = (correlated(seed, 40, 5, 1), Settings::new().best(6));
            let ranks = |settings: &Settings, keeper: &Keeper| cluster::solve(lead, &model, settings, keeper).unwrap();
            let (eager, method) = (settings.clone().finely_in_pieces(), [FAST[seed as usize % 3]]);
            let (report, cuts) = in_legs(&[&ranks, &alone(&model)], &eager, &method, seed, 30);
            assert_eq!(values(&report), best_values(&model, &settings), "seed {seed}");
            inside += cuts;
        }
    });
    assert!(inside > 9);
}

#[test]
fn a_rank_that_is_stopped_or_short_of_memory_ends_the_job_with_a_bound() {
    let (model, stopped) = (correlated(1, 400, 30, 1), StopHandle::new());
    stopped.stop();
    let troubled =
        [(Settings::new().stop_handle(&stopped), Reason::Interrupt), (Settings::new().memory_limit(1), Reason::Memory)];
    for (rank, reason) in troubled {
        with_ranks(&[Settings::new().threads(1), rank], |lead| {
            let Outcome::Limit(limit) = spread(lead, &model, Settings::new()).outcome else { panic!("it ended") };
            assert_eq!((limit.reason, limit.bound.is_some()), (reason, true));
        });
    }
}

#[test]
fn rank_0_decides_when_the_gap_is_met() {
    let settings = Settings::new().threads(1).gap("0.01".parse::<psa_pilp::Number>().unwrap());
    with_ranks(&[settings.clone().finely_in_pieces()], |lead| {
        let outcome = spread(lead, &correlated(1, 200, 10, 1), settings.clone()).outcome;
        assert!(matches!(&outcome, Outcome::Limit(limit) if limit.reason == Reason::Gap), "{outcome:?}");
    });
}

#[test]
fn ranks_that_join_find_an_incumbent_long_before_the_proof() {
    let settings = Settings::new().method(Method::Join).gap("0.01".parse::<psa_pilp::Number>().unwrap());
    with_ranks(&three_ranks(), |lead| {
        let outcome = spread(lead, &correlated(1, 400, 10, 1), settings.clone()).outcome;
        assert!(matches!(&outcome, Outcome::Limit(limit) if limit.reason == Reason::Gap), "{outcome:?}");
    });
}

#[test]
fn rank_0_alone_solves_and_the_paper_method_is_refused() {
    with_ranks(&[], |lead| {
        let model = correlated(1, 30, 3, 1);
        assert_eq!(values(&spread(lead, &model, Settings::new())), best_values(&model, &Settings::new()));
        let refusal = cluster::solve(lead, &model, &Settings::new().method(Method::Paper), &()).unwrap_err();
        assert!(refusal.to_string().contains("one thread"));
    });
}
