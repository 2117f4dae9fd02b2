use super::*;
use crate::chip::instance::Instance;
use crate::chip::loss::LossGraph;

#[test]
fn every_layout_is_valid_and_has_the_nets_asked_for() {
    let wide = Rules {
        radius: 20.0,
        gap: 3.0,
        width: 1.0,
        ..Rules::default()
    };
    for layout in [
        ChipLayout::Scatter,
        ChipLayout::Loops,
        ChipLayout::Shuffle,
        ChipLayout::Mesh,
        ChipLayout::FanOut,
        ChipLayout::UTurn,
        ChipLayout::Slot,
        ChipLayout::Permutation,
        ChipLayout::PhasedArray,
        ChipLayout::MatchedShuffle,
    ] {
        for (seed, nets) in [0, 1, 2, 7, 30, 200].into_iter().enumerate() {
            let plan = Plan {
                layout,
                nets,
                rules: [Rules::default(), wide][seed % 2],
            };
            let text = generate(plan, seed as u64);
            let (chip, warnings) = Instance::parse(&text).unwrap();
            assert_eq!(
                (chip.nets.len(), chip.rules, warnings.len()),
                (nets, plan.rules, 0)
            );
            assert_eq!(
                LossGraph::of(&chip).is_total(),
                layout == ChipLayout::Loops && nets > 0
            );
            assert_eq!(text, generate(plan, seed as u64));
            assert_ne!(text, generate(plan, 99));
        }
    }
}

#[test]
fn the_crossing_grows_with_the_gap() {
    for (gap, crossing) in [
        (0.7, 8.0),
        (5.0, 8.0),
        (5.2, 9.0),
        (10.0, 15.0),
        (100.0, 143.0),
    ] {
        let plan = Plan {
            layout: ChipLayout::Shuffle,
            nets: 8,
            rules: Rules {
                gap,
                ..Rules::default()
            },
        };
        let (chip, warnings) = Instance::parse(&generate(plan, 6)).unwrap();
        assert_eq!((chip.rules.crossing, warnings.len()), (crossing, 0));
    }
}
