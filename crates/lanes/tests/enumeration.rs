//! Holds a forest to enumeration: it may drop no point that reaches the level.

use psa_lanes::{Forest, Node, Row, Table, Value};
use psa_simplex::engine::Kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

struct Program {
    rows: Vec<Row>,
    costs: Vec<i32>,
}

fn sum(numbers: &[i32], set: u32) -> i64 {
    numbers.iter().enumerate().filter(|(j, _)| set >> j & 1 == 1).map(|(_, &a)| i64::from(a)).sum()
}

/// Rows of every sense, with small numbers that tie, or large ones that floats cannot tell apart. Some have no point.
fn program(random: &mut ChaCha8Rng) -> Program {
    let n = random.random_range(1..=13);
    let (least, size) = [(0, 3), (0, 1000), (-50, 100), (0, 1 << 24), ((1 << 24) - 9, 9)][random.random_range(0..5)];
    let hidden = random.random_range(0..1 << n);
    let mut rows: Vec<Row> = Vec::new();
    for _ in 0..[0, 1, 2, 3, 5, 10, 20][random.random_range(0..7)] {
        let mut coefficients: Vec<i32> = (0..n).map(|_| least + random.random_range(0..size)).collect();
        if let Some(last) = rows.last().filter(|_| random.random_bool(0.1)) {
            coefficients.clone_from(&last.coefficients);
        }
        let side = sum(&coefficients, hidden) + [0, 0, 0, 1, -1, i64::from(size)][random.random_range(0..6)];
        let (lower, upper) = match random.random_range(0..12) {
            0 => (side, side),
            1 => (side - i64::from(size), side),
            2 | 3 => (side - i64::from(size), i64::MAX),
            _ => (i64::MIN, side),
        };
        rows.push(Row { coefficients, lower, upper });
    }
    let costs = match rows.first() {
        Some(row) if random.random_bool(0.3) => row.coefficients.clone(),
        _ => (0..n).map(|_| least + random.random_range(0..size)).collect(),
    };
    Program { rows, costs }
}

fn holds(node: &Node, variables: usize, set: u32) -> bool {
    let other = |j: usize| if set >> j & 1 == 1 { Value::Zero } else { Value::One };
    node.count == set.count_ones() as usize && (0..variables).all(|j| node.value(j) != other(j))
}

#[test]
fn every_point_at_the_level_stays_in_exactly_one_node() {
    let (mut random, kernels) = (ChaCha8Rng::seed_from_u64(1), Kernel::available());
    let (mut prunes, mut fixings, mut kept, mut refuted) = (0, 0, 0, 0);
    for round in 0..3000 {
        let Program { rows, costs } = program(&mut random);
        let (n, m) = (costs.len(), rows.len() + 1);
        let fits = |&set: &u32| rows.iter().all(|row| (row.lower..=row.upper).contains(&sum(&row.coefficients, set)));
        let mut points: Vec<u32> = (0..1 << n).filter(fits).collect();
        points.sort_by_key(|&set| -sum(&costs, set));
        let level =
            points.get(random.random_range(0..4)).map_or(-1, |&set| sum(&costs, set)) + random.random_range(0..2);
        points.retain(|&set| sum(&costs, set) >= level);
        let Some(table) = Table::new(&rows, &costs) else {
            assert!(points.is_empty(), "round {round}");
            continue;
        };

        // A start from any basis must do, however poor. The slacks' always is one.
        let mut forest = Forest::new(&table, kernels[round % kernels.len()]);
        let (open, slacks) = (vec![Value::Open; n], (n..n + m).collect::<Vec<_>>());
        for count in 0..=n {
            let mut basis = slacks.clone();
            (0..3).for_each(|_| basis[random.random_range(0..m)] = random.random_range(0..n));
            let node = |basis: &[usize]| Node::new(&table, &open, count, basis, 1.0);
            forest.plant(node(&basis).or_else(|| node(&slacks)).unwrap());
        }
        let (mut left, mut closed) = (Vec::new(), 0.0);
        while forest.searchable() > 0 && !random.random_bool(0.002) {
            let tally = forest.run(level, 1.0, 1);
            (prunes, fixings, closed) = (prunes + tally.prunes, fixings + tally.fixings, closed + tally.closed);
            match forest.take_undecided() {
                Some(node) if random.random_bool(0.3) => forest.plant(node),
                node => left.extend(node),
            }
            if random.random_bool(0.05) {
                forest.take_all().into_iter().for_each(|node| forest.plant(node));
            }
        }
        left.extend(forest.take_all());

        for &set in &points {
            assert_eq!(left.iter().filter(|node| holds(node, n, set)).count(), 1, "round {round}, point {set:b}");
        }
        assert_eq!(closed + left.iter().map(|node| node.weight).sum::<f64>(), (n + 1) as f64, "round {round}");
        (kept, refuted) = (kept + points.len(), refuted + usize::from(left.is_empty()));
    }
    assert!(prunes > 10_000 && fixings > 10_000 && kept > 2000 && refuted > 300, "{prunes} {fixings} {kept} {refuted}");
}

#[test]
fn a_table_refuses_sums_beyond_its_integers() {
    let row = |a: i32| Row { coefficients: vec![a, -a], lower: i64::MIN, upper: 0 };
    assert!(Table::new(&[row(1 << 27)], &[1, 1]).is_some());
    assert!(Table::new(&[row((1 << 27) + 1)], &[1, 1]).is_none());
    assert!(Table::new(&[row(1)], &[i32::MIN, 1]).is_none());
}
