//! A first SIGINT or SIGTERM ends the solve in good order. A second Ctrl-C ends the process.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{io, thread};

use anyhow::{Context, Result};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use super::replace;

/// A handler may do little more than raise a flag, so a thread looks at it this often.
const POLL: Duration = Duration::from_millis(20);
/// `timeout` and other wrappers pass one signal on twice, faster than a finger can.
const ECHO: Duration = Duration::from_millis(50);

/// From now on, SIGINT and SIGTERM raise `interrupt`, and a second SIGINT ends the process.
pub fn catch(interrupt: &Arc<AtomicBool>) -> Result<()> {
    static WATCHING: AtomicBool = AtomicBool::new(false);
    let register = || {
        if !WATCHING.swap(true, Ordering::Relaxed) {
            end_on_second_interrupt()?;
        }
        flag::register(SIGINT, Arc::clone(interrupt))?;
        flag::register(SIGTERM, Arc::clone(interrupt))
    };
    register().map(drop).context("can't handle signals")
}

fn end_on_second_interrupt() -> io::Result<()> {
    let pressed = Arc::new(AtomicBool::new(false));
    flag::register(SIGINT, Arc::clone(&pressed))?;
    let watch = move || {
        let wait = || {
            while !pressed.load(Ordering::Relaxed) {
                thread::sleep(POLL);
            }
        };
        wait();
        thread::sleep(ECHO);
        pressed.store(false, Ordering::Relaxed);
        wait();
        replace::abandon_all();
        // Dying of the signal tells a calling shell to stop its script too.
        let _ = low_level::emulate_default_handler(SIGINT);
        low_level::exit(128 + SIGINT);
    };
    thread::Builder::new().spawn(watch).map(drop)
}
