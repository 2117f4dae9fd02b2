//! The instance files of every layout, and the writing of routings. [`super::check`] reads
//! routings.

mod boundary;
mod flat;
mod irregular;
mod layout;
mod pin_rows;
mod row;
mod straight;
mod write;

pub(crate) use self::layout::{ChannelLayout, is_header};
pub(super) use self::row::Row;

#[cfg(test)]
mod tests;
