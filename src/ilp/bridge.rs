//! The calls into HiGHS that its safe wrapper lacks.
#![allow(unsafe_code, reason = "HiGHS's C interface")]

use std::ffi::{c_char, c_int, c_void};

use highs::HighsOptionValue;
use highs_sys as sys;

use crate::run::Deadline;

const SIMPLEX_INTERRUPT: c_int = 1;
const IPM_INTERRUPT: c_int = 2;
const MIP_IMPROVING_SOLUTION: c_int = 4;
const MIP_INTERRUPT: c_int = 6;

/// HiGHS could not do what was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("HiGHS failed: {0}")]
pub(crate) struct Failure(pub String);

/// What HiGHS consults while it runs.
pub(super) struct Watcher<'a> {
    pub deadline: &'a Deadline,
    pub on_solution: &'a dyn Fn(&[f64]),
}

/// One HiGHS instance with its model. It stays on the thread that made it.
pub(super) struct Highs(highs::Model);

fn checked(status: sys::HighsInt, action: &str) -> Result<(), Failure> {
    if status == sys::STATUS_ERROR {
        return Err(Failure(format!("it could not {action}")));
    }
    Ok(())
}

impl Highs {
    pub fn new(model: highs::Model) -> Result<Self, Failure> {
        let mut highs = Self(model);
        // Callers run one solve a thread, which keeps the total within their own limit.
        highs.set_option("threads", 1)?;
        Ok(highs)
    }

    pub fn set_option(&mut self, name: &str, value: impl HighsOptionValue) -> Result<(), Failure> {
        self.0
            .try_set_option(name, value)
            .map_err(|_| Failure(format!("it refused the option {name}")))
    }

    pub fn set_constant(&mut self, constant: f64) -> Result<(), Failure> {
        // SAFETY: the pointer is this live instance.
        let status = unsafe { sys::Highs_changeObjectiveOffset(self.0.as_mut_ptr(), constant) };
        checked(status, "take the constant")
    }

    pub fn set_start(&mut self, values: &[f64]) -> Result<(), Failure> {
        self.0
            .try_set_solution(Some(values), None, None, None)
            .map_err(|_| Failure("it refused the start".into()))
    }

    #[cfg(test)]
    pub fn read(path: &std::path::Path) -> Result<Self, Failure> {
        let mut highs = Self::new(highs::Model::new(highs::ColProblem::default()))?;
        let path = std::ffi::CString::new(path.as_os_str().as_encoded_bytes()).unwrap();
        // SAFETY: the instance and the string outlive the call.
        let status = unsafe { sys::Highs_readModel(highs.0.as_mut_ptr(), path.as_ptr()) };
        checked(status, "read the model")?;
        Ok(highs)
    }

    /// Solves, and returns HiGHS's model status.
    pub fn run(&mut self, watcher: &Watcher) -> Result<sys::HighsInt, Failure> {
        // The limit counts every earlier solve of this instance, unless its clocks are reset.
        self.set_option("time_limit", watcher.deadline.remaining().as_secs_f64())?;
        let highs = self.0.as_mut_ptr();
        // SAFETY: HiGHS calls back only within Highs_run, while `watcher` is borrowed, and on
        // this thread, as it has no other.
        unsafe {
            sys::Highs_zeroAllClocks(highs);
            sys::Highs_setCallback(
                highs,
                Some(callback),
                std::ptr::from_ref(watcher).cast_mut().cast(),
            );
            for kind in [
                SIMPLEX_INTERRUPT,
                IPM_INTERRUPT,
                MIP_IMPROVING_SOLUTION,
                MIP_INTERRUPT,
            ] {
                sys::Highs_startCallback(highs, kind);
            }
            checked(sys::Highs_run(highs), "solve the model")?;
            Ok(sys::Highs_getModelStatus(highs))
        }
    }

    /// The objective and the variables' values, if HiGHS holds a feasible solution.
    pub fn solution(&self) -> Option<(f64, Vec<f64>)> {
        let highs = self.0.as_ptr();
        let mut status = sys::SOLUTION_STATUS_NONE;
        let mut values = vec![0.0; self.0.num_cols()];
        let unused = std::ptr::null_mut();
        // SAFETY: `values` has a place for each column, and HiGHS skips null arrays.
        unsafe {
            sys::Highs_getIntInfoValue(highs, c"primal_solution_status".as_ptr(), &raw mut status);
            (status == sys::SOLUTION_STATUS_FEASIBLE).then(|| {
                sys::Highs_getSolution(highs, values.as_mut_ptr(), unused, unused, unused);
                (sys::Highs_getObjectiveValue(highs), values)
            })
        }
    }
}

unsafe extern "C" fn callback(
    kind: c_int,
    _message: *const c_char,
    output: *const sys::HighsCallbackDataOut,
    input: *mut sys::HighsCallbackDataIn,
    watcher: *mut c_void,
) {
    // SAFETY: `watcher` is the one that `run` passed; HiGHS's own pointers are valid or null for
    // this call, and it gives the solution's length with the solution.
    unsafe {
        let watcher = &*watcher.cast::<Watcher>();
        if kind != MIP_IMPROVING_SOLUTION {
            if let Some(input) = input.as_mut() {
                input.user_interrupt = watcher.deadline.passed().into();
            }
        } else if let Some(output) = output
            .as_ref()
            .filter(|output| !output.mip_solution.is_null())
        {
            let length = usize::try_from(output.mip_solution_size).unwrap_or(0);
            (watcher.on_solution)(std::slice::from_raw_parts(output.mip_solution, length));
        }
    }
}
