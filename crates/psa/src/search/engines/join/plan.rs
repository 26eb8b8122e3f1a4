//! Chooses the staircase and the grid from a model of the work, and says how much work that is.

use std::f64::consts::TAU;

use dashu_int::IBig;

use super::count::{BIN_SHIFT, BINS, Counts};
use super::filter::BYTES_PER_KEY;
use super::flips::{BUDGET, Flips, Price};
use super::grid::{MAX_AXES, Shape, cells_touched, touch_terms};
use super::staircase::Staircase;

// Measured costs in nanoseconds. Only their ratios shape a join; their sum is what `auto` compares with `split`.
/// An entry's key is made twice, inserted once and looked up once.
pub(super) const ENTRY_KEY: f64 = 11.0;
pub(super) const QUERY_KEY: f64 = 6.0;
/// A query's share of the walk.
const QUERY: f64 = 2.0;
/// A key that the other side has too is decoded and summed exactly.
pub(super) const HIT: f64 = 160.0;
pub(super) const PAIR: f64 = 12.0;

/// The most keys of one subset, which bounds the size of a batch.
const MAX_COPIES: f64 = 4096.0;
/// The most of a full filter that goes to entries in their own cells. The rest is for their copies.
const ENTRY_SHARE: f64 = 0.8;
/// Below this many subsets, trying other staircases costs more than it saves.
const WORTH_TUNING: f64 = 1e9;

pub(super) struct Plan {
    pub counts: Counts,
    pub staircase: Staircase,
    pub shape: Shape,
    pub entry_keys: f64,
    pub query_keys: f64,
    /// Nanoseconds on one thread.
    pub work: f64,
    /// About how many points the window holds, were its numbers random.
    pub points: f64,
}

impl Plan {
    /// The cheapest plan whose filter takes about `filter_bytes` at most.
    pub fn new(flips: &Flips, costs: &[i32], filter_bytes: usize) -> Plan {
        let counts = Counts::new(costs);
        let spread = Spread::new(flips, counts.slope());
        let most_keys = filter_bytes as f64 / BYTES_PER_KEY;
        let attempt = |size: f64| {
            let staircase = Staircase::new(costs, &counts, size);
            let layout = spread.layout_within(&staircase, most_keys);
            (staircase, layout)
        };
        let mut size = (counts.total().sqrt() / 2.0).min(most_keys);
        let mut best = attempt(size);
        while best.0.entry_count() > ENTRY_SHARE * most_keys && size > 1.0 {
            size *= (0.9 * ENTRY_SHARE * most_keys / best.0.entry_count()).max(0.25);
            best = attempt(size);
        }
        for factor in [1.6, 1.0 / 1.6].into_iter().filter(|_| counts.total() > WORTH_TUNING) {
            loop {
                let other = attempt(size * factor);
                if other.1.entry_keys > most_keys || other.1.work >= 0.98 * best.1.work {
                    break;
                }
                (best, size) = (other, size * factor);
            }
        }
        let (staircase, Layout { shape, entry_keys, query_keys, work }) = best;
        let points = spread.points(flips, &counts);
        Plan { counts, staircase, shape, entry_keys, query_keys, work, points }
    }
}

struct Layout {
    shape: Shape,
    entry_keys: f64,
    query_keys: f64,
    work: f64,
}

/// How widely the sums of typical subsets scatter, taken as a Gaussian cloud.
struct Spread {
    /// Priced constraints, each with the cloud's width along it given those before it; widest first.
    widths: Vec<(usize, f64)>,
    /// The number of values that the rows without slack take together.
    exact_values: f64,
}

impl Spread {
    fn new(flips: &Flips, slope: f64) -> Spread {
        let deviation = |cost: i32| 0.5 / (0.5 * slope * f64::from(cost)).cosh();
        let deviations: Vec<f64> = flips.flips.iter().map(|flip| deviation(flip.cost)).collect();
        let float = |value: &IBig| value.to_f64().value().clamp(-1e100, 1e100);
        let scatter = |uses: &[IBig], unit: f64| -> Vec<f64> {
            uses.iter().zip(&deviations).map(|(amount, deviation)| float(amount) * unit * deviation).collect()
        };
        let (mut exact, mut priced) = (Vec::new(), Vec::new());
        for (index, constraint) in flips.constraints.iter().enumerate() {
            match &constraint.price {
                Price::Prohibitive => exact.push(scatter(&constraint.uses, 1.0)),
                Price::Each(price) => {
                    let unit = float(&flips.scaled(price, &(IBig::ONE << 64))) / 2f64.powi(64);
                    priced.push((index, scatter(&constraint.uses, unit)));
                }
                Price::Free => {}
            }
        }
        // Gram-Schmidt: each direction counts only for what the earlier ones leave undetermined.
        let width = |direction: &[f64]| (TAU * dot(direction, direction)).sqrt();
        let mut exact_values = 1.0;
        while let Some(direction) = exact.pop() {
            exact_values = (exact_values * width(&direction).max(1.0)).min(1e100);
            let others = exact.iter_mut().chain(priced.iter_mut().map(|axis| &mut axis.1));
            others.for_each(|other| remove_component(other, &direction));
        }
        let mut widths = Vec::new();
        while widths.len() < MAX_AXES {
            priced.sort_by(|a, b| width(&a.1).total_cmp(&width(&b.1)));
            let Some((index, direction)) = priced.pop() else { break };
            widths.push((index, width(&direction)));
            priced.iter_mut().for_each(|other| remove_component(&mut other.1, &direction));
        }
        Spread { widths, exact_values }
    }

