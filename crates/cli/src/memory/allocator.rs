//! The system's allocator, which never returns a failure.

#![expect(unsafe_code, reason = "an allocator has no safe interface")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::failure::{Failure, OUT_OF_MEMORY};
use crate::{interrupt, terminal};

type LastWords<'a> = &'a (dyn Fn() -> Result<(), Failure> + Sync);

static HAS_FAILED: AtomicBool = AtomicBool::new(false);
static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());
static LAST_WORDS: Mutex<Option<LastWords>> = Mutex::new(None);

thread_local!(static IS_SPEAKING: Cell<bool> = const { Cell::new(false) });

/// The binary's global allocator.
pub struct Allocator;

// SAFETY: every call goes to the system's allocator as it came, and nothing here unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(|| unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(|| unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(|| unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn checked(allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    // The reserve is for the last words alone.
    if HAS_FAILED.load(Relaxed) && !IS_SPEAKING.get() {
        halt();
    }
    let block = allocate();
    if block.is_null() { give_up() } else { block }
}

#[cold]
fn halt() -> ! {
    loop {
        std::thread::sleep(Duration::from_secs(1));
    }
}

/// Ends the process for want of memory. If the last words run out of it too, they are cut short.
#[cold]
pub fn give_up() -> ! {
    if !IS_SPEAKING.get() {
        if HAS_FAILED.swap(true, Relaxed) {
            halt();
        }
        IS_SPEAKING.set(true);
        *lock(&RESERVE) = Vec::new();
        let registered = lock(&LAST_WORDS);
        let speak = || registered.map_or(Ok(()), |last_words| last_words()).inspect_err(crate::terminal::tell);
        let _ = catch_unwind(AssertUnwindSafe(speak));
    }
    terminal::bare_note("error: the system refused more memory; raise `ulimit -v`, or set a lower --memory-limit\n");
    interrupt::exit(OUT_OF_MEMORY)
}

/// Does `work`. If an allocation fails meanwhile, on any thread, `last_words` is called before the process ends. It
/// must need no lock that is ever held across an allocation.
pub fn with_last_words<T>(last_words: LastWords, work: impl FnOnce() -> T) -> T {
    struct Registration;

    impl Drop for Registration {
        fn drop(&mut self) {
            *lock(&LAST_WORDS) = None;
        }
    }

    let _registration = Registration;
    // SAFETY: the reference is withdrawn before this function ends, and `give_up` holds the lock while it uses it.
    *lock(&LAST_WORDS) = Some(unsafe { std::mem::transmute::<LastWords<'_>, LastWords<'static>>(last_words) });
    work()
}

/// The reserve is never touched, so it takes address space and no memory.
pub fn set_aside(bytes: usize) {
    let reserve = Vec::with_capacity(bytes);
    *lock(&RESERVE) = reserve;
}

/// Has the threads share this many of glibc's heaps.
pub fn limit_heaps(count: usize) {
    // SAFETY: it only sets a number.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, count.try_into().unwrap_or(libc::c_int::MAX));
    }
    let _ = count;
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
