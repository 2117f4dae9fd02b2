//! One thread's search: rounds of sketching, fitting, pulling taut and selecting, each longer.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::heuristic::realize;
use super::layout::Layout;
use super::route::Route;
use super::select::{Candidates, select};
use super::sketch::{Annealer, Sketch};
use super::task::Task;
use super::taut::pull_taut;
use crate::run::{Deadline, Incumbent, lock};

pub(super) const REROUTING: &str = "rerouting";
pub(super) const TIGHTENING: &str = "tightening";
pub(super) const ILP: &str = "ILP";

/// The annealer's work in the first round for each net, and its growth from round to round.
const FIRST_WORK: f64 = 50_000.0;
const GROWTH: f64 = 1.4;
/// The search ends after this many rounds in a row that gain less than this share.
const VAIN_ROUNDS: usize = 12;
const LEAST_GAIN: f64 = 1e-4;
const SWEEPS: usize = 30;

/// What the threads share.
pub(super) struct Board {
    pub incumbent: std::sync::Arc<Incumbent<Task>>,
    pub candidates: Mutex<Candidates>,
    /// Whether the ILP has been over the size limit.
    pub too_large: AtomicBool,
}

impl Board {
    pub fn best_routes(&self) -> Vec<Route> {
        self.incumbent
            .instance
            .routes_of(&self.incumbent.best().solution)
    }
}

pub(super) fn work<'a>(board: &'a Board, mut sketch: Sketch<'a>, seed: u64, deadline: &Deadline) {
    let (incumbent, task) = (&board.incumbent, &board.incumbent.instance);
    let nets = task.chip.nets.len();
    let mut rng = Rng::with_seed(seed);
    let mut annealer = Annealer::new(rng.u64(..));
    let (mut work, mut vain) = (FIRST_WORK * nets as f64, 0);
    while vain < VAIN_ROUNDS && !deadline.passed() {
        let (before, begun) = (incumbent.objective(), Instant::now());
        let heat = 0.02 * 10.0_f64.powf(rng.f64());
        annealer.run(&mut sketch, heat, work as u64, &deadline.share(0.5));
        log::debug!("annealed {work:.0} at {heat:.3} in {:.2?}", begun.elapsed());
        let mut layout = Layout::new(task);
        if realize(
            &mut layout,
            &mut sketch,
            (0..nets).collect(),
            SWEEPS,
            rng.u64(..),
            deadline,
        )
        .is_empty()
        {
            lock(&board.candidates).add(layout.routes());
            incumbent.offer(REROUTING, layout.routing());
        }

        let mut candidates = lock(&board.candidates).clone();
        candidates.add(&board.best_routes());
        let turn = deadline.within((begun.elapsed() / 4).max(Duration::from_millis(200)));
        let t = Instant::now();
        match select(
            task,
            &candidates,
            incumbent.settings.max_model_size,
            rng.u64(..),
            &turn,
        ) {
            Ok(Some(layout)) => log::debug!(
                "ILP gains {} in {:.2?}",
                incumbent.offer(ILP, layout.routing()),
                t.elapsed()
            ),
            Ok(None) => log::debug!("ILP none in {:.2?}", t.elapsed()),
            Err(_) => board.too_large.store(true, Ordering::Relaxed),
        }
        let mut layout = Layout::of(task, &board.best_routes());
        pull_taut(&mut layout, SWEEPS, rng.u64(..), deadline);
        incumbent.offer(TIGHTENING, layout.routing());
        log::debug!("best {}", incumbent.objective());

        let gained = (before - incumbent.objective()) as f64 > LEAST_GAIN * before as f64;
        vain = if gained { 0 } else { vain + 1 };
        work *= GROWTH;
    }
}
