//! Which items each state of the list has flipped. A state holds its latest choices itself, and points to its ancestor
//! in an archive for the rest.

/// Steps whose choices a state remembers itself.
const EPOCH: usize = u32::BITS as usize;

#[derive(Clone, Copy, Default)]
pub(super) struct History {
    /// The steps of the present epoch at which it flipped the item.
    flips: u32,
    /// Its ancestor among the last epoch's states.
    ancestor: u32,
}

impl History {
    #[inline(always)]
    pub fn with(self, bit: u32) -> History {
        History { flips: self.flips | bit, ..self }
    }
}

#[derive(Default)]
pub(super) struct Archive {
    /// The item of each step.
    steps: Vec<usize>,
    /// The states at the end of each epoch, as far as they have descendants.
    epochs: Vec<Vec<History>>,
}

impl Archive {
    pub fn bytes(&self) -> usize {
        self.epochs.iter().map(|epoch| size_of_val(&epoch[..])).sum()
    }

    /// What a state that flips the next step's item notes.
    pub fn next_bit(&self) -> u32 {
        1 << (self.steps.len() % EPOCH)
    }

    /// Hints a step's item, given the histories of all states after it.
    pub fn record<'a>(&mut self, item: usize, states: impl Iterator<Item = &'a mut History>) {
        self.steps.push(item);
        if self.steps.len().is_multiple_of(EPOCH) {
            let restart = |(ancestor, history)| std::mem::replace(history, History { flips: 0, ancestor });
            self.epochs.push((0..).zip(states).map(restart).collect());
            self.forget_the_childless();
        }
    }

    fn forget_the_childless(&mut self) {
        for later in (1..self.epochs.len()).rev() {
            let [parents, children] = self.epochs.get_disjoint_mut([later - 1, later]).expect("they are two epochs");
            let mut places = vec![None; parents.len()];
            let mut kept = Vec::new();
            for child in children {
                child.ancestor = *places[child.ancestor as usize].get_or_insert_with(|| {
                    kept.push(parents[child.ancestor as usize]);
                    kept.len() as u32 - 1
                });
            }
            kept.shrink_to_fit();
            // If no parent has gone, no earlier ancestor has lost a descendant.
            if std::mem::replace(parents, kept).len() == parents.len() {
                break;
            }
        }
    }

    /// The items that the state with this history has flipped.
    pub fn flipped(&self, mut history: History) -> Vec<usize> {
        let mut items = Vec::new();
        for epoch in (0..=self.epochs.len()).rev() {
            let steps = self.steps[epoch * EPOCH..].iter().take(EPOCH).enumerate();
            items.extend(steps.filter(|(bit, _)| history.flips >> bit & 1 == 1).map(|(_, &item)| item));
            if epoch > 0 {
                history = self.epochs[epoch - 1][history.ancestor as usize];
            }
        }
        items
    }
}
