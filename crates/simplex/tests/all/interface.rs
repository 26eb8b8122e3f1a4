//! Building a problem, and the errors of bad calls.

use psa_simplex::nalgebra::{DMatrix, DVector, Matrix3x2, Vector2};
use psa_simplex::{Basis, Bounds, Error, Expression, Limits, Outcome, Problem, Sense};

use crate::shadow::INF;

#[test]
fn expressions_and_ranges_mean_what_they_say() -> Result<(), Error> {
    let mut lp = Problem::minimize();
    let [x, y, z] = [lp.add_variable(1e-3, ..)?, lp.add_variable(0.0, 2.0)?, lp.add_variable(7.0, 1.0..=3.0)?];
    let row = lp.add_row(2.0 * (x - y) - -z * 1e6 + [x, y, y].into_iter().sum::<Expression>(), 0.1..)?;
    for _ in ["before scaling", "after"] {
        assert_eq!(lp.terms(row)?, [(x, 3.0), (z, 1e6)]);
        assert_eq!(
            [lp.bounds(x)?, lp.bounds(y)?, lp.bounds(row)?],
            [(-INF, INF), (2.0, 2.0), (0.1, INF)].map(Bounds::from)
        );
        assert_eq!((lp.cost(x)?, lp.cost(z)?), (1e-3, 7.0));
        assert_eq!(lp.solve()?.optimal().unwrap().value(z)?, 3.0);
    }
    Ok(())
}

#[test]
fn an_empty_problem_is_optimal_and_an_impossible_empty_row_is_not() -> Result<(), Error> {
    let mut lp = Problem::maximize();
    assert_eq!(lp.solve()?.optimal().unwrap().objective(), 0.0);
    let row = lp.add_row([], 1.0..)?;
    let Outcome::Infeasible(farkas) = lp.solve()? else { panic!("0 >= 1") };
    assert!(farkas.multiplier(row)? > 0.0);
    Ok(())
}

#[test]
fn matrices_and_their_views_build_rows() -> Result<(), Error> {
    let a = Matrix3x2::new(1.0, 2.0, 3.0, 1.0, 1.0, 0.0);
    let mut lp =
        Problem::from_matrix(Sense::Maximize, &Vector2::new(1.0, 1.0), &a.rows(0, 2), [..=4.0; 2], [(0.0, 9.0); 2])?;
    approx::assert_relative_eq!(lp.solve()?.optimal().unwrap().objective(), 2.4, epsilon = 1e-12);
    lp.add_dense_row(a.row(2), ..=0.0)?;
    assert_eq!(lp.solve()?.optimal().unwrap().values(), [0.0, 2.0]);

    let (c, a) = (DVector::zeros(2), DMatrix::zeros(3, 2));
    let wrong = |what, expected, found| Some(Error::WrongLength { what, expected, found });
    assert_eq!(Problem::from_matrix(Sense::Minimize, &c, &a.transpose(), [..; 2], [..; 3]).err(), wrong("costs", 3, 2));
    assert_eq!(Problem::from_matrix(Sense::Minimize, &c, &a, [..; 9], [..; 2]).err(), wrong("row bounds", 3, 9));
    assert_eq!(Problem::from_matrix(Sense::Minimize, &c, &a, [..; 3], [..]).err(), wrong("variable bounds", 2, 1));
    Ok(())
}

