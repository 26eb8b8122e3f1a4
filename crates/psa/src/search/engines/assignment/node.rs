//! A node of the search: the choices that are taken, those that are open, and what follows from single rows.

use super::shape::{Choice, Shape};

#[derive(Clone)]
pub(super) struct Node {
    /// In the order of their knapsacks.
    pub open: Vec<Choice>,
    /// Variables, and their profit.
    pub taken: Vec<u32>,
    pub profit: i64,
    pub rooms: Vec<u32>,
    /// For each group: whether one of it is taken, and its price.
    pub is_served: Vec<bool>,
    pub prices: Vec<f64>,
}

impl Node {
    pub fn whole(shape: &Shape, prices: Vec<f64>) -> Node {
        let (open, rooms, is_served) = (shape.choices.clone(), shape.capacities.clone(), vec![false; prices.len()]);
        Node { open, taken: Vec::new(), profit: 0, rooms, is_served, prices }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.open[..]) + 4 * self.rooms.len() + 13 * self.prices.len()
    }

    fn admits(&self, choice: &Choice) -> bool {
        !self.is_served[choice.group as usize] && choice.weight <= self.rooms[choice.knapsack as usize]
    }

    /// Takes an open choice. `false` if its group or its knapsack has no room for it.
    pub fn take(&mut self, choice: Choice) -> bool {
        let admits = self.admits(&choice);
        if admits {
            self.is_served[choice.group as usize] = true;
            self.rooms[choice.knapsack as usize] -= choice.weight;
            self.profit += i64::from(choice.profit);
            self.taken.push(choice.variable);
        }
        admits
    }

    /// Drops the choices that no longer fit, and takes each that is the last of a required group. Returns the groups
    /// that have an open choice, or `None` if the node holds no point.
    pub fn propagate(&mut self, shape: &Shape) -> Option<Vec<usize>> {
        let mut open = std::mem::take(&mut self.open);
        loop {
            open.retain(|choice| self.admits(choice));
            let (mut counts, before) = (vec![0; self.prices.len()], self.taken.len());
            open.iter().for_each(|choice| counts[choice.group as usize] += 1);
            if (0..counts.len()).any(|group| counts[group] == 0 && shape.required[group] && !self.is_served[group]) {
                return None;
            }
            let is_last =
                |choice: &&Choice| counts[choice.group as usize] == 1 && shape.required[choice.group as usize];
            if !open.iter().filter(is_last).all(|&choice| self.take(choice)) {
                return None;
            }
            if self.taken.len() == before {
                self.open = open;
                return Some((0..counts.len()).filter(|&group| counts[group] > 0).collect());
            }
        }
    }
}
