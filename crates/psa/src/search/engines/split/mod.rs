//! The engine of `split`, a branch and bound: fix what the level forces, and split on the rest.
//!
//! The [node LPs](NodeLp) only propose. Each prune and each fixing is proven from the window's own data by a
//! [`Prover`](psa_projection::Prover), and a node where that fails is [settled](settle) in rationals.

mod best_first;
mod branch;
mod branching;
mod diving;
mod free_rounding;
mod inference;
mod knapsack;
mod node;
mod node_queue;
mod planting;
mod propagate;
mod pseudo_costs;
mod ranked;
mod role;
mod settle;
mod tending;
#[cfg(test)]
mod tests;
mod wide;
mod worker;

use std::sync::{Arc, Mutex};

use psa_model::Number;
use psa_projection::{Halt, LpUser, Network, NodeLp, Propagator};

use crate::search::context::{Technique, Threads, lock};
use crate::search::state::{Errand, Subproblem, translate};
use crate::search::window::Window;
use branch::{Bounds, Node};
use inference::Inference;
use knapsack::Knapsack;
pub(crate) use knapsack::{has_few_rows, is_knapsack};
use node_queue::{NodeQueue, Task};
use planting::Planting;
pub(crate) use pseudo_costs::PseudoCosts;
pub(crate) use role::{Dive, Hunt, Role, Rule};
use wide::Wide;
use worker::{Style, Worker};

/// Floats hold every integer up to here, and its neighbours.
const LARGEST_WHOLE_FLOAT: f64 = 4e15;
/// With fewer variables than this, splitting on their total saves less than its row costs.
const WORTH_TOTAL: usize = 20;

/// With up to this many rows, a join soon takes the windows of a knapsack, so lanes and hunts have little to gain. The
/// lanes then wait for a search that is so many times longer.
pub(crate) const JOIN_ROWS: usize = 5;
const JOIN_ROWS_PATIENCE: f64 = 100.0;

/// Nodes that wait for their turn take one part in this many of the memory, and at most so many bytes. Beyond that, the
/// search is depth first.
const RANKED_PART: usize = 5;
const MOST_RANKED_BYTES: usize = 150 << 20;

const IN_FLOATS: &str = "a window that fits floats has node LPs";

/// A search that can be run a slice at a time.
pub(crate) struct Split<'a> {
    window: &'a Window<'a>,
    /// The window with the number of items as a variable, where that helps.
    with_total: Option<Window<'a>>,
    knapsack: bool,
    /// Whether its nodes keep their bounds, and the work that is left before it takes them in that order.
    is_ranked: bool,
    depth_first: f64,
    /// The memory for the nodes that then wait for their turn.
    ranked_bytes: usize,
    /// The window as the lanes take it, once a search has been long enough to ask. Inside is `None` if they cannot.
    lanes: Option<Option<Knapsack>>,
    state: State,
    costs: PseudoCosts,
    /// The rows for propagation, where that is used, and the propagators of earlier slices with their nogoods.
    network: Option<Arc<Network>>,
    idle: Mutex<Vec<Inference>>,
}

enum State {
    /// The row for the total has shown that the window holds no point.
    Empty,
    /// The subtrees that remain. The last is next.
    Nodes(Vec<Task>),
    Wide(Box<Wide>),
}

fn fits_floats(window: &Window) -> bool {
    let program = &window.program;
    let small = |j: usize| {
        program.domains()[j].ends().is_some_and(|(l, u)| l.abs().max(u.abs()).to_f64() < LARGEST_WHOLE_FLOAT)
    };
    window.relaxation.least_search_bytes().is_some()
        && (0..program.variables()).all(|j| !program.integer()[j] || small(j))
}

