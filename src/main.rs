//! The `haichi` binary, and its allocator.

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

// A large drawing is millions of small allocations, which the system allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay` in mimalloc.h, which the bindings do not name.
const PURGE_DELAY: mi_option_t = 15;

/// After the default of a second, each large request would fault its pages in anew, which takes a third of its time.
/// Ten seconds gain no more, and raise the peak.
#[expect(unsafe_code, reason = "mimalloc has no safe way to set an option")]
fn keep_freed_memory_for_three_seconds() {
    // SAFETY: it sets one integer, which must not happen while another thread allocates. None has started yet.
    unsafe { mi_option_set_default(PURGE_DELAY, 3000) }
}

/// Huge pages make the time of a large request erratic on virtual machines, and many kernels hand them out unasked.
/// A refusal costs only that steadiness.
fn turn_off_huge_pages() {
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
}

fn main() -> std::process::ExitCode {
    turn_off_huge_pages();
    keep_freed_memory_for_three_seconds();
    haichi::cli::main()
}

#[cfg(test)]
mod tests {
    #[test]
    #[expect(unsafe_code, reason = "mimalloc has no safe way to read an option")]
    fn the_option_is_the_one_that_defaults_to_a_second() {
        // SAFETY: it reads one integer, which nothing here writes.
        assert_eq!(unsafe { libmimalloc_sys::mi_option_get(super::PURGE_DELAY) }, 1000);
    }
}