    /// A subset is a point if its slacks cost no more than it leaves. That is a simplex, at about the cloud's centre.
    fn points(&self, flips: &Flips, counts: &Counts) -> f64 {
        let wide = self.widths.iter().take_while(|axis| axis.1 > f64::from(BUDGET) / 4.0);
        // A whole slack stands for half a unit on either side.
        let half_unit = |index: usize| match &flips.constraints[index].price {
            Price::Each(price) => flips.scaled(price, &IBig::ONE).to_f64().value() / 2.0,
            _ => 0.0,
        };
        let extra: f64 = wide.clone().map(|axis| half_unit(axis.0)).sum();
        let (mut cheaper, mut points) = (0.0, 0.0);
        for (bin, &count) in counts.all().iter().enumerate() {
            let left = f64::from(BUDGET) - (bin << BIN_SHIFT) as f64 + extra;
            let chance: f64 = wide.clone().zip(1..).map(|(axis, k)| left / (axis.1 * f64::from(k))).product();
            (cheaper, points) = (count, points + (count - cheaper) * chance.min(1.0));
        }
        points / self.exact_values
    }

    /// Lowers the pivot, which moves copies from the entries to the queries, until the entries' keys are few enough.
    fn layout_within(&self, staircase: &Staircase, most_keys: f64) -> Layout {
        let mut pivot = Radii::balanced_pivot(staircase);
        loop {
            let layout = self.best_layout(Radii::new(staircase, pivot));
            if layout.entry_keys <= most_keys || pivot == 0 || staircase.entry_count() > most_keys {
                return layout;
            }
            pivot = pivot * 7 / 8;
        }
    }

    fn best_layout(&self, radii: Radii) -> Layout {
        let mut best = self.layout(&radii, 0, 1);
        // Sides from 2^10 to 2^29, the largest at which two offsets add up within a lane.
        for side in (30..=87).rev().map(|thirds| (f64::from(thirds) / 3.0).exp2()) {
            let axes = self.widths.iter().take_while(|axis| axis.1 > 1.5 * side).count();
            if cells_touched(axes, radii.largest / side) > MAX_COPIES {
                break;
            }
            let layout = self.layout(&radii, axes, side as i32 - 1);
            if layout.work < best.work {
                best = layout;
            }
        }
        best
    }

    fn layout(&self, radii: &Radii, axes: usize, side: i32) -> Layout {
        let axes = &self.widths[..axes];
        let keys = |moments: &Moments| -> f64 {
            touch_terms(axes.len(), 1.0 / f64::from(side)).zip(moments).map(|(term, moment)| term * moment).sum()
        };
        let (entry_keys, query_keys) = (keys(&radii.entries), keys(&radii.queries));
        let cells = self.exact_values * axes.iter().map(|axis| axis.1 / f64::from(side)).product::<f64>();
        let pairs = entry_keys * query_keys / cells;
        let hits = pairs.min(entry_keys) + pairs.min(query_keys);
        let work =
            ENTRY_KEY * entry_keys + QUERY_KEY * query_keys + QUERY * radii.queries[0] + HIT * hits + PAIR * pairs;
        let shape = Shape { axes: axes.iter().map(|axis| axis.0).collect(), side, pivot: radii.pivot };
        Layout { shape, entry_keys, query_keys, work }
    }
}

/// The sums of the powers 0, 1, 2, ... of the radii.
type Moments = [f64; MAX_AXES + 1];

struct Radii {
    pivot: i32,
    entries: Moments,
    queries: Moments,
    largest: f64,
}

impl Radii {
    fn balanced_pivot(staircase: &Staircase) -> usize {
        // Raising the pivot by a bin widens the entries under it and narrows the queries over it.
        let (mut pivot, mut under, mut over) = (0, staircase.entries[0], staircase.query_count());
        while pivot + 1 < BINS && ENTRY_KEY * under < QUERY_KEY * over {
            over -= staircase.queries[BINS - 1 - pivot];
            pivot += 1;
            under += staircase.entries[pivot];
        }
        pivot
    }

    /// `pivot` is in bins.
    fn new(staircase: &Staircase, pivot: usize) -> Radii {
        let moments = |counts: &[f64; BINS], reach: usize| {
            let mut moments = [0.0; MAX_AXES + 1];
            for (bin, &count) in counts.iter().enumerate() {
                let radius = (reach.saturating_sub(bin) << BIN_SHIFT) as f64;
                moments.iter_mut().fold(count, |power, moment| {
                    *moment += power;
                    power * radius
                });
            }
            moments
        };
        let (entries, queries) = (moments(&staircase.entries, pivot), moments(&staircase.queries, BINS - pivot));
        let pivot = (pivot << BIN_SHIFT) as i32;
        Radii { pivot, entries, queries, largest: f64::from(pivot.max(BUDGET - pivot)) }
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn remove_component(from: &mut [f64], direction: &[f64]) {
    let share = dot(from, direction) / dot(direction, direction).max(f64::MIN_POSITIVE);
    from.iter_mut().zip(direction).for_each(|(value, along)| *value -= share * along);
}
