//! Rerouting on a grid, for fewer tracks and for less wire.
//!
//! | Job | Modules |
//! |---|---|
//! | Fewer tracks | `removal` runs one `negotiation` after another; `squeeze` gives it a start |
//! | Less wire | `tidy` |
//! | All nets' routes | `routes`, and the `congestion` that they make |
//! | One net's route | `trunk` or `maze`, along a `stretch` |

mod congestion;
mod maze;
pub(super) mod negotiation;
pub(super) mod removal;
mod routes;
mod squeeze;
mod stretch;
pub(super) mod tidy;
mod trunk;
