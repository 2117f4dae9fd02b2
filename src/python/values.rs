//! Each problem's instances and solutions as Python's tuples, lists and numbers.
//!
//! Pairs are read as arrays, which any sequence can fill, and written as tuples.

use std::collections::BTreeMap;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pythonize::{depythonize, pythonize};
use serde::de::DeserializeOwned;

use super::errors;
use crate::{
    Channel, ChannelSolution, ChannelWire, Chip, ChipDevice, ChipMatch, ChipNet, InputError,
    Instance, KitChip, Objective, Problem, Rules, Tree, TypedInstance, Waveguides,
};

pub enum Typed {
    Waveguides(Waveguides),
    Channel(Channel),
    Tree(Tree),
    Chip(KitChip),
}

/// Evaluates `$body` with `$typed` bound to the instance under its own type.
macro_rules! with_typed {
    ($any:expr, |$typed:ident| $body:expr) => {
        match $any {
            Typed::Waveguides($typed) => $body,
            Typed::Channel($typed) => $body,
            Typed::Tree($typed) => $body,
            Typed::Chip($typed) => $body,
        }
    };
}
pub(super) use with_typed;

impl Typed {
    pub fn build(problem: &str, parts: &Bound<PyAny>) -> PyResult<Self> {
        match problem {
            "waveguide" => Values::build(parts).map(Self::Waveguides),
            "channel" => Values::build(parts).map(Self::Channel),
            "tree" => Values::build(parts).map(Self::Tree),
            "chip" => Values::build(parts).map(Self::Chip),
            _ => Err(PyValueError::new_err(format!("no problem {problem:?}"))),
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Waveguides(_) => "waveguide",
            Self::Channel(_) => "channel",
            Self::Tree(_) => "tree",
            Self::Chip(_) => "chip",
        }
    }

    pub fn instance(&self) -> &Instance {
        with_typed!(self, |typed| typed.as_instance())
    }
}

impl From<Instance> for Typed {
    fn from(instance: Instance) -> Self {
        let typed = match instance.problem() {
            Problem::Waveguide => instance.try_into().map(Self::Waveguides),
            Problem::Channel => instance.try_into().map(Self::Channel),
            Problem::Tree => instance.try_into().map(Self::Tree),
            Problem::Chip => instance.try_into().map(Self::Chip),
        };
        typed.expect("it is of that problem")
    }
}

type Object<'py> = PyResult<Bound<'py, PyAny>>;

/// What one problem's Python class passes and gets.
pub trait Values: TypedInstance<Solution: Send + Sync> + Sync {
    fn build(parts: &Bound<PyAny>) -> PyResult<Self>;
    fn parts<'py>(&self, py: Python<'py>) -> Object<'py>;
    fn solution_from(&self, values: &Bound<PyAny>) -> PyResult<Self::Solution>;
    fn solution_to<'py>(&self, py: Python<'py>, solution: Self::Solution) -> Object<'py>;
}

/// A constructor's argument, which is refused by its `name`.
fn argument<'py, T: FromPyObjectOwned<'py>>(name: &str, value: Bound<'py, PyAny>) -> PyResult<T> {
    let refused = |error: T::Error| errors::of_argument(value.py(), name, error.into());
    value.extract().map_err(refused)
}

/// Likewise for one that serde reads.
fn described<T: DeserializeOwned>(name: &str, value: Bound<PyAny>) -> PyResult<T> {
    depythonize(&value).map_err(|error| errors::of_argument(value.py(), name, error.into()))
}

fn pairs<T>(arrays: Vec<[T; 2]>) -> Vec<(T, T)> {
    arrays.into_iter().map(Into::into).collect()
}

impl Values for Waveguides {
    fn build(parts: &Bound<PyAny>) -> PyResult<Self> {
        let (width, height, nets, (propagation, crossing, bending)) = parts.extract()?;
        let (width, height) = (argument("width", width)?, argument("height", height)?);
        let nets: Vec<[[i32; 2]; 2]> = argument("nets", nets)?;
        let losses = [
            argument("propagation", propagation)?,
            argument("crossing", crossing)?,
            argument("bending", bending)?,
        ];
        let nets = nets.into_iter().map(|[from, to]| (from.into(), to.into()));
        Self::new(width, height, losses, nets).map_err(errors::of_input)
    }

    fn parts<'py>(&self, py: Python<'py>) -> Object<'py> {
        let nets: Vec<_> = self.nets().collect();
        (self.width(), self.height(), nets, self.losses()).into_bound_py_any(py)
    }

    fn solution_from(&self, values: &Bound<PyAny>) -> PyResult<Self::Solution> {
        let paths: Vec<Vec<[i32; 2]>> = values.extract()?;
        Ok(paths.into_iter().map(pairs).collect())
    }

    fn solution_to<'py>(&self, py: Python<'py>, paths: Self::Solution) -> Object<'py> {
        paths.into_bound_py_any(py)
    }
}

impl Values for Tree {
    fn build(parts: &Bound<PyAny>) -> PyResult<Self> {
        let (pins, existing) = parts.extract()?;
        let (pins, existing) = (argument("pins", pins)?, argument("existing", existing)?);
        Self::new(pairs(pins), pairs(existing)).map_err(errors::of_input)
    }

