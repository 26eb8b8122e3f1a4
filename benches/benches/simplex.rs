//! One pivot on each vector kernel, and a warm re-solve.

#![allow(missing_docs, reason = "criterion's macros make public functions")]

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use psa_benches::lp::{Family, Instance};
use psa_simplex::engine::{Kernel, Lp, Solved, Tableau};
use psa_simplex::on_kernel;

const SIZES: [(usize, usize); 4] = [(5, 40), (30, 100), (10, 10_000), (300, 300)];

fn optimal_tableau(instance: &Instance) -> Tableau {
    let mut lp = Lp::new(instance.costs.iter().map(|cost| -cost / 1024.0).collect(), instance.bounds.clone());
    for row in &instance.rows {
        let values: Vec<_> = row.values.iter().map(|a| a / 1024.0).collect();
        lp.add_dense_row(&values, row.bounds.0 / 1024.0, row.bounds.1 / 1024.0);
    }
    let Solved::Optimal(tableau) = Tableau::solve(Kernel::best(), &lp, None, &|| false) else { panic!("no optimum") };
    tableau
}

/// The same pivot twice comes back to the same basis, so it can be repeated for ever.
fn pivot(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("pivot");
    for (m, n) in SIZES {
        let mut tableau = optimal_tableau(&Instance::dense(Family::Boxed, m, n));
        let q = (0..n).max_by(|&a, &b| tableau.row(0)[a].abs().total_cmp(&tableau.row(0)[b].abs())).unwrap();
        group.throughput(Throughput::Elements((m * n) as u64));
        for kernel in Kernel::available() {
            group.bench_function(BenchmarkId::new(kernel.name(), format!("{m}x{n}")), |bencher| {
                bencher.iter(|| on_kernel!(kernel, simd => tableau.pivot(simd, 0, q, true)));
            });
        }
    }
}

fn warm_resolve(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("re-solve");
    for (m, n) in SIZES {
        let instance = Instance::dense(Family::Boxed, m, n);
        let (mut solved, variables) = instance.problem().unwrap();
        solved.solve().unwrap();
        for (name, cuts) in [("changed bound", false), ("added row", true)] {
            let edit = instance.edits(cuts, 1).unwrap().remove(0);
            group.bench_function(BenchmarkId::new(name, format!("{m}x{n}")), |bencher| {
                let resolve = |problem: &mut _| edit.apply(problem, &variables).and_then(|()| problem.solve()).unwrap();
                bencher.iter_batched_ref(|| solved.clone(), resolve, BatchSize::PerIteration);
            });
        }
    }
}

criterion_group!(benches, pivot, warm_resolve);
criterion_main!(benches);
