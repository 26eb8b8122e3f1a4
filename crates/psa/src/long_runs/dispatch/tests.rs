//! Rank 0 and a working rank, each against a script of the other's messages.

use std::sync::Arc;
use std::time::{Duration, Instant};

use psa_model::{Model, Number, Variable};
use psa_projection::{Halt, Program};

use super::{Account, Job, Lead, Link, Order, Ranks, Reply, channels};
use crate::long_runs::journal::Journal;
use crate::long_runs::rank::serve;
use crate::long_runs::stored::{self, to_json};
use crate::search::context::{Control, Host, Levels, Options, SolutionPool};
use crate::search::inspectors::Cluster;
use crate::search::state::{Divisible, Goal, Hints, ModelLevel, SavedWindow, Subject, Subproblem};

/// Its LP is worth 7.
fn model() -> Model {
    let mut model = Model::default();
    let [x, y] = ["x", "y"].map(|name| model.add_variable(Variable::binary(name)));
    model.maximize(5 * x + 4 * y).unwrap();
    model.add_row((2 * x + 2 * y).at_most(3)).unwrap();
    model
}

fn subject(model: &Model) -> Subject<'_> {
    Subject { goal: Goal::Best, model, priorities: Default::default(), postsolves: Vec::new() }
}

fn window(level: i64) -> SavedWindow {
    let level = ModelLevel { value: level.into(), strict: false };
    SavedWindow { inspector: "split".into(), level, ranges: Vec::new() }
}

struct Whole;

impl Divisible for Whole {
    fn run(&mut self, _: f64) -> Result<f64, Halt> {
        unreachable!("the ranks take it over")
    }

    fn is_done(&self) -> bool {
        false
    }

    fn subproblems(&self) -> Vec<Subproblem> {
        vec![Subproblem::whole()]
    }

    fn replace(&mut self, _: &[Subproblem]) {}

    fn can_pause(&self) -> bool {
        true
    }
}

#[test]
fn points_that_came_while_rank_0_was_busy_outlive_their_window() {
    let (model, control, mut links) = (model(), Control::new(Options::default(), 0), channels(2));
    let (mut rank, lead) = (links.remove(1), Lead::new(links.remove(0)));
    let (pool, (program, scale)) = (SolutionPool::new(&model, &control, &()), Program::new(&model));
    let journal = Journal::new(&pool, String::new(), None, None, &|_| {}, 1);
    let levels = Levels::new(&pool, &journal, &[], scale, Goal::Best, &program);
    let ranks = Ranks { lead: &lead, journal: &journal };
    journal.sweep_began(&subject(&model), &Hints::default());
    ranks.sweep_began();
    let mut spread = ranks.spread(&levels, window(1), &Whole);
    let account = |points: &[[i64; 2]]| {
        let (held, points) = (Whole.subproblems(), points.iter().map(|x| x.map(Number::from).into()).collect());
        to_json(&Reply::Account(Account { epoch: 2, held, given: vec![], work: 1.0, nodes: 0, points, refuted: None }))
    };
    rank.send(0, account(&[]));
    assert_eq!(spread.run(1.0), Ok(1.0));

    // Rank 0 tries cuts meanwhile, and then leaves the window for a new sweep.
    rank.send(0, account(&[[0, 1]]));
    rank.send(0, account(&[[1, 0]]));
    drop(spread);
    rank.send(0, to_json(&Reply::Gone));
    assert_eq!(pool.to_beat(), Some(5.into()));
}

#[test]
fn a_rank_answers_for_a_window_that_its_own_lp_refutes() {
    let (model, mut links) = (model(), channels(2));
    let (rank, mut lead) = (links.remove(1), links.remove(0));
    let subject = Arc::new(stored::Subject::new(&subject(&model)));
    let job = Job { subject, hints: Hints::default(), method: "split".into(), best: 1 };
    for order in [Order::Job(job), Order::Window { epoch: 2, window: window(8) }, Order::Take(Whole.subproblems())] {
        lead.send(1, to_json(&order));
    }
    let working = std::thread::spawn(|| serve(rank, &Options::default(), &|search| search));
    let began = Instant::now();
    let looks = std::iter::repeat_with(|| lead.try_receive()).take_while(|_| began.elapsed() < Duration::from_secs(60));
    let reply = looks.flatten().next().map(|(_, bytes)| serde_json::from_slice(&bytes).unwrap());
    lead.send(1, to_json(&Order::Quit));
    working.join().unwrap();
    assert!(matches!(reply, Some(Reply::Account(account)) if account.epoch == 2 && account.held.is_empty()));
}
