//! The lattice's points against plain enumeration, and against a meet in the middle where that is too slow.

use std::collections::HashMap;

use psa_lattice::{Frame, Halt, Hunt, Lattice, Pruning, Walker};
use psa_simplex::engine::Kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const NEVER: &dyn Fn() -> bool = &|| false;

fn activities(rows: &[Vec<i64>], from: usize, point: &[i64]) -> Vec<i64> {
    rows.iter().map(|row| row[from..].iter().zip(point).map(|(a, x)| a * x).sum()).collect()
}

fn all_points(widths: &[i64]) -> Vec<Vec<i64>> {
    let longer = |points: Vec<Vec<i64>>, width: &i64| {
        points.iter().flat_map(|point| (0..=*width).map(move |x| [&point[..], &[x]].concat())).collect()
    };
    widths.iter().fold(vec![Vec::new()], longer)
}

fn expected(rows: &[Vec<i64>], widths: &[i64], sides: &[i64]) -> Vec<Vec<i64>> {
    let (half, mut heads) = (widths.len() / 2, HashMap::<_, Vec<_>>::new());
    all_points(&widths[..half])
        .into_iter()
        .for_each(|head| heads.entry(activities(rows, 0, &head)).or_default().push(head));
    let mut points = Vec::new();
    for tail in all_points(&widths[half..]) {
        let rest: Vec<i64> = sides.iter().zip(activities(rows, half, &tail)).map(|(side, used)| side - used).collect();
        points.extend(heads.get(&rest).into_iter().flatten().map(|head| [&head[..], &tail].concat()));
    }
    points.sort();
    points
}

fn walked(lattice: &Lattice, sides: &[i64], tasks: usize, kernel: Kernel) -> Result<Vec<Vec<i64>>, Halt> {
    let Some(origin) = lattice.point(sides)? else { return Ok(Vec::new()) };
    let frame = Frame::new(lattice, origin)?;
    let (pruning, mut walker, mut points) = (Pruning::proven(&frame), Walker::new(&frame, kernel), Vec::new());
    for top in frame.top(tasks, &pruning) {
        walker.walk(&frame, &top, &pruning, &mut |point| points.push(point), NEVER)?;
    }
    points.sort();
    Ok(points)
}

#[test]
fn a_proven_walk_finds_every_point_once() {
    let (mut rng, kernels) = (ChaCha8Rng::seed_from_u64(1), Kernel::available());
    let (mut empty, mut several, mut unsuited) = (0, 0, 0);
    for round in 0..1500 {
        let (widest, most) = [(1, 22), (1, 8), (3, 10), (40, 4)][round % 4];
        let widths: Vec<i64> = (0..rng.random_range(1..=most)).map(|_| rng.random_range(1..=widest)).collect();
        // Tiny coefficients give ties, zero columns and dependent rows, and put points on the edge of every test.
        let largest = [1, 3, 100, 10_000, 1 << 32][round % 5];
        let row = |_| widths.iter().map(|_| rng.random_range(-largest / 2..=largest)).collect();
        let rows: Vec<Vec<i64>> = (0..1 + round % 3).map(row).collect();
        let planted: Vec<i64> = widths.iter().map(|&width| rng.random_range(0..=width)).collect();
        let mut sides = activities(&rows, 0, &planted);
        sides[0] += [0, 0, 1][rng.random_range(0..3)];

        let found = Lattice::new(rows.clone(), widths.clone(), NEVER).and_then(|mut lattice| {
            lattice.improve_for([0.0, 1e9][round % 2], NEVER)?;
            walked(&lattice, &sides, [0, 20][round / 2 % 2], kernels[round % 7 % kernels.len()])
        });
        let Ok(found) = found else {
            assert!(largest > 100, "{rows:?}");
            unsuited += 1;
            continue;
        };
        assert_eq!(found, expected(&rows, &widths, &sides), "{rows:?} = {sides:?} within {widths:?}");
        (empty, several) = (empty + usize::from(found.is_empty()), several + usize::from(found.len() > 1));
    }
    assert!(empty > 200 && several > 200 && unsuited < 250, "{empty} empty, {several} several, {unsuited} unsuited");
}

#[test]
fn a_hunt_finds_a_planted_point_in_a_small_part_of_the_tree() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let rows: Vec<Vec<i64>> = (0..7).map(|_| (0..60).map(|_| rng.random_range(0..100)).collect()).collect();
    let sides = activities(&rows, 0, &(0..60).map(|_| rng.random_range(0..2)).collect::<Vec<_>>());
    let lattice = Lattice::new(rows.clone(), vec![1; 60], NEVER).unwrap();
    let frame = Frame::new(&lattice, lattice.point(&sides).unwrap().unwrap()).unwrap();
    let whole = frame.estimate(&Pruning::proven(&frame));
    let (mut hunt, mut found, mut nodes) = (Hunt::new(&lattice, whole, 0, Kernel::best()), None, 0.0);
    while found.is_none() {
        assert!(nodes < Hunt::worth(whole), "{nodes} of {whole}");
        nodes += hunt.round(std::slice::from_ref(&sides), &mut |_, point| found = Some(point), NEVER).unwrap();
    }
    assert_eq!(activities(&rows, 0, &found.unwrap()), sides);
}
