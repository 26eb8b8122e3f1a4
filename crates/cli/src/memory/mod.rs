//! The end of a run that the system refuses memory, as under `ulimit -v`.
//!
//! Rust aborts when an allocation fails, and offers no hook for that but the allocator itself. So the thread whose
//! allocation fails never returns from it: it halts the others, frees a reserve, says the last words, and exits.

mod allocator;
mod latest;

pub use allocator::{Allocator, with_last_words};
pub use latest::Latest;

/// The reserve takes this part of a cap, within these bytes. It must do for a report and a solution file.
const RESERVE_PART: usize = 16;
const RESERVE_BYTES: [usize; 2] = [1 << 20, 64 << 20];
/// glibc gives each thread a heap with 64 MB of address space. One heap is allowed for this many bytes of a cap.
const CAP_FOR_A_HEAP: usize = 512 << 20;
/// What the standard library panics with when there is no room for a thread's stacks.
const NO_STACK: [&str; 2] = ["failed to spawn thread", "failed to allocate an alternative stack"];

/// To be called first, while there is one thread.
pub fn prepare() {
    allocator::set_aside((cap().unwrap_or(usize::MAX) / RESERVE_PART).clamp(RESERVE_BYTES[0], RESERVE_BYTES[1]));
    // This makes its buffer. A thread that failed in the making would leave it unusable.
    let _ = std::io::stdout();
    let Some(cap) = cap() else { return };
    allocator::limit_heaps((cap / CAP_FOR_A_HEAP).max(1));
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match panic.payload().downcast_ref::<String>() {
        Some(message) if NO_STACK.iter().any(|start| message.starts_with(start)) => allocator::give_up(),
        _ => usual(panic),
    }));
}

/// The lower of `ulimit -v` and `ulimit -d`, in bytes.
#[cfg(unix)]
pub fn cap() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    let caps = [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current);
    caps.min().and_then(|bytes| bytes.try_into().ok())
}

#[cfg(not(unix))]
pub fn cap() -> Option<usize> {
    None
}
