"use strict";

const element = (id) => document.getElementById(id);
const comparison = element("comparison");

/** Draws the picture that the page holds under `key` into `pane`, unless a later call comes first. */
async function showPicture(pane, key) {
  const packed = element(`details-${key}`)?.dataset.picture;
  pane.dataset.wanted = key;
  let picture = "There is nothing to draw.";
  if (packed) {
    const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const svg = await new Response(stream).text();
    picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  }
  if (pane.dataset.wanted === key) pane.replaceChildren(picture);
}

function costsIn(pane) {
  const nets = [...pane.querySelectorAll(".net[data-cost]")];
  return new Map(nets.map((net) => [net.dataset.net, Number(net.dataset.cost)]));
}

/** Lists the nets of both pictures, those that lose the most against the reference first. */
function listNets() {
  const [own, reference] = [costsIn(element("chosen")), costsIn(element("reference"))];
  const over = (net) => own.get(net) - reference.get(net);
  const nets = [...new Set([...own.keys(), ...reference.keys()])];
  nets.sort((a, b) => (over(b) || 0) - (over(a) || 0));
  const body = document.createElement("tbody");
  for (const net of nets) {
    const row = body.insertRow();
    row.dataset.net = net;
    const costs = [own.get(net), reference.get(net), over(net)];
    for (const text of [net, ...costs.map((cost) => (isNaN(cost) ? "" : +cost.toFixed(1)))]) {
      Object.assign(row.insertCell(), { className: "number", textContent: text });
    }
  }
  element("nets").tBodies[0].replaceWith(body);
  element("nets").querySelector("[aria-sort]")?.removeAttribute("aria-sort");
}

async function choose(key) {
  for (const item of document.querySelectorAll("[data-row]")) {
    item.classList.toggle("chosen", item.dataset.row === key);
  }
  const name = element("grades").querySelector("tr.chosen")?.cells[1].textContent;
  element("chosen-name").textContent = name ?? "No submissions";
  element("faults").replaceChildren(element(`details-${key}`)?.content.cloneNode(true) ?? "");
  await Promise.all([showPicture(element("chosen"), key), referenceShown]);
  // Long channels go one above the other.
  const width = comparison.querySelector("svg")?.getAttribute("width");
  comparison.classList.toggle("wide", width > 900);
  listNets();
  comparison.dataset.shown = element("chosen").dataset.wanted;
}

/** Highlights one net in both pictures and in the list, or none. */
function highlight(net) {
  for (const item of comparison.querySelectorAll(".lit")) item.classList.remove("lit");
  comparison.classList.toggle("focus", net !== undefined);
  if (net === undefined) return;
  for (const item of comparison.querySelectorAll(`[data-net="${CSS.escape(net)}"]`)) {
    item.classList.add("lit");
  }
}

/** Sorts a table by the column of `heading`, the other way round each time. Empty cells go last. */
function sortBy(heading) {
  const table = heading.closest("table");
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const collator = new Intl.Collator(undefined, { numeric: true });
  const compare = (a, b) => (a === "") - (b === "") || sign * (a - b || collator.compare(a, b));
  const text = (row) => row.cells[heading.cellIndex].textContent;
  const body = table.tBodies[0];
  body.append(...[...body.rows].sort((a, b) => compare(text(a), text(b))));
}

function activate(event) {
  const heading = event.target.closest("th");
  const item = event.target.closest("[data-row]");
  if (item) choose(item.dataset.row).then(() => comparison.scrollIntoView({ block: "nearest" }));
  else if (heading && event.type === "click") sortBy(heading);
}

document.addEventListener("click", activate);
document.addEventListener("keydown", (event) => event.key === "Enter" && activate(event));
comparison.addEventListener("mouseover", (event) => {
  highlight(event.target.closest("[data-net]")?.dataset.net);
});
comparison.addEventListener("mouseleave", () => highlight(undefined));

const referenceShown = showPicture(element("reference"), "reference");
choose("0");
