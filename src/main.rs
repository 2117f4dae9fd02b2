//! The `picopt` command.

mod cli;
mod grade;
mod gradebook;
mod wording;

use std::time::Instant;

fn main() {
    let exit = cli::run(Instant::now());
    // A HiGHS thread that ignored the deadline may still be running. A normal exit would run C++
    // destructors under it.
    signal_hook::low_level::exit(exit as i32);
}
