//! The worker threads. Each anneals, except while a job with time to its name is waiting.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::SMALLEST_MODEL;
use super::board::Board;
use super::bound::BoundJob;
use super::search::{Annealer, Campaign};
use super::select::{ExactJob, IlpJob};
use crate::run::Deadline;

/// How long a thread anneals before it looks for a job again.
const SLICE: Duration = Duration::from_millis(2);

/// Work that is done in steps, by whichever thread is free.
pub(super) trait Job: Send {
    /// The share of all threads' time that this job may take, by its record so far.
    fn share(&self) -> f64;

    /// Does a step. `allowance` is what is left of the job's share of the whole run.
    fn step(&mut self, allowance: Duration, deadline: &Deadline) -> Next;
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Next {
    Again,
    /// There is nothing to do until other work has got further.
    Later,
    Finished,
}

struct Slot<'a> {
    job: Option<Box<dyn Job + 'a>>,
    /// How many times its share the job may take early in the run. Bounds are worth the most
    /// when they come first, as they can end the run and their paths become candidates.
    haste: f64,
    spent: Duration,
}

/// Works until the deadline, or until the board is done.
pub(super) fn work(board: &Board, deadline: &Deadline) {
    let deadline = &deadline.or_when(&board.done);
    let threads = board.settings.threads.get();
    let (started, length) = (Instant::now(), deadline.remaining());
    let jobs: [(Box<dyn Job>, f64); 4] = [
        (Box::new(BoundJob::for_all(board)), 2.5),
        (Box::new(BoundJob::for_uncrowded(board)), 2.5),
        (Box::new(ExactJob::new(board)), 2.5),
        (Box::new(IlpJob::new(board)), 1.0),
    ];
    let has_room = board.settings.max_model_size >= SMALLEST_MODEL;
    let slots = jobs.map(|(job, haste)| {
        Mutex::new(Slot {
            job: has_room.then_some(job),
            haste,
            spent: Duration::ZERO,
        })
    });
    let campaign = Campaign::new(board, deadline);

    let serve = |slot: &Mutex<Slot>| {
        let Ok(mut slot) = slot.try_lock() else {
            return false;
        };
        let Slot {
            job: Some(job),
            haste,
            spent,
        } = &mut *slot
        else {
            return false;
        };
        let share = job.share() * threads as f64;
        let allowance = length.mul_f64(share).saturating_sub(*spent);
        if allowance.is_zero() || *spent > started.elapsed().mul_f64(share * *haste) {
            return false;
        }
        let begun = Instant::now();
        let next = job.step(allowance, deadline);
        *spent += begun.elapsed();
        if next == Next::Finished {
            slot.job = None;
        }
        next == Next::Again
    };
    let worker = |number: usize| {
        let mut annealer = Annealer::new(&campaign, number);
        while !deadline.passed() {
            if slots.iter().filter(|slot| serve(slot)).count() == 0 {
                annealer.work(&deadline.within(SLICE));
            }
        }
        annealer.hand_in();
    };
    std::thread::scope(|scope| {
        for number in 1..threads {
            if let Err(error) =
                std::thread::Builder::new().spawn_scoped(scope, move || worker(number))
            {
                board.note(format!(
                    "only {number} of {threads} threads could be started: {error}"
                ));
                break;
            }
        }
        worker(0);
    });
}
