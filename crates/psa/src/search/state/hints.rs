//! What a sweep has learnt about how to search. It changes the time and never the answer, so a later release may
//! ignore any of it.

use std::collections::BTreeMap;

use psa_model::Number;

/// Products of a few figures under this stay finite.
const LARGEST_FIGURE: f64 = 1e100;

#[derive(Debug, Clone, Default)]
pub(crate) struct Hints {
    pub figures: BTreeMap<String, f64>,
    /// A variable, and the sum and the count of its observed pseudo-costs, downward and then upward.
    pub pseudo_costs: Vec<(usize, [f64; 4])>,
    /// The best point of the swept model.
    pub incumbent: Option<Vec<Number>>,
}

/// A part of the sweep's figures, each with its key. Checkpoints hold the keys, so a key never changes its meaning.
pub(crate) type Figures<'a, const N: usize> = [(&'static str, &'a mut f64); N];

fn is_usable(figure: f64) -> bool {
    figure > 0.0 && figure < LARGEST_FIGURE
}

impl Hints {
    /// Keeps the figures that are positive and finite. The others are still at their first values.
    pub fn write<const N: usize>(&mut self, figures: Figures<N>) {
        let usable = figures.into_iter().filter(|figure| is_usable(*figure.1));
        self.figures.extend(usable.map(|(name, value)| (name.into(), *value)));
    }

    /// Replaces each figure for which there is a hint.
    pub fn read<const N: usize>(&self, figures: Figures<N>) {
        for (name, value) in figures {
            *value = self.figures.get(name).copied().filter(|&noted| is_usable(noted)).unwrap_or(*value);
        }
    }

    /// Whether they can be of a model with so many variables.
    pub fn fit(&self, variables: usize) -> bool {
        self.pseudo_costs.iter().all(|entry| entry.0 <= variables)
            && self.incumbent.as_ref().is_none_or(|incumbent| incumbent.len() == variables)
    }
}
