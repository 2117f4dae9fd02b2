//! A small convex quadratic program with a banded Hessian, solved by a dual active-set method.

/// A variable is coupled only with those less than this far away: the nine of three corners.
const BAND: usize = 9;

/// A constraint: the sum of its terms is at least `bound`, or equal to it.
pub(super) struct Row {
    pub terms: std::ops::Range<usize>,
    pub bound: f64,
    pub is_equality: bool,
    /// How far it yields, as a share of what the Hessian alone would let it. Rows that contradict or
    /// repeat each other thus need no case of their own.
    pub give: f64,
    /// Whether it is likely to bind. That only saves time.
    pub is_likely: bool,
}

/// Minimizes `gradient · x + x · hessian · x / 2` under the rows.
pub(super) struct Program {
    /// The lower band: entry `[i][k]` is that of row `i` and column `i - k`.
    hessian: Vec<[f64; BAND]>,
    pub gradient: Vec<f64>,
    pub terms: Vec<(usize, f64)>,
    pub rows: Vec<Row>,
}

pub(super) struct Solution {
    pub values: Vec<f64>,
    /// The rows that hold with equality, each with its multiplier.
    pub forces: Vec<(usize, f64)>,
}

/// A row of the active set.
struct Active {
    row: usize,
    force: f64,
    /// Its shortfall at the minimum that no row constrains.
    shortfall: f64,
    /// Its row of the Cholesky factor of the Schur complement.
    factor: Vec<f64>,
}

