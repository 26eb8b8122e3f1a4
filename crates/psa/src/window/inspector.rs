//! What `split` and `join` have in common.

use psa_projection::Halt;

use crate::portable::{Bound, Kind, Unit};

/// The search of a window, as a list of open units that it works through.
pub(crate) trait Inspector {
    fn kind(&self) -> Kind;

    /// Works for about `budget`, or until a [pause](crate::control::Control::wants_pause) is wanted, and returns how
    /// much work it was. It always makes some progress. However it ends, the open units cover all that is not done.
    fn run(&mut self, budget: f64) -> Result<f64, Halt>;

    fn is_done(&self) -> bool;

    /// The open units. The last is next.
    fn units(&self) -> Vec<Unit<Bound>>;

    /// Works on these in place of the units that it has.
    fn replace(&mut self, units: &[Unit<Bound>]);
}
