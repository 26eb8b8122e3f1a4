//! A plain branch and bound that uses the crate as a solver would, and counts its nodes.

use psa_model::{Model, Number, Var};
use psa_simplex::exact::Outcome;

use super::oracle::{Point, loss, numbers, relax, restore};
use crate::{Confined, Options, Presolved, confine, presolve};

#[derive(Debug, Clone, PartialEq)]
pub enum Answer {
    Optimal(Point),
    Infeasible,
    Unbounded,
    /// The nodes ran out.
    Unknown,
}

impl Answer {
    fn map(self, back: impl FnOnce(Point) -> Point) -> Answer {
        if let Answer::Optimal(point) = self { Answer::Optimal(back(point)) } else { self }
    }
}

pub struct Search {
    pub presolve: bool,
    pub nodes_left: usize,
}

impl Search {
    pub fn solve(&mut self, model: &Model) -> Answer {
        self.presolved(model, &[], |search, model, order| search.confined(model, order, None))
    }

    fn presolved(&mut self, model: &Model, order: &[Var], then: fn(&mut Self, &Model, &[Var]) -> Answer) -> Answer {
        match if self.presolve { presolve(model, &Options::default()) } else { Presolved::Unchanged } {
            Presolved::Infeasible => Answer::Infeasible,
            Presolved::Unchanged => then(self, model, order),
            Presolved::Reduced(reduction) => {
                let carried: Vec<Var> = order.iter().filter_map(|&var| reduction.successor(var)).collect();
                let answer = then(self, reduction.model(), reduction.branching_order().unwrap_or(&carried));
                answer.map(|point| restore(model, &reduction, &point))
            }
        }
    }

    fn confined(&mut self, model: &Model, order: &[Var], cutoff: Option<&Number>) -> Answer {
        match confine(model, cutoff, &Options::default()) {
            Confined::Infeasible => Answer::Infeasible,
            Confined::Unchanged => self.branch(model, order),
            Confined::Reduced(reduction) => {
                let order: Vec<Var> = order.iter().filter_map(|&var| reduction.successor(var)).collect();
                self.presolved(reduction.model(), &order, Self::branch).map(|point| restore(model, &reduction, &point))
            }
            open @ (Confined::UnboundedRelaxation | Confined::NeedsCutoff) => {
                let mut costless = model.clone();
                costless.variables_mut().iter_mut().for_each(|variable| variable.cost = Number::ZERO);
                assert!(cutoff.is_none() && costless != *model, "{open:?} for {model:?}");
                match (self.solve(&costless), open) {
                    (Answer::Optimal(_), Confined::UnboundedRelaxation) => Answer::Unbounded,
                    (Answer::Optimal(point), _) => self.confined(model, order, Some(&model.objective_at(&point))),
                    (other, _) => other,
                }
            }
            other => panic!("{other:?} for {model:?}"),
        }
    }

    /// Best bound first, the newest among equals. It splits the first fractional variable of `order`, else of the model.
    fn branch(&mut self, model: &Model, order: &[Var]) -> Answer {
        assert!(model.variables().iter().all(|variable| variable.lower.is_some() && variable.upper.is_some()));
        let mut open: Vec<(Number, Point, Model)> = Vec::new();
        let mut children = vec![model.clone()];
        loop {
            for child in children {
                let Some(left) = self.nodes_left.checked_sub(1) else { return Answer::Unknown };
                self.nodes_left = left;
                if let Outcome::Optimal(optimum) = relax(&child, false) {
                    let point = numbers(optimum.values);
                    let bound = loss(model, &point);
                    open.insert(open.partition_point(|node| node.0 >= bound), (bound, point, child));
                }
            }
            let Some((_, point, node)) = open.pop() else { return Answer::Infeasible };
            let mut candidates = order.iter().map(|var| var.index()).chain(0..point.len());
            let Some(j) = candidates.find(|&j| node.variables()[j].integer && !point[j].is_integer()) else {
                return Answer::Optimal(point);
            };
            children = vec![node.clone(), node];
            children[0].variables_mut()[j].upper = Some(point[j].floor());
            children[1].variables_mut()[j].lower = Some(point[j].ceil());
        }
    }
}
