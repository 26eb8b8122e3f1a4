//! The engine as a branch-and-bound search uses it: every result is checked through the bound `U(y)`.

use approx::assert_abs_diff_eq;
use psa_simplex::engine::{Dual, Kernel, Lp, Solved, Tableau};
use psa_simplex::on_kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A feasible program over boxed variables.
#[derive(Clone)]
struct Boxed {
    costs: Vec<f64>,
    rows: Vec<Vec<f64>>,
    /// Of the variables, then of the rows.
    bounds: Vec<(f64, f64)>,
}

impl Boxed {
    fn random(rng: &mut ChaCha8Rng) -> Self {
        let (m, n) = if rng.random_ratio(1, 8) { (30, 400) } else { (8, 40) };
        let (m, n) = (rng.random_range(1..m), rng.random_range(1..n));
        let (top, top_cost) = ([1, 3, 100][rng.random_range(0..3)], [0, 1, 100][rng.random_range(0..3)]);
        let mut draw = |top: i32| (0..n).map(|_| f64::from(rng.random_range(-top / 2..=top))).collect::<Vec<_>>();
        let (costs, point) = (draw(top_cost), draw(1));
        let rows: Vec<_> = (0..m).map(|_| draw(top)).collect();
        let mut bounds = vec![(0.0, 1.0); n];
        for row in &rows {
            let at = dot(row, &point);
            bounds.push([(at, at), (f64::NEG_INFINITY, at), (at - 1.0, at + 2.0)][rng.random_range(0..3)]);
        }
        Self { costs, rows, bounds }
    }

    fn lp(&self) -> Lp {
        let (variables, rows) = self.bounds.split_at(self.costs.len());
        let mut lp = Lp::new(self.costs.clone(), variables.to_vec());
        self.rows.iter().zip(rows).for_each(|(row, &(lower, upper))| lp.add_dense_row(row, lower, upper));
        lp
    }

    fn bound(&self, y: &[f64], weight: f64) -> f64 {
        let reduced = self.costs.iter().enumerate();
        let reduced = reduced.map(|(j, c)| weight * c - self.rows.iter().zip(y).map(|(a, y)| a[j] * y).sum::<f64>());
        let terms = reduced.chain(y.iter().copied()).zip(&self.bounds).filter(|term| term.0 != 0.0);
        terms.map(|(g, (lower, upper))| (g * lower).max(g * upper)).sum()
    }

    /// `x` holds the values of the dropped columns.
    fn assert_optimal(&self, tableau: &Tableau, x: &mut [f64]) {
        let mut y = vec![0.0; self.rows.len()];
        tableau.point(x);
        tableau.duals(&mut y);
        let values = x.iter().copied().chain(self.rows.iter().map(|row| dot(row, x)));
        for (value, (lower, upper)) in values.zip(&self.bounds) {
            assert!(lower - 1e-6 <= value && value <= upper + 1e-6, "{value} is outside [{lower}, {upper}]");
        }
        assert_abs_diff_eq!(dot(&self.costs, x), tableau.objective(), epsilon = 1e-5);
        assert_abs_diff_eq!(self.bound(&y, 1.0), tableau.objective(), epsilon = 1e-4);
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[test]
fn the_kernels_come_widest_first_and_end_with_the_portable_one() {
    let names: Vec<_> = Kernel::available().into_iter().map(Kernel::name).collect();
    assert_eq!((names[0], names[names.len() - 1]), (Kernel::best().name(), "portable"));
    if names[0] == "avx512" {
        assert_eq!(names, ["avx512", "avx2", "portable"]);
    }
}

#[test]
fn an_optimal_basis_rebuilds_an_optimal_tableau() {
    for seed in 0..200 {
        let program = Boxed::random(&mut ChaCha8Rng::seed_from_u64(seed));
        let Solved::Optimal(solved) = Tableau::solve(Kernel::best(), &program.lp(), None, &|| false) else { panic!() };
        let basis = solved.basis();
        let tableau = Tableau::from_basis(Kernel::best(), &program.lp(), &basis, &|| false).unwrap();
        program.assert_optimal(&tableau, &mut vec![0.0; program.costs.len()]);
    }
}

#[test]
fn every_step_of_a_dive_is_optimal_or_provably_cut() {
    let (mut cutoffs, mut rays) = (0, 0);
    for (kernel, seed) in Kernel::available().into_iter().flat_map(|kernel| (0..600).map(move |seed| (kernel, seed))) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut program = Boxed::random(&mut rng);
        let n = program.costs.len();
        let Solved::Optimal(root) = Tableau::solve(kernel, &program.lp(), None, &|| false) else { panic!("{seed}") };
        let mut x = vec![0.0; n];
        program.assert_optimal(&root, &mut x);
        let cutoff = if seed % 2 == 0 { f64::NEG_INFINITY } else { root.objective() - 20.5 };
        let mut tableau = Tableau::from_basis(kernel, &program.lp(), &root.basis(), &|| false).unwrap();
        program.assert_optimal(&tableau, &mut x);
        tableau.copy_from(&root);
        for _ in 0..60 {
            edit(&mut rng, &mut program, &mut tableau, &mut x);
            match on_kernel!(kernel, simd => tableau.reoptimise(simd, cutoff, 10_000)) {
                Dual::Optimal => program.assert_optimal(&tableau, &mut x),
                Dual::Stalled => panic!("seed {seed} stalled"),
                Dual::Cutoff(proof) => {
                    let mut y = vec![0.0; program.rows.len()];
                    tableau.cutoff_duals(proof, &mut y);
                    let (weight, limit, count) =
                        if proof.is_farkas() { (0.0, 0.0, &mut rays) } else { (1.0, cutoff, &mut cutoffs) };
                    assert!(program.bound(&y, weight) < limit, "seed {seed}");
                    *count += 1;
                    break;
                }
            }
        }
    }
    assert!(cutoffs > 300 && rays > 300, "{cutoffs} cuts and {rays} rays");
}

/// Fixes a basic variable, moves and drops a nonbasic one, or adds a row.
fn edit(rng: &mut ChaCha8Rng, program: &mut Boxed, tableau: &mut Tableau, x: &mut [f64]) {
    let (n, value) = (x.len(), f64::from(rng.random_range(0..2)));
    let (r, j) = (rng.random_range(0..tableau.rows()), rng.random_range(0..tableau.columns().max(1)));
    if tableau.basic(r) < n {
        program.bounds[tableau.basic(r)] = (value, value);
        tableau.set_basic_bounds(r, value, value);
    } else if j < tableau.columns() && tableau.nonbasic(j) < n {
        program.bounds[tableau.nonbasic(j)] = (value, value);
        x[tableau.nonbasic(j)] = value;
        tableau.set_nonbasic_bounds(j, value, value);
        tableau.drop_column(j);
    } else {
        let open = program.bounds[..n].iter().map(|(lower, upper)| lower < upper && rng.random());
        let row: Vec<_> = open.map(f64::from).collect();
        let upper = (dot(&row, x) - 0.3).floor();
        tableau.add_row(&row, f64::NEG_INFINITY, upper);
        program.rows.push(row);
        program.bounds.push((f64::NEG_INFINITY, upper));
    }
}
