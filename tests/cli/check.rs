//! `picopt check`

use crate::support::{Folder, ROUTING, merged_routing};

#[test]
fn a_legal_routing_gets_its_loss_and_only_a_verified_bound() {
    let folder = Folder::new();
    folder.write("out", ROUTING);
    let run = folder.run("check waveguide.in out").exits(0);
    let run = run.prints("legal: loss 36, lower bound 16");
    run.prints("steps 13, bends 1, crossings 2, uncrowded");
    let report = folder.run("check waveguide.in out --json").json();
    assert_eq!(report["status"], "feasible");
    assert_eq!(report["gap"], 20.0 / 36.0);
    assert!(report["uncrowded_lower_bound"].is_null());
}

#[test]
fn a_near_miss_is_illegal_but_is_told_its_score() {
    let folder = Folder::new();
    folder.write("out", merged_routing());
    let run = folder.run("check waveguide.in out").exits(1);
    let run = run.prints("out: line 2: net 0: (0, 1) to (4, 1) is a merged segment");
    run.prints("it would score loss 36");
    let report = folder.run("check waveguide.in out --json").exits(1).json();
    assert_eq!(report["status"], "illegal");
    assert!(report["objective"].is_null());
    assert_eq!(report["faults"][0]["line"], 2);
}

#[test]
fn a_tree_is_told_how_far_it_is_from_optimal() {
    let folder = Folder::new();
    folder.write("out", "262\n0 1\n2 6\n0 4\n");
    let run = folder.run("check tree.in out").exits(0);
    run.prints("cost 262, lower bound 156, gap 40.46 %");
}

#[test]
fn a_certificate_proves_what_the_solve_said_and_only_for_its_instance() {
    let folder = Folder::new();
    let solved = folder
        .run("waveguide.in out --certificate cert --report -")
        .json();
    let run = folder.run("check waveguide.in out --certificate cert --json");
    let checked = run.exits(0).json();
    assert_eq!(checked["lower_bound"], solved["certified_lower_bound"]);
    assert!(checked["lower_bound"].as_u64() > Some(16));

    folder.write(
        "other.in",
        folder.read("waveguide.in").replace("loss 10", "loss 9"),
    );
    folder.write("damaged", &folder.read("cert")[..20]);
    for (instance, certificate) in [("other.in", "cert"), ("waveguide.in", "damaged")] {
        let run = folder.run(&format!("check {instance} out --certificate {certificate}"));
        run.exits(1)
            .prints("lower bound 16")
            .prints("the certificate is refused");
    }
}

#[test]
fn a_missing_solution_is_bad_input_and_not_an_illegal_solution() {
    let run = Folder::new().run("check waveguide.in nothing");
    run.exits(2).says("can't read nothing");
}
