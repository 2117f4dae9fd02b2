//! `picopt plot` and `--plot`

use roxmltree::Document;

use crate::support::{Folder, ROUTING, SAMPLES, detoured_routing, merged_routing};

/// The values of `attribute` in the groups of one class. The picture must be well-formed.
fn attributes(svg: &str, class: &str, attribute: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    assert!(
        document
            .root_element()
            .has_tag_name(("http://www.w3.org/2000/svg", "svg"))
    );
    let groups = document
        .descendants()
        .filter(|node| node.attribute("class") == Some(class));
    groups
        .filter_map(|group| Some(group.attribute(attribute)?.to_owned()))
        .collect()
}

fn total_cost(svg: &str) -> f64 {
    let costs = attributes(svg, "net", "data-cost");
    costs.iter().map(|cost| cost.parse::<f64>().unwrap()).sum()
}

#[test]
fn every_sample_is_drawn_alone_and_solved() {
    let folder = Folder::new();
    for sample in SAMPLES {
        let file = sample.file;
        folder
            .run(&format!("{file} out --plot solved.svg"))
            .exits(0);
        let solved = folder.run(&format!("plot {file} out -o -")).exits(0).stdout;
        assert_eq!(solved, folder.read("solved.svg"));
        assert!(total_cost(&solved) > 0.0, "{file}");
        let alone = folder.run(&format!("plot {file} -o -")).exits(0).stdout;
        assert_eq!(total_cost(&alone), 0.0, "{file}");
    }
}

#[test]
fn the_nets_shares_add_up_to_the_loss() {
    let folder = Folder::new();
    folder.write("out", ROUTING);
    let svg = folder.run("plot waveguide.in out -o -").stdout;
    assert_eq!(attributes(&svg, "net", "data-cost"), ["9", "8", "19"]);
}

#[test]
fn two_solutions_are_drawn_side_by_side_under_their_names() {
    let folder = Folder::new();
    folder.write("mine", detoured_routing());
    folder.write("a<b", ROUTING);
    let run = folder.run("plot waveguide.in mine a<b -o -").exits(0);
    let svg = run.prints(">mine<").prints(">a&lt;b<").stdout;
    assert_eq!(total_cost(&svg), 44.0 + 36.0);
    let places = attributes(&svg, "panel", "transform");
    assert!(places.len() == 2 && places[0] != places[1], "{places:?}");
}

#[test]
fn a_fault_is_marked_where_it_is() {
    let folder = Folder::new();
    folder.write("out", merged_routing());
    let run = folder.run("plot waveguide.in out -o -").exits(0);
    let svg = run
        .prints("illegal, 1 fault")
        .prints("is a merged segment")
        .stdout;
    // Cell (0, 1) of a 5×5 grid with cells of 80 pixels.
    assert_eq!(
        attributes(&svg, "fault", "transform"),
        ["translate(40 280)"]
    );
}

#[test]
fn a_dense_routing_is_a_heat_map() {
    let folder = Folder::new();
    folder
        .run("generate waveguide --width 40 --nets 400 -o in")
        .exits(0);
    let run = folder.run("in out --time-limit 0 --plot -").exits(0);
    let svg = run.prints("visits in a cell").stdout;
    assert!((total_cost(&svg) - folder.objective("in", "out") as f64).abs() < 2.0);
}
