//! The textbook waveguide router to compare with: A* for one net at a time, then rip-up and
//! reroute until a whole pass gains nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fmt::Write;
use std::time::Instant;

struct Router {
    width: usize,
    height: usize,
    step: u64,
    crossing: u64,
    bend: u64,
    visits: Vec<u32>,
}

/// The solution file for a waveguide instance without comments. Every net is routed once, and
/// further passes start until `deadline`.
pub fn route(instance: &str, deadline: Instant) -> Option<String> {
    let numbers: Vec<usize> = instance
        .split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect();
    let (&[width, height, step, crossing, bend, count], nets) = numbers.split_first_chunk()?;
    let nets = nets
        .as_chunks()
        .0
        .iter()
        .map(|&[id, x, y, to_x, to_y]| (id, y * width + x, to_y * width + to_x));
    let nets: Vec<_> = nets
        .filter(|&(_, source, target)| source.max(target) < width * height)
        .collect();
    if nets.len() != count {
        return None;
    }
    let [step, crossing, bend] = [step, crossing, bend].map(|loss| loss as u64);
    let mut router = Router {
        width,
        height,
        step,
        crossing,
        bend,
        visits: vec![0; width * height],
    };
    for &(_, source, target) in &nets {
        router.visits[source] += 1;
        router.visits[target] += 1;
    }

    let mut paths = vec![Vec::new(); count];
    let mut gained = true;
    while std::mem::take(&mut gained) {
        for (path, &(_, source, target)) in paths.iter_mut().zip(&nets) {
            if !path.is_empty() && Instant::now() >= deadline {
                break;
            }
            path.iter().for_each(|&cell| router.visits[cell] -= 1);
            let new = router.search(source, target);
            if path.is_empty() || router.cost(&new) < router.cost(path) {
                (*path, gained) = (new, true);
            }
            path.iter().for_each(|&cell| router.visits[cell] += 1);
        }
    }

    let mut text = String::new();
    for (path, (id, ..)) in paths.iter().zip(nets) {
        writeln!(text, "{id} {}", path.len() - 1).ok()?;
        for step in path.windows(2) {
            let [from, to] = [step[0], step[1]];
            writeln!(
                text,
                "{} {} {} {}",
                from % width,
                from / width,
                to % width,
                to / width
            )
            .ok()?;
        }
    }
    Some(text)
}

impl Router {
    fn entry(&self, cell: usize) -> u64 {
        self.step
            + if self.visits[cell] > 0 {
                self.crossing
            } else {
                0
            }
    }

    fn cost(&self, path: &[usize]) -> u64 {
        let bends = path
            .windows(3)
            .filter(|cells| cells[0] + cells[2] != 2 * cells[1])
            .count();
        path[1..].iter().map(|&cell| self.entry(cell)).sum::<u64>() + self.bend * bends as u64
    }

    /// A state is twice a cell, plus 1 if it was entered vertically.
    fn search(&self, source: usize, target: usize) -> Vec<usize> {
        let width = self.width;
        let rest = |cell: usize| {
            self.step
                * ((cell % width).abs_diff(target % width)
                    + (cell / width).abs_diff(target / width)) as u64
        };
        let mut best = vec![(u64::MAX, 0); 2 * self.visits.len()];
        let mut queue = BinaryHeap::new();
        for state in [2 * source, 2 * source + 1] {
            best[state] = (0, state);
            queue.push(Reverse((rest(source), state)));
        }
        while let Some(Reverse((estimate, state))) = queue.pop() {
            let (cell, cost) = (state / 2, best[state].0);
            if cell == target {
                let previous =
                    |&state: &usize| Some(best[state].1).filter(|&previous| previous != state);
                let mut path: Vec<usize> = std::iter::successors(Some(state), previous)
                    .map(|state| state / 2)
                    .collect();
                path.reverse();
                return path;
            } else if estimate > cost + rest(cell) {
                continue;
            }
            let (x, y) = (cell % width, cell / width);
            let steps = [
                (x > 0, -1, 0),
                (x + 1 < width, 1, 0),
                (y > 0, -(width as isize), 1),
                (y + 1 < self.height, width as isize, 1),
            ];
            for (_, offset, axis) in steps.into_iter().filter(|step| step.0) {
                let next = cell.wrapping_add_signed(offset);
                let cost = cost + self.entry(next) + if axis == state % 2 { 0 } else { self.bend };
                if cost < best[2 * next + axis].0 {
                    best[2 * next + axis] = (cost, state);
                    queue.push(Reverse((cost + rest(next), 2 * next + axis)));
                }
            }
        }
        unreachable!("every cell of a grid can be reached")
    }
}
