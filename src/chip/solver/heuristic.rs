//! The first legal routing. It counts work and not time, so a seed always gives the same one.

use fastrand::Rng;

use super::fit::{Fitter, Misfit};
use super::impasse;
use super::layout::Layout;
use super::sketch::{Annealer, Sketch};
use super::task::Task;
use super::taut::pull_taut;
use crate::chip::Impasse;
use crate::run::Deadline;

/// The annealer's work for each net, the most for a chip, and its heat.
const WORK_A_NET: u64 = 20_000;
const MOST_WORK: u64 = 20_000_000;
const HEAT: f64 = 0.01;
const SWEEPS: usize = 6;
/// The sweeps that routes get to come within the longest detour.
const SWEEPS_TO_SHORTEN: usize = 100;
/// How many sketches are tried before the chip is given up.
const MOST_ATTEMPTS: usize = 12;
/// What a place is charged each time that routes don't fit there, in crossings.
const TOLL: f64 = 0.1;

/// A legal layout, and the sketch that it follows.
pub(super) fn heuristic<'a>(
    task: &'a Task,
    seed: u64,
    deadline: &Deadline,
) -> Result<(Sketch<'a>, Layout<'a>), Impasse> {
    let nets = task.chip.nets.len();
    let mut layout = Layout::new(task);
    if let Some(impasse) = impasse::blocked_ports(&task.chip, &layout) {
        return Err(impasse);
    }
    let mut rng = Rng::with_seed(seed);
    let (mut annealer, mut sketch) = (Annealer::new(rng.u64(..)), Sketch::new(task));
    annealer.draw_all(&mut sketch, deadline);
    if let Some(impasse) = impasse::cut_off(task, (0..nets).filter(|&net| !sketch.has_line(net))) {
        return Err(impasse);
    }

    let mut misfits: Vec<_> = (0..nets).map(|net| (net, Misfit::NoTime)).collect();
    for _ in 0..MOST_ATTEMPTS {
        let before = sketch.clone();
        annealer.run(
            &mut sketch,
            HEAT,
            MOST_WORK.min(WORK_A_NET * nets as u64),
            &deadline.share(0.3),
        );
        let stale = (0..nets).filter(|&net| {
            !sketch.agrees(&before, net) || misfits.iter().any(|misfit| misfit.0 == net)
        });
        let stale = stale.collect();
        misfits = realize(
            &mut layout,
            &mut sketch,
            stale,
            SWEEPS,
            rng.u64(..),
            deadline,
        );
        if misfits.is_empty() {
            return Ok((sketch, layout));
        } else if deadline.passed() {
            break;
        }
    }
    Err(impasse::misfits(&layout, &misfits))
}

/// Routes `nets` as `sketch` has them, and pulls the layout taut. Returns the nets that did not
/// fit, and teaches the sketch to avoid the places where they did not.
pub(super) fn realize<'a>(
    layout: &mut Layout<'a>,
    sketch: &mut Sketch<'a>,
    nets: Vec<usize>,
    sweeps: usize,
    seed: u64,
    deadline: &Deadline,
) -> Vec<(usize, Misfit)> {
    let task = layout.task;
    let begun = std::time::Instant::now();
    let count = nets.len();
    let misfits = Fitter::new(layout, sketch, seed).run(nets, deadline);
    for (_, misfit) in &misfits {
        match misfit {
            Misfit::NoWay(place) => sketch.avoid(*place, 10.0 * TOLL * task.unit),
            Misfit::Clashes(clashes) => sketch.avoid(clashes[0].at, TOLL * task.unit),
            Misfit::NoTime | Misfit::TooLong => {}
        }
    }
    let (fitted, t1) = (task.paths.objective(&layout.losses(), 0.0), begun.elapsed());
    if !misfits.is_empty() {
        log::debug!("{} misfits of {count} after {t1:?}", misfits.len());
        return misfits;
    }
    let too_long = |layout: &Layout| -> Vec<_> {
        let lengths = layout
            .routes()
            .iter()
            .map(|route| route.length())
            .enumerate();
        lengths
            .filter(|&(net, length)| length > task.longest(net))
            .map(|(net, _)| (net, Misfit::TooLong))
            .collect()
    };
    pull_taut(layout, sweeps, seed, deadline);
    if !too_long(layout).is_empty() {
        pull_taut(layout, SWEEPS_TO_SHORTEN, seed, deadline);
    }
    let n = layout.routes().len();
    log::debug!(
        "sketch {:.3} x{} pen {:.3}; {count} nets fitted {fitted:.3} x{} {t1:.2?}; taut {:.4} {:.2?}",
        task.paths.objective(&sketch.losses(), 0.0),
        (0..n).map(|n| sketch.partners(n).len()).sum::<usize>() / 2,
        sketch.penalty(),
        (0..n).map(|n| layout.crossing_count(n)).sum::<usize>() / 2,
        task.paths.objective(&layout.losses(), 0.0),
        begun.elapsed() - t1
    );
    too_long(layout)
}
