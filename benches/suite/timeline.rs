//! A plot of one solve's objective and lower bound over time.

use std::sync::Mutex;
use std::time::Duration;

use anyhow::{Context, Result};
use maud::html;
use picopt::{Event, Instance, Settings};

const LEFT: f64 = 70.0;
const RIGHT: f64 = 560.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 280.0;

/// Solves `instance`, and draws its progress with time on a logarithmic axis.
pub fn plot(instance: &Instance, limit: Duration) -> Result<String> {
    let mut settings = Settings::default();
    settings.time_limit = limit;
    let events = Mutex::new(Vec::new());
    let solved = instance.solve_with(&settings, &[], &|event| {
        if let (Event::Progress(progress), Ok(mut events)) = (event, events.lock()) {
            events.push((
                settings.started.elapsed().as_secs_f64(),
                [progress.objective, progress.lower_bound],
            ));
        }
    })?;
    let (events, end) = (
        events.into_inner()?,
        settings.started.elapsed().as_secs_f64(),
    );
    let &(start, [highest, lowest]) = events.first().context("the solve reported no progress")?;

    let tick = 10_u64.pow((highest - lowest).max(2).ilog10());
    let (low, high) = (lowest / tick * tick, (highest / tick + 1) * tick);
    let x = |seconds: f64| LEFT + (RIGHT - LEFT) * (seconds / start).ln() / (end / start).ln();
    let y = |value: u64| BOTTOM - (BOTTOM - TOP) * (value - low) as f64 / (high - low) as f64;
    let staircase = |series: usize| {
        let steps: String = events
            .iter()
            .map(|(at, values)| format!("H{:.1}V{:.1}", x(*at), y(values[series])))
            .collect();
        format!("M{LEFT} {:.1}{steps}H{RIGHT}", y(events[0].1[series]))
    };
    let series = [
        (
            instance.problem().objective_name(),
            solved.objective,
            "#b3412a",
        ),
        ("bound", solved.lower_bound, "#1f5fa8"),
    ];
    let decades = (-3..5)
        .map(|power| 10_f64.powi(power))
        .filter(|seconds| (start..=end).contains(seconds));
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 660 315" font-family="sans-serif" font-size="12" {
            rect width="660" height="315" fill="white" {}
            @for value in (low..=high).step_by(tick as usize) {
                path d=(format!("M{LEFT} {:.1}H{RIGHT}", y(value))) stroke="#ddd" {}
                text x=(LEFT - 8.0) y=(y(value).round() + 4.0) text-anchor="end" { (value) }
            }
            @for seconds in decades {
                path d=(format!("M{:.1} {TOP}V{BOTTOM}", x(seconds))) stroke="#ddd" {}
                text x=(x(seconds).round()) y=(BOTTOM + 20.0) text-anchor="middle" { (seconds) " s" }
            }
            @for (index, (name, last, colour)) in series.into_iter().enumerate() {
                path d=(staircase(index)) fill="none" stroke=(colour) stroke-width="2" {}
                text x=(RIGHT + 8.0) y=(y(last).round() - 2.0 + 14.0 * index as f64) fill=(colour) { (name) " " (last) }
            }
        }
    };
    Ok(svg.into_string() + "\n")
}
