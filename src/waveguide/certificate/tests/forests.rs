//! Forests: their lemma, and their lines in a certificate.

use fastrand::Rng;

use super::files::verify;
use super::{random_links, random_roots};
use crate::waveguide::Instance;
use crate::waveguide::certificate::Certificate;
use crate::waveguide::certificate::forest::Rooting;
use crate::waveguide::testing::instance;

#[test]
fn the_tolls_of_any_set_add_up_to_at_most_its_trees() {
    let mut tight = 0;
    for seed in 0..300 {
        let (mut rng, net_count) = (Rng::with_seed(seed), 1 + seed as usize % 9);
        let links = random_links(&mut rng, net_count);
        let mut rooting = Rooting::new(&links, net_count);
        for _ in 0..3 {
            let tolls = rooting.tolls(&random_roots(&mut rng, net_count));
            for set in 1..1_u32 << net_count {
                let is_in = |net: &usize| set >> net & 1 == 1;
                let joined = |link: &Vec<usize>| {
                    link.iter()
                        .filter(|net| is_in(net))
                        .count()
                        .saturating_sub(1)
                };
                let trees =
                    set.count_ones() as i16 - links.iter().map(joined).sum::<usize>() as i16;
                let paid: i16 = (0..net_count).filter(is_in).map(|net| tolls[net]).sum();
                assert!(trees >= 1 && paid <= trees, "seed {seed}, set {set:b}");
                tight += usize::from(paid == trees);
            }
        }
    }
    assert!(tight > 10_000, "{tight}");
}

#[test]
fn the_net_between_two_roots_is_refunded() {
    let links = [vec![0, 1], vec![1, 2], vec![2, 3, 4], vec![6, 7]];
    let mut rooting = Rooting::new(&links, 8);
    assert_eq!(rooting.tolls(&[]), [1, 0, 0, 0, 0, 1, 1, 0]);
    assert_eq!(rooting.tolls(&[2, 0, 7]), [1, -1, 1, 0, 0, 1, 0, 1]);
    assert_eq!(rooting.tolls(&[4, 3]), [0, 0, 0, 0, 1, 1, 1, 0]);
}

/// Two nets that cross, and a third that has just one pin.
fn crossing() -> Instance {
    instance(
        (3, 3),
        [1, 10, 3],
        &[[0, 1, 2, 1], [1, 0, 1, 2], [0, 0, 0, 0]],
    )
}

/// Version 4, which every later release must read. The crossing weighs 10 and the centre costs 4 too.
fn certificate() -> String {
    let leaf = "leaf scale 1 share 6\npairs 0 1 10\nforest 4\nlink 0 1\nrooted 4 4 0\n";
    let head = Certificate::new(&crossing(), Vec::new())
        .to_string()
        .replace("certificate 2", "certificate 4");
    head.replace("end\n", &format!("bound uncrowded 14\n{leaf}end\n"))
}

#[test]
fn a_forest_pays_for_a_crossing_and_a_cell_at_once() {
    let text = certificate();
    assert_eq!(verify(&text, &crossing()).unwrap().uncrowded, Some(14));
    assert_eq!(Certificate::parse(&text).unwrap().to_string(), text);
}

#[test]
fn each_forged_forest_is_refused_with_its_reason() {
    let five_prices = "rooted 4 0\n".repeat(4) + "rooted";
    for (from, to, reason) in [
        ("uncrowded 14", "uncrowded 15", "its prices prove 14"),
        ("certificate 4", "certificate 3", "'sides', 'from', 'pair',"),
        (
            "uncrowded",
            "all",
            "only the bound for uncrowded routings takes a forest",
        ),
        ("forest 4", "forest 5", "the forest's share is 5"),
        (
            "forest 4",
            "forest 4\nfrom 4 1",
            "the price of cell (1, 1) is 1",
        ),
        ("0 1 10", "0 1 -11", "the weight of the group [0, 1] is 11"),
        (
            "0 1 10",
            "0 1 10 1 -1",
            "the total weight on nets 0 and 1 is 11",
        ),
        ("0 1 10", "0 1", "a signed weight"),
        (
            "link 0 1",
            "link 0 2",
            "the total weight on nets 0 and 1 is 10",
        ),
        ("link 0 1", "link 0 1\nlink 0 1", "closes a cycle"),
        ("link 0 1", "link 1 2\nlink 0 1 2", "closes a cycle"),
        ("link 0 1", "link 0 1\nlink 0 2\nlink 1 2", "closes a cycle"),
        ("link 0 1", "link", "no rising list"),
        ("link 0 1", "link 1 0", "no rising list"),
        ("link 0 1", "link 0 3", "no rising list"),
        ("rooted 4 4 0", "rooted 9 4 0", "which the grid lacks"),
        ("rooted 4 4 0", "rooted 4 4 3", "no list of nets"),
        (
            "rooted 4 4 0",
            "rooted 4 4 0\nrooted 4 1 1",
            "exceed the forest's share",
        ),
        (
            "rooted 4 4 0",
            "rooted 4 4 0\nrooted 2 0\nrooted 4 4",
            "not in rising order",
        ),
        ("rooted", &five_prices, "more than 4 rooted prices"),
    ] {
        let refusal = verify(&certificate().replace(from, to), &crossing()).unwrap_err();
        assert!(refusal.contains(reason), "{to}: {refusal}");
    }
}