#[test]
fn a_bad_call_is_an_error_and_changes_nothing() -> Result<(), Error> {
    let mut lp = Problem::maximize();
    let x = lp.add_variable(1.0, 0.0..)?;
    let (gone, row) = (lp.add_row(x, ..=1.0)?, lp.add_row(x, ..=2.0)?);
    lp.remove_row(gone)?;
    let best = lp.solve()?.optimal().unwrap();

    for bad in [f64::NAN, INF, -INF, f64::MAX] {
        let errors = [
            lp.add_variable(bad, ..).err(),
            lp.add_row(bad * x, ..).err(),
            lp.add_dense_row(&[bad], ..).err(),
            lp.add_column(0.0, .., [(row, bad)]).err(),
            lp.set_cost(x, bad).err(),
            lp.set_objective(Sense::Minimize, bad * x).err(),
        ];
        assert!(errors.iter().all(|error| matches!(error, Some(Error::BadNumber { .. }))), "{errors:?}");
    }
    for bad in [(f64::NAN, 1.0), (0.0, f64::NAN), (2.0, 1.0), (INF, INF), (-INF, -INF), (0.0, f64::MAX)] {
        let errors = [lp.add_variable(0.0, bad).err(), lp.add_row(x, bad).err(), lp.set_bounds(row, bad).err()];
        assert!(errors.iter().all(|error| matches!(error, Some(Error::BadBounds { .. }))), "{errors:?}");
    }
    let mut other = Problem::maximize();
    let (foreign, foreign_row) = (other.add_variable(0.0, ..)?, [other.add_row([], ..)?, other.add_row([], ..)?][1]);
    for bad in [foreign, lp.clone().add_variable(0.0, ..)?] {
        let errors = [lp.add_row(bad, ..).err(), lp.set_bounds(bad, ..).err(), lp.cost_range(bad).err()];
        assert!(errors.into_iter().chain([best.value(bad).err()]).all(|e| e == Some(Error::UnknownVariable(bad))));
    }
    for bad in [gone, foreign_row] {
        let errors = [lp.remove_row(bad).err(), lp.add_column(0.0, .., [(bad, 1.0)]).err(), best.dual(bad).err()];
        assert!(errors.into_iter().all(|error| error == Some(Error::UnknownRow(bad))));
    }
    assert!(matches!(lp.add_dense_row(&[1.0, 2.0], ..), Err(Error::WrongLength { expected: 1, found: 2, .. })));
    assert!(matches!(lp.set_basis(&Basis::default()), Err(Error::WrongLength { .. })));
    assert!(matches!(lp.solve_with(Limits::new().cutoff(f64::NAN)), Err(Error::BadNumber { .. })));
    let message = lp.add_row(f64::NAN * x, ..).unwrap_err().to_string();
    assert!(message.starts_with("the coefficient of variable 0 in row 2 is NaN"), "{message}");

    assert_eq!((lp.variables().len(), lp.rows(), lp.sense()), (1, &[row][..], Sense::Maximize));
    assert_eq!(lp.rhs_range(row)?, (0.0..).into());
    assert_eq!(lp.solve()?.optimal().unwrap().objective(), 2.0);
    Ok(())
}

#[test]
fn a_problem_too_large_for_a_tableau_is_solved() -> Result<(), Error> {
    let mut lp = Problem::minimize();
    for _ in 0..100_000 {
        let x = lp.add_variable(1.0, 0.0..)?;
        lp.add_row(x, 1.0..)?;
    }
    assert_eq!(lp.solve()?.optimal().unwrap().objective(), 100_000.0);
    Ok(())
}

#[test]
fn clones_solve_on_other_threads() -> Result<(), Error> {
    fn shareable<T: Send + Sync>(value: T) -> T {
        value
    }
    let mut lp = shareable(Problem::maximize());
    let x = lp.add_variable(1.0, ..)?;
    let (row, limits) = (lp.add_row(2.0 * x, 1.0)?, shareable(Limits::new()));
    let threads = [4.0, 6.0].map(|side| {
        let mut lp = lp.clone();
        std::thread::spawn(move || shareable(lp.set_bounds(row, side).and_then(|()| lp.solve_with(limits))))
    });
    assert_eq!(threads.map(|thread| thread.join().unwrap().unwrap().optimal().unwrap().objective()), [2.0, 3.0]);
    Ok(())
}

#[cfg(feature = "exact")]
#[test]
fn the_exact_finish_sees_what_is_under_the_tolerance() -> Result<(), Error> {
    use psa_simplex::exact;

    let mut lp = Problem::maximize();
    let (x, y) = (lp.add_variable(1.0, ..=1.0)?, lp.add_variable(1.0, ..=1.0)?);
    let row = lp.add_row(x + y, 2f64.next_up()..)?;
    assert!(matches!(lp.solve()?, Outcome::Optimal(_)));
    assert!(matches!(lp.solve_exact(&|| false)?, exact::Outcome::Infeasible(_)));
    lp.set_bounds(row, 2.0..)?;
    assert!(matches!(lp.solve_exact(&|| false)?, exact::Outcome::Optimal(best) if best.objective == 2.into()));
    assert!(matches!(lp.solve_exact(&|| true)?, exact::Outcome::Stopped(_)));
    Ok(())
}
