//! The heat map, driven in a real browser.

use serde_json::json;

use super::course::{ANSWER, course_of_two, run_scripts};
use crate::chromium::Page;
use crate::support::detoured_routing;

#[test]
fn the_heat_map_sorts_opens_any_cell_and_keeps_names_as_text() {
    let folder = course_of_two();
    let markup = "<img src=x onerror=alert(1)>";
    folder.write(
        &format!("class/{markup}/run.sh"),
        "echo '</template><b>'; exit 1",
    );
    folder.write("class/ada/one.in", detoured_routing());
    folder.write("class/ada/two.in", folder.read("tree.out"));
    folder.write("class/ada/run.sh", r#"cp "${1##*/}" "$2""#);
    folder.write("class/ben/run.sh", ANSWER);
    run_scripts(&folder, "--html page.html");
    let mut page = Page::open(&folder.path("page.html"), &folder.path("profile"));
    page.wait_for("[data-shown='0-0']");
    assert_eq!(page.texts("#faults pre"), json!(["</template><b>"]));
    assert_eq!(page.texts("img, b"), json!([]));

    let ids = "#marks td:first-child";
    assert_eq!(
        page.texts("#marks th"),
        json!(["id", "score", "one", "two"])
    );
    assert_eq!(
        page.texts("#marks td:nth-child(2)"),
        json!(["0.00", "80.68", "37.50"])
    );
    for (column, order) in [(2, ["ada", "ben", markup]), (3, ["ben", "ada", markup])] {
        for _descending in 0..2 {
            page.click(&format!("#marks th:nth-child({column})"));
        }
        assert_eq!(page.texts(ids), json!(order));
    }
    let colours = "new Set([...document.querySelectorAll('#marks td:nth-child(3)')]
        .map(cell => getComputedStyle(cell).backgroundColor)).size";
    assert_eq!(page.evaluate(colours), 3);

    page.click("[data-row='1-0']");
    page.wait_for("[data-shown='1-0']");
    assert_eq!(
        page.texts("figcaption"),
        json!(["ada, one: legal", "Reference for one"])
    );
    let loss = |pane| {
        format!(
            "[...document.querySelectorAll('{pane} .net[data-cost]')]
            .reduce((sum, net) => sum + Number(net.dataset.cost), 0)"
        )
    };
    assert_eq!(page.evaluate(&loss("#chosen")), 44);
    assert_eq!(page.evaluate(&loss("#reference")), 27);

    page.click("[data-row='1-1']");
    page.wait_for("[data-shown='1-1']");
    assert_eq!(page.evaluate(&loss("#reference")), 156);
    assert_eq!(
        page.evaluate("performance.getEntriesByType('resource').length"),
        0
    );
}
