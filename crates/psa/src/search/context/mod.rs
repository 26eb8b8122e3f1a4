//! What a search runs within. [`Context`] is the part of it that an inspector sees.

mod control;
mod evidence;
mod host;
mod levels;
mod lock;
mod machine;
mod options;
mod progress;
mod solution_pool;
mod techniques;
mod threads;
mod tuning;
mod view;
pub(crate) mod work;

pub use control::Reason;
pub(crate) use control::{Cause, Control, Fault};
pub use evidence::Profile;
pub(crate) use evidence::{Evidence, Prune};
pub(crate) use host::Host;
pub(crate) use levels::Levels;
pub(crate) use lock::lock;
pub(crate) use options::Options;
pub use options::{Method, StopHandle, UnknownMethod};
pub(crate) use progress::Listener;
pub use progress::Progress;
pub(crate) use solution_pool::SolutionPool;
pub use techniques::{Technique, Techniques};
pub(crate) use threads::Threads;
pub use tuning::Granularity;
pub(crate) use view::Context;
