//! The gradebook as a table, as CSV, as JSON and as a web page.

mod heat_map;
mod report;
mod table;

pub use self::heat_map::to_html;
pub use self::report::GradebookReport;
pub use self::table::{to_csv, to_text};