impl<'a> Split<'a> {
    /// `costs` is indexed by the root's variables, and then the total.
    pub fn new(window: &'a Window<'a>, costs: &PseudoCosts) -> Result<Split<'a>, Halt> {
        let knapsack = is_knapsack(&window.program);
        let (with_total, lanes, network, idle) = Default::default();
        let mut split = Split {
            window,
            with_total,
            knapsack,
            is_ranked: false,
            depth_first: f64::INFINITY,
            ranked_bytes: 0,
            lanes,
            state: State::Empty,
            costs: PseudoCosts::new(0),
            network,
            idle,
        };
        if window.program.variables() >= WORTH_TOTAL && knapsack {
            let Some(with_total) = window.with_total()? else { return Ok(split) };
            split.with_total = Some(with_total);
        }
        let window = split.with_total.as_ref().unwrap_or(window);
        split.costs = costs.restricted(window);
        if window.uses(Technique::Propagation) {
            split.network = Network::new(&window.program, &window.relaxation).map(Arc::new);
        }
        split.state = match fits_floats(window) {
            true => State::Nodes(vec![Task::Box(Node::whole())]),
            false => State::Wide(Box::new(Wide::new(window))),
        };
        Ok(split)
    }

    /// The same search with a bound for each node, unless its nodes are cheap only next to their parents. Once it has taken
    /// `depth_first` work, it goes on in the order of those bounds.
    pub fn ranked(self, depth_first: f64) -> Split<'a> {
        let is_ranked = self.with_total.is_none() && self.window.relaxation.starts_anywhere();
        let ranked_bytes = (self.window.memory() / RANKED_PART).min(MOST_RANKED_BYTES);
        Split { is_ranked, depth_first, ranked_bytes, ..self }
    }

    /// No point of the window that reaches its level, and has not been offered, is worth more.
    pub fn bound(&self) -> Option<Number> {
        let State::Nodes(tasks) = &self.state else { return None };
        let bound = |task: &Task| if let Task::Ranked(ranked) = task { ranked.ancestry.bound } else { f64::INFINITY };
        self.window.relaxation.floats.as_ref()?.to_program(tasks.iter().map(bound).reduce(f64::max)?)
    }

    /// Hands on what has been learnt about the variables.
    pub fn teach(&self, costs: &mut PseudoCosts) {
        costs.replace_from(&self.costs, self.with_total.as_ref().unwrap_or(self.window));
    }

    /// Searches for about `work_limit`, and returns how much work it was.
    pub fn search(&mut self, work_limit: f64, role: Role) -> Result<f64, Halt> {
        self.search_beside(work_limit, role, None)
    }

    /// The same, while the calling thread first does an errand. The other threads search for as long as that takes. With
    /// an errand it must hold all of the window, since it refutes the level as soon as it is done.
    pub fn search_beside(&mut self, work_limit: f64, role: Role, errand: Option<Errand>) -> Result<f64, Halt> {
        let window = self.with_total.as_ref().unwrap_or(self.window);
        let nodes = match &mut self.state {
            State::Nodes(nodes) => nodes,
            State::Wide(wide) => {
                errand.map_or(Ok(()), |errand| errand())?;
                return wide.run(window, work_limit, role);
            }
            State::Empty => return Ok(0.0),
        };
        let (context, relaxation, room) = (window.context, &window.relaxation, window.memory());
        context.require(context.memory() - room + relaxation.least_search_bytes().expect(IN_FLOATS))?;
        let threads = Some(context.threads(if matches!(role, Role::Proof | Role::Hunt(_)) { work_limit } else { 0.0 }));
        let threads = threads.filter(|all| relaxation.has_room_for(all.count(), room)).unwrap_or(Threads::ALONE);
        let strong_branching =
            !self.knapsack && (role == Role::Proof || role == Role::Heuristic && context.has_incumbent());
        let style = Style { role, knapsack: self.knapsack, strong_branching, is_ranked: self.is_ranked };

        let hunt = if let Role::Hunt(hunt) = role { Some(hunt) } else { None };
        let patience = if self.window.program.rows().len() <= JOIN_ROWS { JOIN_ROWS_PATIENCE } else { 1.0 };
        let is_long = hunt.is_some() || work_limit >= patience * context.granularity().worth_lanes;
        if self.lanes.is_none() && is_long && self.with_total.is_some() && self.network.is_none() {
            self.lanes = Some(Knapsack::new(self.window, hunt.map(|hunt| hunt.seed)));
        }
        let lanes = self.lanes.as_ref().and_then(Option::as_ref);

        let ranked_bytes = if self.depth_first > 0.0 { 0 } else { self.ranked_bytes };
        let queue = NodeQueue::new(std::mem::take(nodes), work_limit, ranked_bytes);
        let (costs, network, idle) = (&self.costs, self.network.as_ref(), &self.idle);
        let workers = Workers { window, threads, queue: &queue, costs, style, network, idle, lanes, errand };
        let learnt = relaxation.with_node_lps(threads.count(), room, context.lp_buffers(), workers).expect(IN_FLOATS);
        let work;
        (*nodes, work) = queue.finish();
        if self.depth_first > 0.0 && self.depth_first <= work {
            nodes.iter_mut().for_each(Task::let_wait);
        }
        self.depth_first -= work;
        self.costs.merge(learnt?);
        Ok(work)
    }

    pub fn is_done(&self) -> bool {
        match &self.state {
            State::Empty => true,
            State::Nodes(nodes) => nodes.is_empty(),
            State::Wide(wide) => wide.is_done(),
        }
    }

    /// The open subtrees. The last is next.
    pub fn subproblems(&self) -> Vec<Subproblem> {
        let window = self.with_total.as_ref().unwrap_or(self.window);
        let whole = |end: f64| Number::from(end as i64);
        match &self.state {
            State::Empty => Vec::new(),
            State::Nodes(tasks) => {
                let as_box = |task: &Task| match (task, &self.lanes) {
                    (Task::Box(node), _) => node.clone(),
                    (Task::Ranked(ranked), _) => ranked.node.clone(),
                    (Task::Lane(node), lanes) => lanes.iter().flatten().next().expect("they made it").as_box(node),
                };
                let nodes: Vec<Node> = tasks.iter().map(as_box).collect();
                translate(&nodes, |x| Some(window.export(x.variable as usize, &whole(x.lower), &whole(x.upper))))
            }
            State::Wide(wide) => wide.subproblems(window),
        }
    }

    pub fn replace(&mut self, subproblems: &[Subproblem]) {
        let window = self.with_total.as_ref().unwrap_or(self.window);
        let floats = |(j, lower, upper): (usize, Number, Number)| Bounds {
            variable: j as u32,
            lower: lower.to_f64(),
            upper: upper.to_f64(),
        };
        match &mut self.state {
            State::Empty => {}
            State::Nodes(own) => {
                let nodes = translate(subproblems, |bound| window.import(bound).map(floats));
                *own = nodes.into_iter().map(Task::Box).collect();
            }
            State::Wide(wide) => wide.replace(window, subproblems),
        }
    }
}

