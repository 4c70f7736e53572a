// The stages side by side. Pointing in one pane marks the same place in the others.

function tokenItems() {
  return (part("tokens")?.tokens ?? []).map((token) => {
    const lines = token.text.split(/\r\n|\r|\n/);
    const end_column = (lines.length > 1 ? 1 : token.column) + Array.from(lines.at(-1)).length;
    const span = spanOf({ ...token, end_line: token.line + lines.length - 1, end_column });
    return { ...token, span, about: `the token ${token.token}` };
  });
}

function tokenRows(tokens) {
  const width = tokens.reduce((widest, { token }) => Math.max(widest, token.length), 0);
  return new Rows(tokens, ({ line, column, token, text }) => [
    element("span.faint", `${line}:${column}`.padEnd(8)),
    token.padEnd(width + 2),
    element("span.heading", text.replace(/\r\n|\r|\n/g, "⏎")),
  ]);
}

function bytecodeRows({ segments }) {
  const items = segments.flatMap(({ name, parameters, result, code }) => [
    { heading: `${name}(${parameters.join(", ")})${result ? ` : ${result}` : ""}` },
    ...code.map((it, index) => {
      return { ...it, segment: name, index, span: spanOf(it), about: explainInstruction(it.text) };
    }),
  ]);
  return new Rows(items, ({ heading, index, text, stack }) =>
    heading
      ? element("span.heading", heading)
      : [
          element("span.faint", `${index + 1}  `.padStart(6)),
          `${text} `.padEnd(16),
          element("span.type", stack ? `; ${stack.join(", ")}` : "; unreachable"),
        ],
  );
}

function registerRows(lines) {
  const items = lines.map((it) => ({ ...it, span: spanOf(it), about: explainRegisterCode(it.text) }));
  return new Rows(items, ({ text }) => {
    const [code, ...notes] = text.split(" ; ");
    if (/^\S.*:$/.test(text)) return element("span.heading", text);
    return [code.trimEnd(), notes.map((note) => element("span.type", `  ; ${note}`))].flat();
  });
}

function stagesTab(source) {
  const tokens = tokenItems();
  const stages = [
    ["Source", source, () => new SourceRows(source, tokens)],
    ["Tokens", document.getElementById("data-tokens"), () => tokenRows(tokens)],
    ["Tree", part("ast"), (form) => new TreeRows(form)],
    ["Typed tree", part("tast"), (form) => new TreeRows(form)],
    ["Bytecode", part("bc"), bytecodeRows],
    ["Register code", part("registers"), registerRows],
  ].filter(([, data]) => data);
  const lists = stages.map(([, data, build]) => build(data));
  const tree = lists.find((list) => list instanceof TreeRows);
  const code = lists.filter((_, index) => /code$/.test(stages[index][0]));
  for (const list of lists) {
    list.onPoint = ({ span, about, token }) => {
      // A keyword has no code of its own, but the phrase that it belongs to has.
      const phrase = token && tree?.all.findLast((it) => it.span && within(span, it.span))?.span;
      for (const other of lists) {
        if (other !== list) other.mark((code.includes(other) && phrase) || span);
      }
      say(about ?? "");
    };
  }
  const panes = stages.map(([title], index) => pane(title, lists[index].box));
  const view = grid(3, panes);
  function arrange() {
    const count = panes.filter((it) => !it.hidden).length;
    view.style.setProperty("--columns", count === 4 ? 2 : Math.min(count, 3));
    panes[0].classList.toggle("tall", count === 5);
  }
  const switches = stages.map(([title], index) => {
    const box = Object.assign(element("input"), { type: "checkbox", checked: true });
    box.onchange = () => {
      panes[index].hidden = !box.checked;
      arrange();
    };
    return element("label", box, ` ${title}`);
  });
  arrange();
  const help = "Point at anything, or Tab to a pane and use the arrows. A click folds a tree.";
  return [element("div.bar", switches, element("span.faint", help)), view];
}
