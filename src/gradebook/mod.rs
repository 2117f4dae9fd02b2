//! Grades a whole course: every student on every case, from their outputs or their programs.

mod book;
mod case;
mod handin;
mod mark;
mod outputs;
mod program;
mod sheets;

pub use self::book::Gradebook;
pub use self::case::{Case, digest};
pub use self::handin::{Roster, Student, ending, enrol, visible_entries};
pub use self::outputs::grade_outputs;
pub use self::program::{Job, Limits, Runner, supervise};
pub use self::sheets::{GradebookReport, to_csv, to_html, to_text};
