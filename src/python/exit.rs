//! Lets the interpreter exit while HiGHS winds down.

use std::time::Duration;

use pyo3::prelude::*;

use crate::wait_for_workers;

/// Most workers end within milliseconds of their solve.
const MOMENT: Duration = Duration::from_millis(200);
/// Where destructors can't be skipped, this is longer than HiGHS is known to ignore its clock.
const PATIENCE: Duration = Duration::from_secs(60);

/// For Python's `atexit`: makes sure that no C++ destructor runs under a thread of HiGHS.
#[pyfunction]
pub fn wind_down(py: Python) {
    py.detach(|| wait_for_workers(MOMENT) || skip_destructors() || wait_for_workers(PATIENCE));
}

/// Makes the process end, with its own exit code, as soon as Python has finalized.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "only glibc's on_exit is told the exit code")]
fn skip_destructors() -> bool {
    use std::ffi::{c_int, c_void};

    unsafe extern "C" {
        fn on_exit(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
        fn fflush(stream: *mut c_void) -> c_int;
    }

    extern "C" fn end(code: c_int, _: *mut c_void) {
        if !wait_for_workers(Duration::ZERO) {
            // SAFETY: a null stream stands for all of them, which other extensions may have used.
            unsafe { fflush(std::ptr::null_mut()) };
            signal_hook::low_level::exit(code);
        }
    }

    // SAFETY: Python never unloads an extension, so `end` is there when the process exits. Handlers
    // run from the last registered, so it comes before the destructors.
    unsafe { on_exit(end, std::ptr::null_mut()) == 0 }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn skip_destructors() -> bool {
    false
}
