use fastrand::Rng;

use crate::chip::check::longest_near_run;
use crate::chip::generate::ChipLayout;
use crate::chip::solver::testing::{generated, rough_routing};
use crate::chip::{Curve, Rules};

#[test]
fn the_longest_near_run_is_what_sampling_finds() {
    const STEP: f64 = 0.05;
    let mut rng = Rng::with_seed(1);
    for seed in 0..6 {
        let chip = generated(ChipLayout::Shuffle, 6, Rules::default(), seed);
        let (routing, separation) = (rough_routing(&chip, seed), 2.0 + 10.0 * rng.f64());
        let curves = |net: usize| Curve::chain(chip.nets[net].source.pose, routing.route(net));
        let mut longest = 0.0_f64;
        for (net, other) in (0..36)
            .map(|pair| (pair / 6, pair % 6))
            .filter(|(a, b)| a != b)
        {
            let (theirs, mut run): (Vec<_>, _) = (curves(other).collect(), 0.0);
            for curve in curves(net) {
                let count = (curve.length() / STEP).ceil();
                let step = curve.length() / count;
                for sample in 0..count as usize {
                    let point = curve.pose_at((sample as f64 + 0.5) * step).at;
                    let is_near = |curve: &Curve| curve.distance_to(point) < separation - 0.002;
                    run = if theirs.iter().any(is_near) {
                        run + step
                    } else {
                        0.0
                    };
                    longest = longest.max(run);
                }
            }
        }
        let mut chip = chip;
        chip.rules.separation = Some(separation);
        let found = longest_near_run(&chip, &routing).unwrap();
        assert!(
            (found.length - longest).abs() < 2.0 * STEP,
            "seed {seed}: {found:?}, not {longest}"
        );
    }
}
