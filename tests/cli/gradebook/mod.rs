//! `picopt gradebook`

mod archives;
mod chips;
mod course;
mod handins;
mod page;
mod programs;
mod references;
mod resume;
mod sandbox;
mod sheets;
