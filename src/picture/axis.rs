//! Labels at round numbers along a drawing's edges.

use std::ops::RangeInclusive;

use maud::{Markup, html};

use super::style::{MUTED, px};

/// Labels under the line at `y`. `locate` turns a value into its x.
pub(crate) fn x_axis(values: RangeInclusive<i64>, y: f64, locate: impl Fn(i64) -> f64) -> Markup {
    html! {
        g font-size="11" fill=(MUTED) text-anchor="middle" {
            @for (value, label) in ticks(values, 44.0, &locate) {
                text x=(px(locate(value))) y=(px(y + 16.0)) { (label) }
            }
        }
    }
}

/// Labels left of the drawing. `locate` turns a value into its y.
pub(crate) fn y_axis(values: RangeInclusive<i64>, locate: impl Fn(i64) -> f64) -> Markup {
    html! {
        g font-size="11" fill=(MUTED) text-anchor="end" {
            @for (value, label) in ticks(values, 44.0, &locate) {
                text x="-7" y=(px(locate(value) + 4.0)) { (label) }
            }
        }
    }
}

/// The multiples of the least round step that keeps them `spacing` pixels apart.
fn ticks(
    values: RangeInclusive<i64>,
    spacing: f64,
    locate: impl Fn(i64) -> f64,
) -> Vec<(i64, String)> {
    let (low, high) = values.into_inner();
    let mut steps = (0..15).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)));
    let step = steps.find(|step| (locate(low + step) - locate(low)).abs() >= spacing);
    let step = step.unwrap_or(i64::MAX / 2);
    let label = |value: i64| match step {
        _ if value == 0 => value.to_string(),
        1_000_000_000.. => format!("{}G", value / 1_000_000_000),
        1_000_000.. => format!("{}M", value / 1_000_000),
        10_000.. => format!("{}k", value / 1000),
        _ => value.to_string(),
    };
    let multiples = ((low - 1).div_euclid(step) + 1..=high.div_euclid(step)).map(|n| n * step);
    multiples.map(|value| (value, label(value))).collect()
}
