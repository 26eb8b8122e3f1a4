//! The projections and each inspector, on the paper's kind of instance.
#![expect(missing_docs, reason = "criterion's macro makes a public function")]

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use psa_instances::{Family, Kind};
use psa_pilp::{Method, Model, Settings, solve};
use psa_projection::{Effort, Level, Program, Projector, Relaxation, Relaxed};
use psa_simplex::engine::Kernel;

fn instance(items: usize, rows: usize) -> Model {
    Family::new(Kind::WeaklyCorrelated, items, rows).expect("the size is allowed").generate(1)
}

fn projections(criterion: &mut Criterion) {
    let model = instance(1000, 4);
    let (program, scale) = Program::new(&model);
    let Ok(Relaxed::Bounded(root)) = Relaxation::solve(&program, None, Kernel::best(), &|| false) else {
        panic!("a knapsack's relaxation is bounded")
    };
    let report = solve(&model, &Settings::new()).expect("the settings suit it");
    let level = Level::at_least(scale.to_program(report.outcome.bound().expect("it has an optimum")));

    let mut group = criterion.benchmark_group("projections at the optimal level, 1000 x 4");
    group.bench_function("phase 1", |bencher| bencher.iter(|| root.reduced_cost_fixing(&program, black_box(&level))));
    for (name, effort) in [("both phases, moved bounds", Effort::Quick), ("both phases, added rows", Effort::Sharp)] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                let mut projector = Projector::new(&program, &root, level.clone(), effort, &|| false);
                (0..program.variables()).map(|j| projector.range(j)).collect::<Vec<_>>()
            })
        });
    }
}

fn inspectors(criterion: &mut Criterion) {
    let fast = [Method::Split, Method::Join, Method::Auto];
    for (items, rows, methods) in [(40, 3, Method::ALL), (200, 4, &fast[..])] {
        let model = instance(items, rows);
        let mut group = criterion.benchmark_group(format!("solve {items} x {rows}"));
        group.sample_size(10);
        for &method in methods {
            let settings = Settings::new().method(method).threads(1).statistics(false);
            group.bench_function(method.name(), |bencher| bencher.iter(|| solve(black_box(&model), &settings)));
        }
    }
}

criterion_group!(benches, projections, inspectors);
criterion_main!(benches);
