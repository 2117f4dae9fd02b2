//! A minimization model, built in good_lp within a limit on its size.

use std::fmt::Arguments;
use std::ops::RangeInclusive;

use good_lp::{Constraint, Expression, ProblemVariables, SolverModel, Variable, variable};

use super::Failure;
use super::bridge::Highs;
use crate::run::ModelFormat;

/// A variable. Variables are numbered from 0 in the order they were added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Var(usize);

impl Var {
    /// This variable's place in a start or a solution.
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sense {
    AtMost,
    Equal,
    AtLeast,
}

/// The model would have more nonzeros than are allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooLarge;

#[derive(Default)]
struct Names {
    columns: Vec<String>,
    rows: Vec<String>,
}

pub(crate) struct Model {
    problem: ProblemVariables,
    variables: Vec<Variable>,
    objective: Expression,
    constant: f64,
    rows: Vec<Constraint>,
    nonzeros_left: usize,
    names: Option<Names>,
}

impl Model {
    /// A model to solve. It drops the names it is given, which saves their memory.
    pub fn new(max_nonzeros: usize) -> Self {
        Self {
            problem: ProblemVariables::new(),
            variables: Vec::new(),
            objective: Expression::default(),
            constant: 0.0,
            rows: Vec::new(),
            nonzeros_left: max_nonzeros,
            names: None,
        }
    }

    /// A model to export, which keeps its names.
    pub fn named(max_nonzeros: usize) -> Self {
        Self {
            names: Some(Names::default()),
            ..Self::new(max_nonzeros)
        }
    }

    pub fn binary(&mut self, name: Arguments, cost: f64) -> Var {
        self.add(name, variable().binary(), cost)
    }

    pub fn continuous(&mut self, name: Arguments, range: RangeInclusive<f64>, cost: f64) -> Var {
        self.add(name, variable().bounds(range), cost)
    }

    fn add(&mut self, name: Arguments, definition: good_lp::VariableDefinition, cost: f64) -> Var {
        let variable = self.problem.add(definition);
        if cost != 0.0 {
            self.objective.add_mul(cost, variable);
        }
        if let Some(names) = &mut self.names {
            names.columns.push(name.to_string());
        }
        self.variables.push(variable);
        Var(self.variables.len() - 1)
    }

    /// Adds a constant to the objective.
    pub fn add_constant(&mut self, constant: f64) {
        self.constant += constant;
    }

    /// Adds a row. The coefficients of a repeated variable add up.
    pub fn row(
        &mut self,
        name: Arguments,
        terms: impl IntoIterator<Item = (Var, f64)>,
        sense: Sense,
        bound: f64,
    ) -> Result<(), TooLarge> {
        let mut sum = Expression::default();
        for (var, coefficient) in terms {
            self.nonzeros_left = self.nonzeros_left.checked_sub(1).ok_or(TooLarge)?;
            sum.add_mul(coefficient, self.variables[var.0]);
        }
        self.rows.push(match sense {
            Sense::AtMost => sum.leq(bound),
            Sense::Equal => sum.eq(bound),
            Sense::AtLeast => sum.geq(bound),
        });
        if let Some(names) = &mut self.names {
            names.rows.push(name.to_string());
        }
        Ok(())
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// The model as the text of a file.
    pub fn export(self, format: ModelFormat) -> Result<String, Failure> {
        let failure = |error: std::io::Error| Failure(error.to_string());
        // HiGHS writes only to a path, and takes the format from its ending.
        let folder = tempfile::tempdir().map_err(failure)?;
        let path = folder.path().join(match format {
            ModelFormat::Lp => "model.lp",
            ModelFormat::Mps => "model.mps",
        });
        self.load()?.write(&path)?;
        std::fs::read_to_string(path).map_err(failure)
    }

    /// Hands the model to HiGHS, with the constant and the names that good_lp would drop.
    pub(super) fn load(self) -> Result<Highs, Failure> {
        let problem = self.problem.minimise(self.objective).using(good_lp::highs);
        let inner = problem.with_all(self.rows).try_into_inner();
        let mut highs = Highs::new(inner.map_err(|error| Failure(error.to_string()))?)?;
        highs.set_constant(self.constant)?;
        if let Some(names) = &self.names {
            highs.set_names(&names.columns, &names.rows)?;
        }
        Ok(highs)
    }
}
