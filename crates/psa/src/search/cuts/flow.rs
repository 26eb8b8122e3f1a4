//! Flow covers, as roundings (Louveaux and Wolsey): for each flow with a switch, whether the cut has the flow or the switch.
//!
//! A switch is a 0-1 variable y with a row that says `x <= u y`, where x is measured from its lower bound. In the *cover*,
//! x is replaced by `u - u (1 - y) - s`, with the row's slack s. Outside, it stays or becomes `u y - s`. That choice leaves
//! the side alone, so for each divisor it is made flow by flow.

use super::recipe::Recipe;
use super::rounding::{self, LEAST_VIOLATION, MOST_TRIED, Rounder};
use super::sketch::{ON_BOUND, Sketch, Sum};
use super::space::Space;

#[derive(Clone, Copy)]
pub(super) struct Switch {
    /// The row, and the flow's coefficient in it.
    row: usize,
    coefficient: f64,
    variable: usize,
    /// Whether the flow is shut at the variable's upper bound.
    is_reversed: bool,
    capacity: f64,
    /// How far the LP optimum has it open.
    pub open: f64,
}

/// For each variable that is no decision, the switch that holds it tightest.
pub(super) fn switches(space: &Space) -> Vec<Option<Switch>> {
    let mut switches = vec![None::<Switch>; space.program.variables()];
    for (row, terms) in space.rows.iter().enumerate() {
        let [first, second] = terms[..] else { continue };
        for ((x, a), (y, b)) in [(first, second), (second, first)] {
            let (flow, switch) = (&space.axes[x], &space.axes[y]);
            if flow.is_decision && flow.ends[1] - flow.ends[0] <= 1.0
                || !switch.integer
                || switch.ends[1] - switch.ends[0] != 1.0
            {
                continue;
            }
            let (side, is_reversed) = (space.activity(row).ends[usize::from(a > 0.0)], a * b > 0.0);
            let (shut, capacity) = ((side - b * switch.ends[usize::from(is_reversed)]) / a, (b / a).abs());
            let open = switch.room[usize::from(is_reversed)];
            let is_tighter = switches[x].is_none_or(|other| capacity * open < other.capacity * other.open);
            if (shut - flow.ends[0]).abs() <= ON_BOUND && is_tighter {
                switches[x] = Some(Switch { row, coefficient: a, variable: y, is_reversed, capacity, open });
            }
        }
    }
    switches
}

struct Flow {
    axis: usize,
    coefficient: f64,
    value: f64,
    switch: Switch,
    is_in_cover: bool,
}

impl Flow {
    fn weight(&self) -> f64 {
        self.coefficient * self.switch.capacity
    }

    /// What it adds to the cut's activity and squared norm, and whether its switch takes its place.
    #[inline]
    fn rounded(&self, rounder: &Rounder) -> (f64, f64, bool) {
        let Switch { capacity, open, .. } = self.switch;
        let (own, of_slack) =
            (rounder.coefficient(self.coefficient, false), rounder.coefficient(-self.coefficient, false));
        let (weight, value) = if self.is_in_cover { (-self.weight(), 1.0 - open) } else { (self.weight(), open) };
        let of_switch = rounder.coefficient(weight, true);
        let switched = of_switch * value + of_slack * (capacity * open - self.value).max(0.0);
        if self.is_in_cover || switched > own * self.value - if own < 0.0 { 1e-9 } else { -1e-9 } {
            (switched, of_switch * of_switch + of_slack * of_slack, true)
        } else {
            (own * self.value, own * own, false)
        }
    }
}

pub(super) struct Covers {
    /// Those that the LP optimum opens come first.
    flows: Vec<Flow>,
    active: usize,
    /// The other terms that are away from their bounds: coefficient, value, and whether it is whole.
    others: Vec<(f64, f64, bool)>,
    side: f64,
    divisors: Vec<f64>,
    switched: Sum,
}

impl Covers {
    pub fn new(space: &Space) -> Covers {
        Covers {
            flows: Vec::new(),
            active: 0,
            others: Vec::new(),
            side: 0.0,
            divisors: Vec::new(),
            switched: Sum::new(space),
        }
    }

