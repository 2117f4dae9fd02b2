//! Certificates as text: whole, damaged, forged and foreign.

use std::sync::Arc;

use fastrand::Rng;

use super::{admissible_prices, random_constraints};
use crate::waveguide::Instance;
use crate::waveguide::certificate::leaf::{Leaf, Region};
use crate::waveguide::certificate::prices::Scope;
use crate::waveguide::certificate::proof::{Node, Proof};
use crate::waveguide::certificate::{Certificate, Certified};
use crate::waveguide::pins::Pins;
use crate::waveguide::testing::{instance, tiny_instance};

/// Written in format version 1, which every later release must read.
const STORED: &str = include_str!("../../../../testdata/waveguide-12x12.cert");

pub(super) fn stored_instance() -> Instance {
    Instance::parse(include_str!("../../../../testdata/waveguide-12x12.in")).unwrap()
}

pub(super) fn verify(text: &str, instance: &Instance) -> Result<Certified, String> {
    Certificate::parse(text)
        .and_then(|certificate| certificate.verify(instance))
        .map_err(|refusal| refusal.to_string())
}

#[test]
fn a_stored_certificate_still_proves_its_bounds() {
    assert_eq!(
        verify(STORED, &stored_instance()),
        Ok(Certified {
            all: 351,
            uncrowded: Some(375),
            bars_shared_pins: false
        })
    );
}

#[test]
fn a_certificate_is_read_as_it_was_written() {
    for seed in 0..50 {
        let (instance, mut rng) = (tiny_instance(seed), Rng::with_seed(seed));
        let (pins, constraints) = (
            Pins::new(&instance),
            random_constraints(&mut rng, &instance),
        );
        let proof = |scope| {
            let region = Region {
                instance: &instance,
                pins: &pins,
                scope,
                constraints: &constraints,
            };
            let leaf = Leaf {
                searched: rng.bool().then_some(seed),
                surcharged: (scope == Scope::Congested).then_some(seed),
                ..Leaf::new(admissible_prices(&mut rng, region))
            };
            let branches = constraints
                .iter()
                .map(|constraint| Node::Branch(constraint.branch));
            Proof {
                scope,
                bound: seed,
                nodes: branches.chain([Node::Leaf(Arc::new(leaf))]).collect(),
            }
        };
        let scopes = [
            Scope::All,
            Scope::Uncrowded,
            Scope::Congested,
            Scope::Uncongested,
        ];
        let (count, version) = [(2, "certificate 2"), (4, "certificate 3")][seed as usize % 2];
        let certificate = Certificate::new(
            &instance,
            scopes.into_iter().take(count).map(proof).collect(),
        );
        let text = certificate.to_string();
        let has_forest = text.contains("\nrooted ");
        assert!(text.contains(if has_forest { "certificate 4" } else { version }));
        assert_eq!(Certificate::parse(&text), Ok(certificate));
    }
}

#[test]
fn a_certificate_for_another_instance_is_refused() {
    let mut other = stored_instance();
    other.losses.bending += 1;
    assert_eq!(
        verify(STORED, &other),
        Err("it was made for another instance".into())
    );
}

#[test]
fn a_certificate_cut_short_anywhere_is_refused() {
    let instance = stored_instance();
    for length in 0..STORED.trim_end().len() {
        assert!(verify(&STORED[..length], &instance).is_err(), "{length}");
    }
}

#[test]
fn each_forgery_is_refused_with_its_reason() {
    // Three nets cross a fourth, and nothing but crossings costs anything.
    let instance = instance(
        (7, 5),
        [0, 10, 0],
        &[[1, 2, 5, 2], [2, 1, 2, 3], [3, 1, 3, 3], [4, 1, 4, 3]],
    );
    let head = Certificate::new(&instance, Vec::new())
        .to_string()
        .replace("certificate 2", "certificate 1")
        .replace("end\n", "");
    let cells = format!("cells{}", " 0".repeat(35));
    let forged = |bound: &str, rest: &str| {
        format!(
            "{head}bound {bound}\n{}\nend\n",
            rest.replace("CELLS", &cells)
        )
    };
    let plain = "all 0 scale 1 share 10";
    assert_eq!(
        verify(&forged(plain, "CELLS"), &instance),
        Ok(Certified {
            all: 0,
            uncrowded: None,
            bars_shared_pins: false
        })
    );

    let pin_priced = format!("cells{} 1{}", " 0".repeat(15), " 0".repeat(19));
    let forgeries = [
        (
            "all 7 scale 1 share 10",
            "CELLS",
            "it claims a bound of 7, but its prices prove 0",
        ),
        ("all 0 scale 0 share 0", "CELLS", "the scale is 0"),
        (
            "all 0 scale 2000000000 share 0",
            "CELLS",
            "the scale is 2000000000",
        ),
        (
            "all 0 scale 1 share 11",
            "CELLS",
            "the crossing share is 11",
        ),
        (plain, "CELLS 0", "it prices 36 cells, but the grid has 35"),
        (
            plain,
            &cells.replacen('0', "1", 1),
            "the price of cell (0, 0) is 1",
        ),
        (
            plain,
            &cells.replacen('0', "-1", 1),
            "line 4: found '-1', expected a price",
        ),
        (
            "all 0 scale 1 share 0",
            &pin_priced,
            "the price of cell (1, 2) is 1",
        ),
        (
            plain,
            "CELLS\npair 0 1 + 11",
            "the weight of the group [0, 1] is 11",
        ),
        (
            plain,
            "CELLS\npair 1 1 + 1",
            "the group [1, 1] is no rising list",
        ),
        (
            plain,
            "CELLS\ntriangle 0 1 4 + + + 1",
            "the group [0, 1, 4] is no rising list",
        ),
        (
            "uncrowded 0 scale 1 share 10",
            "CELLS\npair 0 1 + 6\npair 0 1 + 6",
            "weight on nets 0 and 1 is 12",
        ),
        (
            plain,
            "CELLS\npair 0 1 + 7\npair 0 2 + 7\npair 1 2 + 7",
            "the set inequality fails for 3 nets",
        ),
        (plain, "CELLS\npair 0 1 + 1", "negative cycle"),
        (
            plain,
            "CELLS\ntoll 0 0 1 1",
            "not that of a net at another's pin",
        ),
        (
            plain,
            "CELLS\ntoll 9 9 1 1",
            "not that of a net at another's pin",
        ),
        (
            plain,
            "CELLS\ntoll 1 2 0 1",
            "not that of a net at another's pin",
        ),
        (
            plain,
            "CELLS\ntoll 1 2 1 21",
            "the toll of net 1 at (1, 2) is 21",
        ),
        (
            plain,
            "CELLS\ntoll 1 2 2 1\ntoll 1 2 1 1",
            "not in rising order",
        ),
        (
            "uncrowded 0 scale 1 share 10",
            "CELLS\ntoll 1 2 1 1",
            "takes no tolls",
        ),
        (
            plain,
            "CELLS\nbound all 0 scale 1 share 0",
            "at most one bound of each kind",
        ),
    ];
    for (bound, rest, reason) in forgeries {
        let refusal = verify(&forged(bound, rest), &instance).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
    let newer = STORED.replacen("certificate 1", "certificate 5", 1);
    assert!(
        verify(&newer, &stored_instance())
            .unwrap_err()
            .contains("format version")
    );
}