/// One slice of a search: a worker on each thread, on whichever kind of LP the relaxation has.
struct Workers<'a, 'e> {
    window: &'a Window<'a>,
    threads: Threads<'a>,
    queue: &'a NodeQueue,
    costs: &'a PseudoCosts,
    style: Style,
    network: Option<&'a Arc<Network>>,
    idle: &'a Mutex<Vec<Inference>>,
    lanes: Option<&'a Knapsack>,
    errand: Option<Errand<'e>>,
}

impl LpUser for Workers<'_, '_> {
    /// What each worker has learnt.
    type Output = Result<Vec<PseudoCosts>, Halt>;

    fn run<L: NodeLp>(self, new_lp: impl Fn() -> L + Sync) -> Self::Output {
        let Workers { window, threads, queue, costs, style, network, idle, lanes, errand } = self;
        let has_errand = errand.is_some();
        let fresh = |network| {
            Inference::new(Propagator::new(network), window.program.variables(), window.uses(Technique::Conflicts))
        };
        let work = || {
            let kept = lock(idle).pop();
            let inference = kept.or_else(|| network.map(fresh)).map(Box::new);
            let planting = lanes.map(|lanes| Box::new(Planting::new(lanes, window.context.kernel(), style.role)));
            let mut worker = Worker::new(window, new_lp(), queue, costs.clone(), style, inference, planting);
            let learnt = worker.work();
            lock(idle).extend(worker.inference.take().map(|inference| *inference));
            if has_errand && queue.is_exhausted() {
                window.context.refute(window.level());
            }
            learnt
        };
        let mut ended = Ok(());
        queue.hold(has_errand);
        let first = || {
            let _hold = Hold(queue);
            ended = errand.map_or(Ok(()), |errand| errand());
        };
        let learnt = threads.each_after(first, work);
        ended.and(learnt.into_iter().collect())
    }
}

/// Lets a slice end, even if the errand that held it has panicked.
struct Hold<'a>(&'a NodeQueue);

impl Drop for Hold<'_> {
    fn drop(&mut self) {
        self.0.hold(false);
    }
}
