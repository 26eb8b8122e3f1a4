//! What splitting on each variable has cost the objective so far, for each unit that the variable moved.

use crate::search::window::Window;

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, sum: f64, count: f64) {
        self.sum += sum;
        self.count += count;
    }
}

/// In the units of the program's objective. For each variable, downward and then upward.
#[derive(Clone)]
pub(crate) struct PseudoCosts {
    means: Vec<[Mean; 2]>,
    overall: Mean,
}

impl PseudoCosts {
    pub fn new(variables: usize) -> PseudoCosts {
        PseudoCosts { means: vec![Default::default(); variables], overall: Mean::default() }
    }

    /// What has been observed of each variable, as hints hold it.
    pub fn to_hints(&self) -> Vec<(usize, [f64; 4])> {
        let flat = self.means.iter().map(|[down, up]| [down.sum, down.count, up.sum, up.count]).enumerate();
        flat.filter(|(_, all)| all[1] + all[3] > 0.0 && all.iter().all(|figure| figure.is_finite())).collect()
    }

    pub fn from_hints(variables: usize, hints: &[(usize, [f64; 4])]) -> PseudoCosts {
        let mut costs = PseudoCosts::new(variables);
        for &(j, [down, downs, up, ups]) in hints {
            costs.means[j] = [Mean { sum: down, count: downs }, Mean { sum: up, count: ups }];
            costs.overall.add(down + up, downs + ups);
        }
        costs
    }

    /// The place, among the root's variables and then the total, of a window's variable.
    fn place(&self, window: &Window, j: usize) -> usize {
        window.origin(j).unwrap_or(self.means.len() - 1)
    }

    pub(super) fn restricted(&self, window: &Window) -> PseudoCosts {
        let means = (0..window.program.variables()).map(|j| self.means[self.place(window, j)]).collect();
        PseudoCosts { means, overall: self.overall }
    }

    pub(super) fn replace_from(&mut self, restricted: &PseudoCosts, window: &Window) {
        for (j, means) in restricted.means.iter().enumerate() {
            let place = self.place(window, j);
            self.means[place] = *means;
        }
        self.overall = restricted.overall;
    }

    /// Adds what each of these copies has learnt since it was made.
    pub(super) fn merge(&mut self, copies: Vec<PseudoCosts>) {
        let before = self.clone();
        for copy in copies {
            let all = self.means.as_flattened_mut().iter_mut().chain([&mut self.overall]);
            let news = copy.means.as_flattened().iter().chain([&copy.overall]);
            for ((mean, new), old) in all.zip(news).zip(before.means.as_flattened().iter().chain([&before.overall])) {
                mean.add(new.sum - old.sum, new.count - old.count);
            }
        }
    }

    #[inline(always)]
    pub(super) fn observe(&mut self, variable: usize, up: bool, cost: f64) {
        self.means[variable][usize::from(up)].add(cost, 1.0);
        self.overall.add(cost, 1.0);
    }

    #[inline(always)]
    pub(super) fn estimate(&self, variable: usize, up: bool) -> f64 {
        let own = &self.means[variable][usize::from(up)];
        let mean = if own.count > 0.0 { own } else { &self.overall };
        mean.sum / mean.count.max(1.0)
    }

    #[inline(always)]
    pub(super) fn observations(&self, variable: usize) -> f64 {
        self.means[variable][0].count.min(self.means[variable][1].count)
    }
}
