//! Ranks a class's submissions for one instance. The gradebook shares its checked files, its sheets
//! and its page.

mod chart;
mod class;
pub mod page;
mod picture;
mod ranking;
mod report;
mod sheet;
mod submission;

pub use self::class::{Class, against};
pub use self::ranking::{BEATS_REFERENCE, objective_heading, ranking, to_html};
pub use self::report::{ClassReport, Findings};
pub use self::sheet::SheetBuilder;
pub use self::submission::Submission;
