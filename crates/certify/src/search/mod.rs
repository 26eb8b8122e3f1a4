//! The search that closes every node: propagate, solve the LP, fix by reduced costs, split.
//!
//! The LPs only propose. Their multipliers are rounded to short integers, and the [`Proof`] adds the rows up exactly. A
//! node where that fails is solved in rationals.

mod branching;
mod directions;
mod exact;
mod floats;
mod rows;
mod step;
mod tree;

use psa_projection::{Halt, LpBuffers, LpUser, NodeLp};

use crate::proof::{Given, Line, Proof, Spool};
use crate::{Error, Limits};
pub use directions::Directions;
use floats::{FloatLp, Relaxed};
use rows::Rows;
use tree::Tree;

impl From<Halt> for Error {
    fn from(halt: Halt) -> Error {
        match halt {
            Halt::Stopped => Error::Stopped,
            Halt::Refused(cause) => Error::Internal(cause.to_string()),
        }
    }
}

/// Writes the derivations afresh, unless that takes more than so many nodes. Says whether it did.
pub fn refute(
    given: &Given,
    directions: &Directions,
    spool: &mut Spool,
    nodes: u64,
    limits: Limits,
) -> Result<bool, Error> {
    spool.restart()?;
    let mut proof = Proof::new(given, &directions.terms, spool);
    if given.objective.as_ref().is_some_and(|objective| objective.terms.is_empty()) {
        proof.conclude_at_once();
        return Ok(true);
    }
    let (rows, verdict) = Rows::new(&mut proof, limits.stop)?;
    let level = rows.level();
    let closed = match verdict {
        Some(closed) => Some(closed),
        None => {
            let relaxed = if directions.need_rationals { None } else { Relaxed::new(&proof, &rows, limits)? };
            let mut tree = Tree::new(&mut proof, rows, directions, nodes, limits);
            let in_floats = relaxed.as_ref().and_then(|relaxed| {
                let user = InFloats { tree: &mut tree, relaxed };
                relaxed.relaxation.with_node_lps(1, limits.tableaus, &LpBuffers::default(), user)
            });
            in_floats.unwrap_or_else(|| tree.run(&mut ()))?
        }
    };
    Ok(closed.map(|closed| proof.conclude(closed, level)).is_some())
}

struct InFloats<'t, 'p, 'a, 's> {
    tree: &'t mut Tree<'p, 'a, 's>,
    relaxed: &'t Relaxed,
}

impl LpUser for InFloats<'_, '_, '_, '_> {
    type Output = Result<Option<Line>, Error>;

    fn run<L: NodeLp>(self, new_lp: impl Fn() -> L + Sync) -> Self::Output {
        self.tree.run(&mut FloatLp::new(new_lp(), self.relaxed))
    }
}
