//! All the integer solutions of some equations: a reduced basis of their kernel, and a point for any sides.

use rand::Rng;

use crate::basis::{Basis, add_multiple};
use crate::tuning::{BLOCKS, LARGEST_ENTRY, TOURS, WEIGHT_STEP};
use crate::{Halt, Stop};

/// The integer vectors on which some rows are 0, in the metric that makes a box a cube.
#[derive(Debug, Clone)]
pub struct Lattice {
    pub(crate) basis: Basis,
    pub(crate) widths: Vec<i64>,
    rows: Vec<Vec<i64>>,
    /// For each row, the vector on which it is least but not 0 while all earlier rows are 0, unless there is none.
    steps: Vec<Option<Vec<i64>>>,
}

fn activity(row: &[i64], point: &[i64]) -> Result<i64, Halt> {
    let sum = row.iter().zip(point).try_fold(0i128, |sum, (a, x)| sum.checked_add(i128::from(*a) * i128::from(*x)));
    sum.filter(|sum| sum.unsigned_abs() < LARGEST_ENTRY as u128).map(|sum| sum as i64).ok_or(Halt::Unsuited)
}

impl Lattice {
    /// For variables that range from 0 to their widths, each at least 1.
    pub fn new(rows: Vec<Vec<i64>>, widths: Vec<i64>, stop: Stop) -> Result<Lattice, Halt> {
        let scales: Vec<f64> = widths.iter().map(|width| 2.0 / *width as f64).collect();
        let axis = |j: usize| (0..widths.len()).map(|i| i64::from(i == j)).collect();
        let mut vectors: Vec<Vec<i64>> = (0..widths.len()).map(axis).collect();
        let steps = rows.iter().map(|row| intersect(&mut vectors, row, &scales, stop)).collect::<Result<_, _>>()?;
        let mut lattice = Lattice { basis: Basis::new(vectors, scales), widths, rows, steps };
        lattice.basis.reduce(0, lattice.basis.len(), stop)?;
        // Each step is made short, and as near to 0 on the later rows as can be, so that their multiples stay small.
        for i in (0..lattice.rows.len()).rev() {
            if let Some(mut step) = lattice.steps[i].take() {
                lattice.approach(&mut step, i + 1, &vec![0; lattice.rows.len()], 0.0)?;
                lattice.steps[i] = Some(step);
            }
        }
        Ok(lattice)
    }

    /// Moves a point so that the rows from `first` on are as near their sides as their steps allow, and so that it is
    /// near the point with `centre` in each scaled coordinate.
    fn approach(&self, point: &mut [i64], first: usize, sides: &[i64], centre: f64) -> Result<(), Halt> {
        let centre = vec![centre; point.len()];
        for ((row, step), side) in self.rows.iter().zip(&self.steps).zip(sides).skip(first) {
            if let Some(step) = step {
                let missing = side.checked_sub(activity(row, point)?).ok_or(Halt::Unsuited)?;
                add_multiple(point, missing.checked_div(activity(row, step)?).ok_or(Halt::Unsuited)?, step)?;
                self.basis.bring_near(point, &centre)?;
            }
        }
        self.basis.bring_near(point, &centre)
    }

    /// An integer solution near the middle of the box, or `None` if the equations have no integer solution at all.
    ///
    /// The steps and the basis together are a basis of all integer vectors, and the rows are triangular on the steps.
    /// So each row leaves one multiple for its step, and if that is not whole there is no solution.
    pub fn point(&self, sides: &[i64]) -> Result<Option<Vec<i64>>, Halt> {
        let mut point = vec![0; self.widths.len()];
        self.approach(&mut point, 0, sides, 1.0)?;
        let activities = self.rows.iter().map(|row| activity(row, &point)).collect::<Result<Vec<i64>, Halt>>()?;
        Ok((activities == sides).then_some(point))
    }

    /// The number of basis vectors.
    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// Improves the basis as far as is worth it for a walk of this many nodes. Returns its work, in nodes.
    pub fn improve_for(&mut self, nodes: f64, stop: Stop) -> Result<f64, Halt> {
        // The work is done on a copy, so that a stop leaves a reduced basis.
        let (mut basis, mut work) = (self.basis.clone(), 0.0);
        let cube = (self.dimension() as f64).powi(3);
        for (block, cost) in BLOCKS.into_iter().filter(|(block, cost)| *block == BLOCKS[0].0 || cost * cube <= nodes) {
            work += cost * cube;
            for _ in 0..TOURS {
                if !basis.tour(block, stop)? {
                    break;
                }
            }
        }
        self.basis = basis;
        Ok(work)
    }

    /// What a [`Frame`](crate::Frame) costs to make, in nodes of a walk.
    pub fn frame_work(&self) -> f64 {
        (self.dimension().pow(2) * self.widths.len()) as f64 / 30.0 + 100.0
    }

    /// The same lattice in an unrelated LLL-reduced basis.
    pub(crate) fn shuffled(&self, rng: &mut impl Rng, stop: Stop) -> Result<Lattice, Halt> {
        let mut other = self.clone();
        other.basis.shuffle(rng, stop)?;
        Ok(other)
    }

    /// The basis.
    pub fn vectors(&self) -> &[Vec<i64>] {
        &self.basis.vectors
    }

    /// An integer point near the middle of the box, whatever the rows are there.
    pub fn middle(&self) -> Vec<i64> {
        self.widths.iter().enumerate().map(|(j, width)| (width + j as i64 % 2) / 2).collect()
    }
}

/// Changes the basis until the row is 0 on all of it but one vector, which is removed and returned. The row's value is
/// one more coordinate, whose weight grows until reduction has cleared it.
fn intersect(vectors: &mut Vec<Vec<i64>>, row: &[i64], scales: &[f64], stop: Stop) -> Result<Option<Vec<i64>>, Halt> {
    for vector in vectors.iter_mut() {
        vector.push(activity(row, vector)?);
    }
    let value = |vector: &Vec<i64>| vector[row.len()];
    let largest = vectors.iter().map(|vector| value(vector).abs()).max().unwrap_or(0);
    let mut weight = scales.iter().copied().fold(1.0, f64::min) / largest.max(1) as f64;
    while vectors.iter().filter(|vector| value(vector) != 0).count() > 1 {
        weight *= WEIGHT_STEP;
        if weight > LARGEST_ENTRY as f64 {
            return Err(Halt::Unsuited);
        }
        let mut basis = Basis::new(std::mem::take(vectors), scales.iter().copied().chain([weight]).collect());
        basis.reduce(0, basis.len(), stop)?;
        *vectors = basis.vectors;
    }
    let mut step = vectors.iter().position(|vector| value(vector) != 0).map(|at| vectors.remove(at));
    vectors.iter_mut().chain(&mut step).for_each(|vector| vector.truncate(row.len()));
    Ok(step)
}
