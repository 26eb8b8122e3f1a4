//! The depth-first walk, which joins the two halves of each split on its way back.

use std::rc::Rc;

use psa_model::Number;
use psa_projection::Side;

use super::directions::Directions;
use super::exact::ExactNodes;
use super::rows::{Layer, Rows};
use super::step::Step;
use crate::proof::{Fact, Line, Mark, Proof};
use crate::tuning::{EXACT_NODE, RESTATE_NODES, RESTATE_SHARE, WIDE};
use crate::{Error, Limits};

/// The LP in floats that follows the walk. `()` stands for none.
pub trait Guide {
    type Saved;

    /// `None` if it cannot tell. It has not heard of the changes to bounds from `time` on.
    fn visit(&mut self, tree: &mut Tree, time: usize) -> Result<Option<Step>, Error>;

    /// Notes the node, before a split.
    fn save(&mut self) -> Self::Saved;

    /// The walk has moved a variable by this much from the LP optimum of the node that was saved or restored last.
    fn branched(&mut self, _variable: usize, _distance: f64) {}

    fn restore(&mut self, _saved: Self::Saved) {}

    fn discard(&mut self, _saved: Self::Saved) {}
}

impl Guide for () {
    type Saved = ();

    fn visit(&mut self, _: &mut Tree, _: usize) -> Result<Option<Step>, Error> {
        Ok(None)
    }

    fn save(&mut self) {}
}

/// A split whose subtree is not yet closed.
struct Frame<Saved> {
    variable: usize,
    at: Number,
    value: f64,
    mark: Mark,
    /// The length of the trail up to which the node has been propagated.
    propagated: usize,
    layer: Rc<Layer>,
    nodes: u64,
    assumption: Fact,
    /// The node's LP, until the second child has it.
    saved: Option<Saved>,
    /// The first child's last line and its assumption, once it is closed.
    first: Option<[Line; 2]>,
}

pub struct Tree<'p, 'a, 's> {
    pub proof: &'p mut Proof<'a, 's>,
    pub rows: Rows,
    /// For each variable: 0 if it is continuous. Those of the highest are split on first.
    pub priorities: Vec<u32>,
    pub limits: Limits<'p>,
    exact: Option<ExactNodes>,
    nodes: u64,
    most_nodes: u64,
}

impl<'p, 'a, 's> Tree<'p, 'a, 's> {
    pub fn new(
        proof: &'p mut Proof<'a, 's>,
        rows: Rows,
        directions: &Directions,
        most_nodes: u64,
        limits: Limits<'p>,
    ) -> Self {
        let own = proof.given.model.variables().iter().map(|variable| u32::from(variable.integer));
        let priorities = own.chain((2..).take(directions.terms.len())).collect();
        Tree { proof, rows, priorities, limits, exact: None, nodes: 0, most_nodes }
    }

    pub fn proceed(&self) -> Result<(), Error> {
        if (self.limits.stop)() { Err(Error::Stopped) } else { Ok(()) }
    }

    /// The line that closes the root, unless the nodes are used up first.
    pub fn run<G: Guide>(&mut self, guide: &mut G) -> Result<Option<Line>, Error> {
        let mut stack: Vec<Frame<G::Saved>> = Vec::new();
        while self.nodes < self.most_nodes {
            self.nodes += 1;
            self.proceed()?;
            self.proof.spool.flush_if_due(self.limits.memory.saturating_sub(size_of_val(&stack[..])))?;
            let now = self.proof.mark().time;
            let (propagated, heard) = stack.last().map_or((now, now), |frame| (frame.propagated, frame.mark.time));
            let verdict = self.rows.propagate(self.proof, propagated);
            let propagated = self.proof.mark().time;
            let step = match verdict {
                Some(line) => Step::Closed(line),
                None => guide.visit(self, heard)?.map_or_else(|| self.settle(), Ok)?,
            };
            match step {
                Step::Closed(line) => {
                    if let Some(last) = self.backtrack(&mut stack, guide, line) {
                        return Ok(Some(last));
                    }
                }
                Step::Split { variable, at, value } => {
                    let at = self.against_crawling(variable, at, stack.len());
                    if stack.is_empty() {
                        self.restate_if_shrunk();
                    }
                    let (mark, layer, saved) = (self.proof.mark(), self.rows.layer.clone(), Some(guide.save()));
                    let (assumption, nodes) = (self.proof.split(variable, &at, Side::Upper), self.nodes);
                    guide.branched(variable, at.to_f64() - value);
                    stack.push(Frame {
                        variable,
                        at,
                        value,
                        mark,
                        propagated,
                        layer,
                        nodes,
                        assumption,
                        saved,
                        first: None,
                    });
                }
            }
        }
        Ok(None)
    }

    fn settle(&mut self) -> Result<Step, Error> {
        self.nodes += EXACT_NODE;
        let exact = self.exact.get_or_insert_with(|| ExactNodes::new(self.proof, &self.rows));
        exact.settle(self.proof, &self.rows, &self.priorities, self.limits.stop)
    }

    /// On a very long path, splits next to the LP optimum are creeping through a wide domain, so that is halved.
    fn against_crawling(&self, variable: usize, at: Number, depth: usize) -> Number {
        match self.proof.domains[variable].ends() {
            Some((lower, upper)) if depth > 32 + 2 * self.priorities.len() && upper - lower > WIDE.into() => {
                ((lower + upper) / Number::from(2)).floor()
            }
            _ => at,
        }
    }

    fn restate_if_shrunk(&mut self) {
        let open = self.proof.domains.iter().filter(|domain| domain.is_open()).count();
        if open as f64 <= RESTATE_SHARE * self.rows.layer.open as f64 {
            self.rows.restate(self.proof, open);
        }
    }

    /// Goes to the next open node, or else returns the line that closes the root. `line` closes the present node.
    fn backtrack<G: Guide>(&mut self, stack: &mut Vec<Frame<G::Saved>>, guide: &mut G, mut line: Line) -> Option<Line> {
        while let Some(mut frame) = stack.pop() {
            let assumed = self.proof.line_of(frame.assumption);
            self.proof.undo(frame.mark);
            self.rows.layer = frame.layer.clone();
            match (assumed, frame.first, frame.saved.take()) {
                (Some(assumed), Some(first), _) => line = self.proof.write_cases([first, [line, assumed]]),
                (Some(assumed), None, Some(saved)) => {
                    frame.assumption = self.proof.split(frame.variable, &frame.at, Side::Lower);
                    if self.nodes - frame.nodes >= RESTATE_NODES * (self.rows.count() as u64 + 2) {
                        self.restate_if_shrunk();
                    }
                    guide.restore(saved);
                    guide.branched(frame.variable, frame.at.to_f64() + 1.0 - frame.value);
                    stack.push(Frame { first: Some([line, assumed]), ..frame });
                    return None;
                }
                // The child was closed without its assumption, so the same line closes this node.
                (_, _, Some(saved)) => guide.discard(saved),
                (_, _, None) => {}
            }
        }
        Some(line)
    }
}
