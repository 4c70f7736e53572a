// What every tab is made of. Text goes in as text: only etape's own pictures go in as markup.

/** The JSON of one part of the page, or null. */
function part(name) {
  const holder = document.getElementById(`data-${name}`);
  return holder && JSON.parse(holder.textContent);
}

/** `element("p.faint", "text")` makes a paragraph of the class `faint`. */
function element(description, ...children) {
  const [tag, ...classes] = description.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

function say(text) {
  document.getElementById("status").textContent = text;
}

function pane(title, content, shape = "") {
  const made = element(`section.pane${shape}`, element("h2", title), content);
  content.tabIndex = 0;
  content.setAttribute("aria-label", title);
  return made;
}

function grid(columns, ...panes) {
  const made = element("div.grid", ...panes);
  made.style.setProperty("--columns", columns);
  return made;
}

/** It follows the size of the text, and fits its pane until it is clicked. */
function picture(svg) {
  const made = element("div.picture.fitted");
  made.innerHTML = svg;
  const drawing = made.firstElementChild;
  const width = drawing.getAttribute("width") / 15;
  // Any smaller, and its text could not be read.
  Object.assign(drawing.style, { width: `${width}rem`, minWidth: `${0.6 * width}rem` });
  made.tabIndex = 0;
  made.onclick = () => made.classList.toggle("fitted");
  made.onkeydown = (event) => event.key === "Enter" && made.click();
  return made;
}

function table([heading, ...rows], cellOf = (text) => element("td", text)) {
  const first = element("tr", heading.map((text) => element("th", text)));
  return element("table", first, rows.map((row) => element("tr", row.map(cellOf))));
}

/** Fills `view` with the chosen tab. A tab is built when it is first chosen. */
function tabList(tabs, view, first = 0) {
  const built = [];
  const buttons = tabs.map(({ name }, index) => {
    const button = element("button", name);
    button.setAttribute("role", "tab");
    button.onclick = () => choose(index);
    return button;
  });
  function choose(index) {
    buttons.forEach((button, at) => button.setAttribute("aria-selected", at === index));
    built[index] ??= view.appendChild(element("div.stack", tabs[index].build()));
    built.forEach((content, at) => (content.hidden = at !== index));
  }
  const list = element("div", buttons);
  list.setAttribute("role", "tablist");
  choose(first);
  return list;
}

/** Tabs within a tab. */
function choice(tabs, first = 0) {
  const view = element("div.stack");
  return [element("div.bar", tabList(tabs, view, first)), view];
}

/** Buttons, a slider and keys that go through `count` steps. `show` gives the label of a step. */
function stepControls(count, show) {
  const slider = Object.assign(element("input"), { type: "range", max: count - 1, value: 0 });
  slider.setAttribute("aria-label", "Step");
  const label = element("output");
  function go(step) {
    slider.value = step;
    label.textContent = show(slider.valueAsNumber);
  }
  const move = (distance) => go(slider.valueAsNumber + distance);
  const button = (text, distance) =>
    Object.assign(element("button", text), { onclick: () => move(distance) });
  slider.oninput = () => move(0);
  const bar = element("div.bar", button("← Back", -1), button("Next →", 1), slider, label);
  const distances = { ArrowLeft: -1, ArrowRight: 1, PageUp: -20, PageDown: 20, Home: -count, End: count };
  document.addEventListener("keydown", (event) => {
    if (!bar.offsetParent || event.altKey || !(event.key in distances)) return;
    event.preventDefault();
    move(distances[event.key]);
  });
  go(0);
  return bar;
}
