//! Colour refinement by hashing, which guesses permutations of the columns. Nothing here has to be right.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::options::WorkLimit;
use crate::program::WorkingModel;

/// A column's colour is told from its like at most this often in one guess.
const DEEPEST: usize = 12;

/// The matrix as a graph, with a hash for each number.
pub(super) struct Graph {
    /// Each entry's row, column and coefficient.
    entries: Vec<(u32, u32, u64)>,
    sides: Vec<u64>,
}

/// A colour for each column. Two that a symmetry exchanges have the same.
pub(super) type Colours = Vec<u64>;

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

#[inline]
fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x243f_6a88_85a3_08d3) * u128::from(b ^ 0x1319_8a2e_0370_7345);
    (product >> 64) as u64 ^ product as u64
}

/// The columns in the order of their colours, and then of their numbers.
pub(super) fn sorted(colours: &Colours) -> Vec<(u64, usize)> {
    let mut sorted: Vec<(u64, usize)> = colours.iter().copied().zip(0..).collect();
    sorted.sort_unstable();
    sorted
}

fn count(colours: &Colours) -> usize {
    let mut table = vec![0; (2 * colours.len()).next_power_of_two()];
    let mut is_new = |colour: u64| {
        let mut slot = (colour >> 20) as usize & (table.len() - 1);
        while table[slot] != 0 && table[slot] != colour {
            slot = (slot + 1) & (table.len() - 1);
        }
        std::mem::replace(&mut table[slot], colour) == 0
    };
    colours.iter().filter(|&&colour| is_new(colour)).count()
}

impl Graph {
    /// With the colours that the columns have on their own.
    pub fn new(program: &WorkingModel) -> (Graph, Colours) {
        let rows = (0..).zip(&program.rows);
        let entries =
            rows.flat_map(|(i, row)| row.terms.iter().map(move |(j, a)| (i, *j as u32, a.to_f64().to_bits())));
        let sides = program.rows.iter().map(|row| hash((&row.sides.lower, &row.sides.upper))).collect();
        let own = program.columns.iter().map(|x| hash((&x.cost, &x.domain.lower, &x.domain.upper, x.integer)));
        (Graph { entries: entries.collect(), sides }, own.collect())
    }

    /// Tells columns apart by the colours around them, until that tells no more. `None` if the work runs out.
    pub fn refine(&self, mut colours: Colours, limit: &mut WorkLimit) -> Option<Colours> {
        let mut before = count(&colours);
        while before < colours.len() {
            limit.spend(2 * self.entries.len() + 4 * colours.len()).then_some(())?;
            let mut rows = self.sides.clone();
            for &(i, j, a) in &self.entries {
                rows[i as usize] = rows[i as usize].wrapping_add(mix(a, colours[j as usize]));
            }
            for &(i, j, a) in &self.entries {
                colours[j as usize] = colours[j as usize].wrapping_add(mix(rows[i as usize], a));
            }
            if std::mem::replace(&mut before, count(&colours)) >= before {
                break;
            }
        }
        Some(colours)
    }

    /// The colours once one column is told from its like.
    pub fn single_out(&self, colours: &Colours, column: usize, limit: &mut WorkLimit) -> Option<Colours> {
        let mut colours = colours.clone();
        colours[column] = mix(colours[column], 1);
        self.refine(colours, limit)
    }

    /// A permutation that takes each column to one of the same colour in the second colouring, and that passes a test.
    /// It moves as few as it can.
    pub fn match_up(
        &self,
        (mut from, mut to): (Colours, Colours),
        limit: &mut WorkLimit,
        mut passes: impl FnMut(&[usize], &mut WorkLimit) -> bool,
    ) -> Option<Vec<usize>> {
        for _ in 0..DEEPEST {
            let moved = |colours: &Colours| {
                let mut moved: Vec<_> =
                    (0..from.len()).filter(|&j| from[j] != to[j]).map(|j| (colours[j], j)).collect();
                moved.sort_unstable();
                moved
            };
            let (sources, targets) = (moved(&from), moved(&to));
            limit.spend(2 * from.len() + 30 * sources.len()).then_some(())?;
            sources.iter().zip(&targets).all(|(a, b)| a.0 == b.0).then_some(())?;
            let mut images: Vec<usize> = (0..from.len()).collect();
            sources.iter().zip(&targets).for_each(|(a, b)| images[a.1] = b.1);
            if passes(&images, limit) {
                return Some(images);
            }
            let unsure = sources.windows(2).find(|two| two[0].0 == two[1].0)?[0].1;
            (from, to) = (self.single_out(&from, unsure, limit)?, self.single_out(&to, images[unsure], limit)?);
        }
        None
    }
}