    fn parts<'py>(&self, py: Python<'py>) -> Object<'py> {
        let parts: (Vec<_>, Vec<_>) = (self.pins().collect(), self.existing().collect());
        parts.into_bound_py_any(py)
    }

    fn solution_from(&self, values: &Bound<PyAny>) -> PyResult<Self::Solution> {
        values.extract().map(pairs)
    }

    fn solution_to<'py>(&self, py: Python<'py>, added: Self::Solution) -> Object<'py> {
        added.into_bound_py_any(py)
    }
}

/// Whether it is horizontal, its row or column, and its two ends.
type PlainWire = (bool, i32, i32, i32);

impl Values for Channel {
    fn build(parts: &Bound<PyAny>) -> PyResult<Self> {
        let (top, bottom, levels): (_, _, Option<[_; 2]>) = parts.extract()?;
        let row = argument::<Vec<u32>>;
        let (top, bottom) = (row("top", top)?, row("bottom", bottom)?);
        let channel = match levels {
            None => Self::straight(&top, &bottom),
            Some([above, below]) => {
                let (above, below) = (row("top_levels", above)?, row("bottom_levels", below)?);
                Self::with_pockets(&top, &bottom, &above, &below)
            }
        };
        channel.map_err(errors::of_input)
    }

    fn parts<'py>(&self, py: Python<'py>) -> Object<'py> {
        let (above, below) = (self.top_levels(), self.bottom_levels());
        let names: Vec<_> = self.net_names().collect();
        (self.top(), self.bottom(), above, below, names).into_bound_py_any(py)
    }

    fn solution_from(&self, values: &Bound<PyAny>) -> PyResult<Self::Solution> {
        let (tracks, nets): (u32, Vec<Vec<PlainWire>>) = values.extract()?;
        let wire = |plain| match plain {
            (true, row, left, right) => ChannelWire::Horizontal { row, left, right },
            (false, column, low, high) => ChannelWire::Vertical { column, low, high },
        };
        let wires = map_each(nets, wire);
        Ok(ChannelSolution { tracks, wires })
    }

    fn solution_to<'py>(&self, py: Python<'py>, routing: Self::Solution) -> Object<'py> {
        let plain = |wire| match wire {
            ChannelWire::Horizontal { row, left, right } => (true, row, left, right),
            ChannelWire::Vertical { column, low, high } => (false, column, low, high),
        };
        (routing.tracks, map_each(routing.wires, plain)).into_bound_py_any(py)
    }
}

impl Values for KitChip {
    fn build(parts: &Bound<PyAny>) -> PyResult<Self> {
        let (die, devices, nets, named_rules, objective, matches): (
            _,
            _,
            _,
            BTreeMap<String, _>,
            _,
            _,
        ) = parts.extract()?;
        let die: [[f64; 2]; 2] = argument("die", die)?;
        let devices: Vec<ChipDevice> = described("devices", devices)?;
        let nets: Vec<ChipNet> = described("nets", nets)?;
        let matches: Vec<ChipMatch> = described("matches", matches)?;
        let mut rules = Rules::default();
        for (name, value) in named_rules {
            let refused = |cause| errors::of_input(InputError::whole_file(cause));
            rules.set(&name, argument(&name, value)?).map_err(refused)?;
        }
        let chip = Chip::new(die.map(Into::into), rules, devices, nets);
        let chip = chip.and_then(|chip| chip.with_matches(matches));
        Ok(chip
            .map_err(errors::of_input)?
            .with_objective(objective)
            .into())
    }

    fn parts<'py>(&self, py: Python<'py>) -> Object<'py> {
        let chip = Chip::from(self.clone());
        let devices = pythonize(py, &Vec::from_iter(chip.devices()))?;
        let nets = pythonize(py, &Vec::from_iter(chip.nets()))?;
        let objective = match chip.objective() {
            Objective::WorstPath => WORST_PATH,
            Objective::Total => TOTAL,
        };
        let matches = pythonize(py, &Vec::from_iter(chip.matches()))?;
        (
            chip.die(),
            devices,
            nets,
            chip.rules().named(),
            objective,
            matches,
        )
            .into_bound_py_any(py)
    }

    fn solution_from(&self, values: &Bound<PyAny>) -> PyResult<Self::Solution> {
        Ok(depythonize(values)?)
    }

    fn solution_to<'py>(&self, py: Python<'py>, routes: Self::Solution) -> Object<'py> {
        Ok(pythonize(py, &routes)?)
    }
}

/// Converts each item of each net.
fn map_each<A, B>(nets: Vec<Vec<A>>, convert: impl Fn(A) -> B) -> Vec<Vec<B>> {
    let of_net = |net: Vec<A>| net.into_iter().map(&convert).collect();
    nets.into_iter().map(of_net).collect()
}

const WORST_PATH: &str = "worst-path";
const TOTAL: &str = "total";

impl FromPyObject<'_, '_> for Objective {
    type Error = PyErr;

    fn extract(name: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match name.extract::<&str>() {
            Ok(WORST_PATH) => Ok(Self::WorstPath),
            Ok(TOTAL) => Ok(Self::Total),
            _ => Err(PyValueError::new_err(format!(
                "objective: found {}, expected '{WORST_PATH}' or '{TOTAL}'",
                name.repr()?
            ))),
        }
    }
}
