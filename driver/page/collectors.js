// One collection under each collector, and the whole run under all of them.

function collectionView({ name, summary, before, midway, after, captions }, { step, script }) {
  const moments = [["Before", before], ["What is marked or moved", midway], ["After", after]];
  const panes = moments.filter(([, svg]) => svg).map(([title, svg]) => pane(title, element("div.scroll", picture(svg))));
  const work = element(
    "div.scroll",
    element("p", `${name}: ${summary}.`),
    element("p.faint", `The cells are the program's objects at step ${step} of the run, and the roots are what its frames and globals hold.`),
    element("ol", captions.map((caption) => element("li", caption))),
    element("h3", "This heap, for etape gc trace"),
    element("pre", script),
  );
  const story = pane("What the collector does", work);
  // Tall pictures stand side by side, and wide ones lie one above the other.
  const { width, height } = panes[0].querySelector("svg").viewBox.baseVal;
  if (width < height) return grid(panes.length + 1, panes, story);
  for (const each of panes) each.style.gridColumn = "1 / 4";
  story.style.gridArea = `1 / 4 / span ${panes.length}`;
  return grid(4, panes, story);
}

function comparisonView({ rows, chart, cut_after }, hasCollections) {
  return element(
    "div.scroll",
    !hasCollections && element("p.warning", "The recorded run has no small heap to collect step by step."),
    cut_after && element("p.warning", `Each run was cut after about ${cut_after} instructions. --fuel allows more.`),
    element("p.faint", "The whole run on the engine, timed once when this page was written."),
    table(rows),
    picture(chart),
  );
}

function collectorsTab() {
  const collections = part("collections");
  const tabs = (collections?.traces ?? []).map((trace) => {
    return { name: trace.name, build: () => collectionView(trace, collections) };
  });
  tabs.push({ name: "Comparison", build: () => comparisonView(part("comparison"), collections) });
  return choice(tabs, Math.max(0, tabs.findIndex(({ name }) => name === "mark-sweep")));
}