impl Program {
    pub fn new(variables: usize) -> Self {
        Self {
            hessian: vec![[0.0; BAND]; variables],
            gradient: vec![0.0; variables],
            terms: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// Adds `stiffness / 2` times the square of a sum of terms, whose variables are neighbours.
    pub fn add_spring(&mut self, terms: &[(usize, f64)], stiffness: f64) {
        for &(i, a) in terms {
            for &(j, b) in terms.iter().filter(|&&(j, _)| j <= i) {
                self.hessian[i][i - j] += stiffness * a * b;
            }
        }
    }

    /// None if rounding keeps it from meeting the rows to within `tolerance`.
    pub fn solve(mut self, tolerance: f64) -> Option<Solution> {
        self.factor_hessian();
        let free = self.minimum(&[]);
        let is_first = |row: &Row| row.is_equality || row.is_likely;
        let mut is_active: Vec<_> = self.rows.iter().map(is_first).collect();
        let mut active = Vec::new();
        for row in (0..self.rows.len()).filter(|&row| is_active[row]) {
            self.activate(row, &free, &mut active);
        }
        for _ in 0..10 + 4 * free.len() {
            while let Some(released) = self.balance(&mut active) {
                is_active[released] = false;
            }
            let values = self.minimum(&active);
            let mut worst = (None, tolerance);
            for row in (0..self.rows.len()).filter(|&row| !is_active[row]) {
                let shortfall = self.shortfall(row, &values);
                if shortfall > worst.1 {
                    worst = (Some(row), shortfall);
                }
            }
            let Some(row) = worst.0 else {
                let forces = active.iter().map(|held| (held.row, held.force)).collect();
                let is_sound = values.iter().all(|value| value.is_finite());
                return is_sound.then_some(Solution { values, forces });
            };
            self.activate(row, &free, &mut active);
            is_active[row] = true;
        }
        None
    }

    /// The minimum under the forces of the `active` rows.
    fn minimum(&self, active: &[Active]) -> Vec<f64> {
        let mut load: Vec<_> = self.gradient.iter().map(|slope| -slope).collect();
        for held in active {
            self.push(held.row, held.force, &mut load);
        }
        self.respond(load)
    }

    fn push(&self, row: usize, force: f64, load: &mut [f64]) {
        for &(index, factor) in &self.terms[self.rows[row].terms.clone()] {
            load[index] += force * factor;
        }
    }

    fn sum(&self, row: usize, values: &[f64]) -> f64 {
        let terms = self.terms[self.rows[row].terms.clone()].iter();
        terms.map(|&(index, factor)| factor * values[index]).sum()
    }

    fn shortfall(&self, row: usize, values: &[f64]) -> f64 {
        self.rows[row].bound - self.sum(row, values)
    }

    fn activate(&self, row: usize, free: &[f64], active: &mut Vec<Active>) {
        let mut load = vec![0.0; free.len()];
        self.push(row, 1.0, &mut load);
        let response = self.respond(load);
        let mut factor = Vec::with_capacity(active.len() + 1);
        for (place, held) in active.iter().enumerate() {
            let rest = self.sum(held.row, &response) - dot(&factor, &held.factor[..place]);
            factor.push(rest / held.factor[place]);
        }
        let own = self.sum(row, &response);
        let rest = (own - dot(&factor, &factor)).max(0.0);
        factor.push((rest + own * self.rows[row].give).sqrt());
        active.push(Active {
            row,
            force: 0.0,
            shortfall: self.shortfall(row, free),
            factor,
        });
    }

    /// Moves the forces towards those that meet the active rows. If one would have to pull, it stops
    /// there, and releases and returns that row.
    fn balance(&self, active: &mut Vec<Active>) -> Option<usize> {
        let mut aims: Vec<f64> = Vec::with_capacity(active.len());
        for (place, held) in active.iter().enumerate() {
            let rest = held.shortfall - dot(&held.factor[..place], &aims);
            aims.push(rest / held.factor[place]);
        }
        for (place, held) in active.iter().enumerate().rev() {
            aims[place] /= held.factor[place];
            let aim = aims[place];
            for (earlier, factor) in aims[..place].iter_mut().zip(&held.factor) {
                *earlier -= aim * factor;
            }
        }
        let pulls = (active.iter().zip(&aims).enumerate())
            .filter(|(_, (held, aim))| **aim < 0.0 && !self.rows[held.row].is_equality)
            .map(|(place, (held, aim))| (place, held.force / (held.force - aim)));
        let by_urgency = |a: &(usize, f64), b: &(usize, f64)| {
            a.1.total_cmp(&b.1).then(aims[a.0].total_cmp(&aims[b.0]))
        };
        let first = pulls.min_by(by_urgency);
        let share = first.map_or(1.0, |(_, share)| share);
        for (held, aim) in active.iter_mut().zip(aims) {
            held.force += share * (aim - held.force);
        }
        let (place, _) = first?;
        Some(release(active, place))
    }

    /// Cholesky's method, in place. The diagonal gets the reciprocals.
    fn factor_hessian(&mut self) {
        let band = &mut self.hessian;
        for i in 0..band.len() {
            for k in (0..BAND.min(i + 1)).rev() {
                let known = (k + 1..BAND.min(i + 1)).map(|m| band[i][m] * band[i - k][m - k]);
                let rest = band[i][k] - known.sum::<f64>();
                band[i][k] = match k {
                    0 => rest.sqrt().recip(),
                    _ => rest * band[i - k][0],
                };
            }
        }
    }

    /// Divides `load` by the factored Hessian.
    fn respond(&self, mut load: Vec<f64>) -> Vec<f64> {
        let first = load
            .iter()
            .position(|&value| value != 0.0)
            .unwrap_or(load.len());
        let mut recent = [0.0; BAND];
        for (value, row) in load.iter_mut().zip(&self.hessian).skip(first) {
            let known: f64 = (1..BAND).rev().map(|k| row[k] * recent[k]).sum();
            *value = (*value - known) * row[0];
            recent[0] = *value;
            recent = std::array::from_fn(|k| recent[k.saturating_sub(1)]);
        }
        let mut owed = [0.0; BAND];
        for (value, row) in load.iter_mut().zip(&self.hessian).rev() {
            *value = (*value - owed[0]) * row[0];
            owed = std::array::from_fn(|k| match k + 1 {
                BAND => 0.0,
                next => owed[next] + row[next] * *value,
            });
        }
        load
    }
}

/// Four sums at once, which the compiler may not make of one.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|k| sums[k] + a[k] * b[k]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[1]) + (sums[2] + sums[3]) + rest
}

/// Takes a row out of the active set and returns it. Givens rotations keep the factor triangular.
fn release(active: &mut Vec<Active>, place: usize) -> usize {
    let released = active.remove(place).row;
    let mut rotations: Vec<[f64; 2]> = Vec::new();
    for held in &mut active[place..] {
        let mut spill = held.factor.remove(place);
        for (entry, &[cosine, sine]) in held.factor[place..].iter_mut().zip(&rotations) {
            (*entry, spill) = (
                cosine * *entry + sine * spill,
                cosine * spill - sine * *entry,
            );
        }
        let diagonal = &mut held.factor[place + rotations.len()];
        let length = (*diagonal * *diagonal + spill * spill).sqrt();
        rotations.push([*diagonal / length, spill / length]);
        *diagonal = length;
    }
    released
}
