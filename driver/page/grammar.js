// The reports of the workbench: sets, tables, automata and parses.

const PICTURE_TITLES = {
  automaton: "Automaton",
  items: "NFA of items",
  tree: "Tree",
  other_tree: "Another tree",
};

function sectionsOf(sections) {
  return sections.flatMap(({ title, lines, rows }) => {
    const cell = (text) => element(/^!! .+ \/ /.test(text) ? "td.conflict" : "td", text);
    return [title && element("h3", title), lines.length && element("pre", lines.join("\n")), rows.length && table(rows, cell)];
  });
}

function picturesOf(pictures) {
  return pictures.flatMap(({ name, svg }) => [
    element("h3", PICTURE_TITLES[name] ?? name),
    svg ? picture(svg) : element("p.faint", "It is too large to draw here. --format dot prints it."),
  ]);
}

const failureView = (text) => element("div.scroll", element("pre.error", text));

function analysisTab(source) {
  const analysis = part("analysis");
  const text = pane("Grammar", new SourceRows(source).box);
  if (!analysis) return grid(1, text);
  const report = analysis.error
    ? failureView(analysis.error)
    : element("div.scroll", sectionsOf(analysis.sections), picturesOf(analysis.pictures));
  return grid(3, text, pane("Sets, classes and conflicts", report, ".wide"));
}

function tableView({ error, sections, pictures }) {
  if (error) return failureView(error);
  // The verdict and the table come first, and their working after them.
  const [verdict, ...working] = [sections.at(-1), ...sections.slice(0, -1)];
  const isTable = ({ title }) => /ACTION|table|Rules/.test(title);
  const ordered = [verdict, ...working.filter(isTable), ...working.filter((it) => !isTable(it))];
  const report = pane("Table", element("div.scroll", sectionsOf(ordered)));
  if (!pictures.length) return grid(1, report);
  return grid(2, report, pane("Pictures (a click enlarges one)", element("div.scroll", picturesOf(pictures))));
}

function parseView({ error, refusal, sections, pictures }) {
  if (error) return failureView(error);
  const trace = sections.find(({ title }) => title === "Trace");
  const rest = sections.filter((it) => it !== trace && !/^(Tree|Another tree)$/.test(it.title));
  const verdict = refusal && element("pre.error", refusal);
  if (!trace) {
    const result = element("div.scroll", verdict, picturesOf(pictures));
    return grid(2, pane("Working", element("div.scroll", sectionsOf(rest))), pane("Result", result));
  }
  const result = element("div.scroll", verdict, picturesOf(pictures), sectionsOf(rest));
  const [steps, count] = [table(trace.rows), trace.rows.length - 1];
  const controls = stepControls(count, (index) => {
    steps.querySelector(".marked")?.classList.remove("marked");
    steps.rows[index + 1].classList.add("marked");
    steps.rows[index + 1].scrollIntoView({ block: "nearest" });
    say(`Next: ${trace.rows[index + 1].at(-1)}`);
    return `step ${index + 1} of ${count}`;
  });
  const notes = trace.lines.map((line) => element("p.warning", line));
  return [controls, grid(2, pane("Steps", element("div.scroll", notes, steps)), pane("Result", result))];
}

/** Opens at LALR(1) or, if that does not fit the grammar, at the last method that does. */
function methodsTab(reports, view) {
  const usual = reports.findIndex(({ name, error }) => name === "LALR(1)" && !error);
  const first = usual >= 0 ? usual : Math.max(0, reports.findLastIndex(({ error }) => !error));
  return choice(reports.map((report) => ({ name: report.name, build: () => view(report) })), first);
}

function parseTab() {
  const parses = part("parses");
  if (parses) return methodsTab(parses, parseView);
  return element("div.scroll", element("p", "To step through a parse, write this page again with --word 'TEXT'."));
}
