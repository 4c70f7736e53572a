// Chooses the tabs, and serves the header.

function tabsOf(source) {
  const has = (name) => document.getElementById(`data-${name}`) !== null;
  const tabs =
    source.kind === "program"
      ? [
          { name: "Stages", build: () => stagesTab(source) },
          has("run") && { name: "Run", build: () => stepperTab(source) },
          has("comparison") && { name: "Collectors", build: collectorsTab },
        ]
      : [
          { name: "Analysis", build: () => analysisTab(source) },
          has("tables") && { name: "Tables", build: () => methodsTab(part("tables"), tableView) },
          has("tables") && { name: "Parse", build: parseTab },
        ];
  return tabs.filter(Boolean);
}

function serveHeader() {
  const root = document.documentElement;
  const scale = (factor) => () => {
    root.style.fontSize = `${Math.round(parseFloat(getComputedStyle(root).fontSize) * factor)}px`;
  };
  root.classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
  document.getElementById("theme").onclick = () => root.classList.toggle("dark");
  document.getElementById("larger").onclick = scale(1.15);
  document.getElementById("smaller").onclick = scale(1 / 1.15);
}

function start() {
  const source = part("source");
  layOutFiles([{ name: source.file, text: source.text }, ...source.added_files]);
  const messages = document.getElementById("diagnostics");
  messages.append(...source.diagnostics.map((it) => element(`pre.${it.severity}`, it.rendered)));
  messages.hidden = source.diagnostics.length === 0;
  serveHeader();
  const tabs = tabList(tabsOf(source), document.getElementById("view"));
  document.getElementById("tabs").append(tabs);
  tabs.addEventListener("click", () => say(""), { capture: true });
  document.addEventListener("keydown", ({ key, altKey, ctrlKey, metaKey }) => {
    if (/^[1-9]$/.test(key) && !(altKey || ctrlKey || metaKey)) tabs.children[key - 1]?.click();
  });
}

start();
