//! The objective as a smooth function of the nets' losses, and each net's share in it.

use crate::chip::{Instance, Objective};

/// The chains of nets and devices whose worst is minimized. There are none if the total is.
pub(super) struct Paths {
    /// Each net with its source and target device, after all that feed it.
    links: Vec<[usize; 3]>,
    device_losses: Vec<f64>,
}

impl Paths {
    pub fn of(chip: &Instance) -> Self {
        let order = chip
            .nets_in_order()
            .filter(|_| chip.objective == Objective::WorstPath);
        let link = |net: usize| {
            [
                net,
                chip.nets[net].source.device,
                chip.nets[net].target.device,
            ]
        };
        Self {
            links: order.into_iter().flatten().map(link).collect(),
            device_losses: chip.devices.iter().map(|device| device.loss).collect(),
        }
    }

    pub fn is_total(&self) -> bool {
        self.links.is_empty()
    }

    /// The objective. With a `softness` above 0, paths within about that many dB of the worst add
    /// to it too, so that a search sees a gain on one of several equally bad paths.
    pub fn objective(&self, losses: &[f64], softness: f64) -> f64 {
        if self.is_total() {
            return losses.iter().sum();
        }
        self.sweep(self.links.iter().copied(), losses, softness).1
    }

    /// How much of each net's loss counts in the objective of this `softness`, from 0 to 1.
    pub fn shares(&self, losses: &[f64], softness: f64) -> Vec<f64> {
        let mut shares = vec![1.0; losses.len()];
        let (before, worst) = self.sweep(self.links.iter().copied(), losses, softness);
        let backwards = self
            .links
            .iter()
            .rev()
            .map(|&[net, from, to]| [net, to, from]);
        let (after, _) = self.sweep(backwards, losses, softness);
        for &[net, from, to] in &self.links {
            shares[net] = ((before[from] + losses[net] + after[to] - worst) / softness)
                .exp()
                .min(1.0);
        }
        shares
    }

    /// The loss up to and with each device, and that of whole paths.
    fn sweep(
        &self,
        links: impl Iterator<Item = [usize; 3]>,
        losses: &[f64],
        softness: f64,
    ) -> (Vec<f64>, f64) {
        let mut behind = self.device_losses.clone();
        // Whether each device is fed, and whether it feeds.
        let mut roles = vec![(false, false); behind.len()];
        for [net, from, to] in links {
            let loss = behind[from] + losses[net] + self.device_losses[to];
            behind[to] = if roles[to].0 {
                soft_max(behind[to], loss, softness)
            } else {
                loss
            };
            (roles[to].0, roles[from].1) = (true, true);
        }
        let ends = behind
            .iter()
            .zip(roles)
            .filter(|(_, role)| *role == (true, false));
        let worst = ends
            .map(|(&loss, _)| loss)
            .reduce(|a, b| soft_max(a, b, softness));
        (behind, worst.unwrap_or(0.0))
    }
}

fn soft_max(a: f64, b: f64, softness: f64) -> f64 {
    let apart = (a - b).abs();
    if apart >= 16.0 * softness {
        return a.max(b);
    }
    a.max(b) + softness * (-apart / softness).exp().ln_1p()
}