    fn draw(&mut self, space: &Space, switches: &[Option<Switch>], sum: &Sum, sign: f64) {
        self.flows.clear();
        self.others.clear();
        (self.side, self.active) = (0.0, 0);
        for (index, coefficient) in sum.terms().map(|(index, a)| (index, sign * a)) {
            let axis = &space.axes[index];
            if let Some(&Some(switch)) = switches.get(index) {
                let is_in_cover = switch.open > 0.5 && 2.0 * axis.room[0] > switch.capacity * switch.open;
                self.side -= coefficient * (axis.ends[0] + if is_in_cover { switch.capacity } else { 0.0 });
                self.flows.push(Flow { axis: index, coefficient, value: axis.room[0], switch, is_in_cover });
                if switch.open > ON_BOUND {
                    let last = self.flows.len() - 1;
                    self.flows.swap(self.active, last);
                    self.active += 1;
                }
                continue;
            }
            let from_upper = axis.is_nearer_upper();
            self.side -= coefficient * axis.ends[usize::from(from_upper)];
            if axis.distance() > ON_BOUND {
                self.others.push((if from_upper { -coefficient } else { coefficient }, axis.distance(), axis.integer));
            }
        }
    }

    fn score(&self, divisor: f64) -> f64 {
        let Some(rounder) = Rounder::new(self.side, divisor) else { return 0.0 };
        let (mut violation, mut norm) = (-rounder.side, 1e-18);
        for (activity, square, _) in self.flows[..self.active].iter().map(|flow| flow.rounded(&rounder)) {
            (violation, norm) = (violation + activity, norm + square);
        }
        for &(coefficient, value, is_integer) in &self.others {
            let a = rounder.coefficient(coefficient, is_integer);
            (violation, norm) = (violation + a * value, norm + a * a);
        }
        if violation > LEAST_VIOLATION { violation / norm.sqrt() } else { violation.min(0.0) }
    }

    fn toggle(&mut self, place: usize) {
        let flow = &mut self.flows[place];
        self.side += if flow.is_in_cover { flow.weight() } else { -flow.weight() };
        flow.is_in_cover = !flow.is_in_cover;
    }

    /// The best divisor for a cover that is improved one flow at a time.
    fn choose(&mut self) -> Option<f64> {
        let is_fractional = |flow: &Flow| flow.switch.open < 1.0 - ON_BOUND;
        let doubt = |flow: &Flow| flow.switch.open.min(1.0 - flow.switch.open) * flow.weight().abs();
        self.flows[..self.active].iter().any(is_fractional).then_some(())?;
        if self.active > MOST_TRIED {
            self.flows[..self.active].select_nth_unstable_by(MOST_TRIED, |a, b| doubt(b).total_cmp(&doubt(a)));
        }
        let (mut divisors, tried) = (std::mem::take(&mut self.divisors), self.active.min(MOST_TRIED));
        divisors.clear();
        divisors.extend(self.flows[..tried].iter().map(|flow| flow.weight().abs()));
        // With a divisor over every weight, the rounding only shortens the weights to the side.
        divisors
            .push(self.flows.iter().map(|flow| flow.weight().abs()).fold(0.0, f64::max).min(50.0 * self.side.abs()));
        let best = rounding::best_divisor(&mut divisors, |divisor| self.score(divisor));
        self.divisors = divisors;
        let (mut best, divisor) = best?;
        for place in 0..tried {
            self.toggle(place);
            match self.score(divisor) {
                score if score > best => best = score,
                _ => self.toggle(place),
            }
        }
        Some(divisor)
    }

    /// The recipe for the sum times `sign`, if floats expect a cut.
    pub fn recipe(
        &mut self,
        (space, switches): (&Space, &[Option<Switch>]),
        sum: &Sum,
        sign: f64,
        sketch: &mut Sketch,
    ) -> Option<Recipe> {
        self.draw(space, switches, sum, sign);
        let divisor = self.choose()?;
        let (rounder, mut complements) = (Rounder::new(self.side, divisor)?, Vec::new());
        self.switched.copy_from(sum);
        for flow in &self.flows {
            let (Switch { row, coefficient, variable, is_reversed, .. }, is_switched) =
                (flow.switch, flow.rounded(&rounder).2);
            let (axis, from_upper) =
                if is_switched { (variable, is_reversed != flow.is_in_cover) } else { (flow.axis, false) };
            if is_switched {
                self.switched.add_row(space, row, -sum.coefficient(flow.axis) / coefficient);
            }
            complements.extend((space.axes[axis].is_nearer_upper() != from_upper).then_some(axis));
        }
        sketch.draw(space, &self.switched).then_some(())?;
        if sign < 0.0 {
            sketch.negate();
        }
        let places: Vec<usize> = (0..sketch.active).filter(|&k| complements.contains(&sketch.terms[k].axis)).collect();
        rounding::recipe_with(space, &self.switched, sketch, sign, divisor, &places, false)
    }
}
