//! Tests of the `picopt` command. They are one crate, so that they are linked once.
#![cfg(unix)]

mod browser;
mod channel;
mod check;
mod chip;
mod chromium;
mod compatibility;
mod faults;
mod files;
mod formats;
mod generate;
mod grade;
mod gradebook;
mod matches;
mod plot;
mod sheet;
mod solve;
mod support;
