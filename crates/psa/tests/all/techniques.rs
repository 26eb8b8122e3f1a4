//! The techniques for sparse models against enumeration: each alone, and all together.

use std::collections::HashSet;

use psa_pilp::{Method, Model, Settings, Technique, Techniques, cluster, solve};

use crate::cluster::{three_ranks, with_ranks};
use crate::enumeration::{mixed_optimum, optimum, settings};
use crate::finely::Finely;
use crate::programs::{all_values, general, knapsack, mixed, values};
use crate::resuming::{Keeper, alone, in_legs};
use crate::structured::{bins, clauses, flows, switches};

/// What a technique cannot run without.
fn needs(own: Technique) -> Technique {
    match own {
        Technique::Conflicts | Technique::FreeRounding => Technique::Propagation,
        Technique::BestBound => Technique::SparseSimplex,
        _ => own,
    }
}

/// Each technique alone, then all.
fn choices() -> Vec<(&'static str, Techniques)> {
    let alone = |own: Technique| {
        let is_kept = |other: &Technique| *other == own || *other == needs(own);
        Technique::ALL
            .map(|entry| entry.0)
            .into_iter()
            .filter(|other| !is_kept(other))
            .fold(Techniques::eager(), Techniques::without)
    };
    Technique::ALL.into_iter().map(|(own, name)| (name, alone(own))).chain([("all", Techniques::eager())]).collect()
}

fn pure(seed: u64) -> Model {
    match seed % 5 {
        0 => general(seed / 5),
        1 => knapsack(seed / 5, 9),
        2 => bins(seed / 5),
        _ => clauses(seed),
    }
}

fn varied(techniques: Techniques, turn: u64) -> Settings {
    let settings = settings(Method::Auto).techniques(techniques).presolve(turn.is_multiple_of(2));
    if turn.is_multiple_of(3) { settings.finely().threads(1 + (turn as usize / 6) % 2) } else { settings }
}

#[test]
fn pure_programs_keep_their_optimum() {
    let mut infeasible = 0;
    for seed in 0..1000 {
        let model = pure(seed);
        let expected = all_values(&model).into_iter().next();
        infeasible += usize::from(expected.is_none());
        for ((name, techniques), turn) in choices().into_iter().zip(seed / 5..) {
            assert_eq!(optimum(&model, &varied(techniques, turn)), expected, "{}, {name}, turn {turn}", model.name());
        }
    }
    assert!((50..500).contains(&infeasible), "{infeasible} infeasible");
}

#[test]
fn pure_programs_keep_their_k_best() {
    for seed in 1000..1400 {
        let (model, wanted) = (pure(seed), [2, 5, 30][seed as usize % 3]);
        let expected: Vec<_> = all_values(&model).into_iter().take(wanted).collect();
        for ((name, techniques), turn) in choices().into_iter().zip(seed / 5..) {
            let report = solve(&model, &varied(techniques, turn).best(wanted)).unwrap();
            assert_eq!(values(&report), expected, "{}, {name}, turn {turn}", model.name());
            let distinct: HashSet<_> = report.solutions.iter().map(|solution| solution.values()).collect();
            assert_eq!(distinct.len(), expected.len(), "{}, {name}", model.name());
        }
    }
}

#[test]
fn mixed_programs_keep_their_optimum() {
    for seed in 0..900 {
        let model = [mixed, flows, switches][seed as usize % 3](seed / 3);
        let expected = mixed_optimum(&model);
        for ((name, techniques), turn) in choices().into_iter().zip(seed / 3..) {
            assert_eq!(optimum(&model, &varied(techniques, turn)), expected, "{}, {name}, turn {turn}", model.name());
        }
    }
}

#[test]
fn the_papers_method_takes_a_sparse_program_with_open_bounds() {
    let text = "max\n 9 x1 + 3 x2 + 8 x3\nst\n 10 x1 + 5 x2 + 7 x3 <= 12\ngeneral\n x1 x2 x3\nend\n";
    let model = psa_formats::read(text.as_bytes(), &psa_formats::Options::new()).unwrap().models.remove(0);
    assert_eq!(optimum(&model, &settings(Method::Paper).techniques(Techniques::eager())), Some(11.into()));
}

#[test]
fn the_sparse_path_passes_through_kills_and_ranks() {
    with_ranks(&three_ranks(), |lead| {
        for seed in 0..60 {
            let (model, wanted) =
                (if seed % 3 == 0 { bins(seed / 3) } else { clauses(seed) }, [1, 4][seed as usize % 2]);
            let expected: Vec<_> = all_values(&model).into_iter().take(wanted).collect();
            let ranks = |settings: &Settings, keeper: &Keeper| cluster::solve(lead, &model, settings, keeper).unwrap();
            // Learning would finish a program this small before any window.
            let techniques = Techniques::eager().without(Technique::Learning);
            let settings = Settings::new().best(wanted).techniques(techniques).finely_in_pieces();
            let (report, _) = in_legs(&[&ranks, &alone(&model)], &settings, &[Method::Auto], seed, 12);
            assert_eq!(values(&report), expected, "{}", model.name());
        }
    });
}
