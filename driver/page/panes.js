// Long lists whose rows stand for places in the source.

const LINE = 2 ** 21;

/** The source pane has the files end to end, each under its name if there are several. */
const sourceLines = [];
const rowsBeforeFile = new Map();

function layOutFiles(files) {
  for (const { name, text } of files) {
    if (files.length > 1) sourceLines.push({ heading: name, text: "" });
    rowsBeforeFile.set(name, sourceLines.length);
    text.split(/\r\n|\r|\n/).forEach((line, index) => sourceLines.push({ text: line, number: index + 1 }));
  }
  // A place in the main file need not name it.
  rowsBeforeFile.set(undefined, rowsBeforeFile.get(files[0].name));
}

/** A place as two numbers that compare as positions do, or null. */
function spanOf({ file, line, column, end_line, end_column }) {
  const before = rowsBeforeFile.get(file) ?? 0;
  return line ? { start: (before + line) * LINE + column, end: (before + end_line) * LINE + end_column } : null;
}

const within = (inner, outer) => outer.start <= inner.start && inner.end <= outer.end;

/** Only the rows in view are in the document, so a long program opens at once. */
class Rows {
  constructor(items, render) {
    Object.assign(this, { items, render, cursor: 0, marked: new Set(), onPoint() {} });
    this.content = element("div");
    this.box = element("div.rows", this.content);
    this.box.onscroll = () => this.draw();
    this.box.onkeydown = (event) => this.press(event);
    this.box.onmousemove = (event) => this.hover(event);
    // The first callback comes when the box has a size, and can at last be scrolled.
    new ResizeObserver(() => this.reveal(this.wanted)).observe(this.box);
  }

  get rowHeight() {
    return 1.4 * parseFloat(getComputedStyle(document.documentElement).fontSize);
  }

  draw() {
    const height = this.rowHeight;
    const first = Math.min(Math.floor(this.box.scrollTop / height), this.items.length);
    const shown = this.items.slice(first, first + Math.ceil(this.box.clientHeight / height) + 1);
    this.content.style.paddingTop = `${first * height}px`;
    this.content.style.height = `${this.items.length * height}px`;
    this.content.replaceChildren(
      ...shown.map((item, offset) => {
        const row = element("div.row", this.render(item));
        row.dataset.index = first + offset;
        row.classList.toggle("marked", this.marked.has(item));
        row.classList.toggle("cursor", first + offset === this.cursor);
        return row;
      }),
    );
  }

  reveal(index = -1) {
    this.wanted = this.box.clientHeight ? undefined : index;
    this.draw();
    const [top, { scrollTop, clientHeight }] = [index * this.rowHeight, this.box];
    if (index >= 0 && (top < scrollTop || top + this.rowHeight > scrollTop + clientHeight)) {
      this.box.scrollTop = top - clientHeight / 3;
      this.draw();
    }
  }

  markItems(items) {
    this.marked = new Set(items);
    this.reveal(this.items.findIndex((item) => this.marked.has(item)));
  }

  /** Marks what lies within the span or, if nothing does, the least that holds it. */
  mark(span) {
    const placed = span ? this.items.filter((item) => item.span) : [];
    const inside = placed.filter((item) => within(item.span, span));
    const around = placed.filter((item) => within(span, item.span));
    const length = (item) => item.span.end - item.span.start;
    const least = around.reduce((least, item) => Math.min(least, length(item)), Infinity);
    this.markItems(inside.length ? inside : around.filter((item) => length(item) === least));
  }

  point(index) {
    const item = this.items[index];
    if (!item) return;
    this.cursor = index;
    this.marked = new Set([item]);
    this.draw();
    this.onPoint(item);
  }

  hover({ target }) {
    const index = Number(target.closest(".row")?.dataset.index);
    if (!this.marked.has(this.items[index]) || this.marked.size > 1) this.point(index);
  }

  press(event) {
    const distance = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!distance) return;
    event.preventDefault();
    this.point(this.cursor + distance);
    this.reveal(this.cursor);
  }
}

/** The source, a line a row. Marks go by character, and the pointer by token. */
class SourceRows extends Rows {
  constructor({ diagnostics }, tokens = []) {
    const lines = sourceLines.map(({ heading, text, number }, index) => {
      const [characters, start] = [Array.from(text), (index + 1) * LINE + 1];
      return { heading, characters, number, span: { start, end: start + characters.length }, tokens: [] };
    });
    super(lines, (line) => this.renderLine(line));
    for (const token of tokens) lines[Math.floor(token.span.start / LINE) - 1].tokens.push(token);
    // An error at the end of the input has a place with no width.
    const widened = (span) => ({ ...span, end: Math.max(span.end, span.start + 1) });
    this.faults = diagnostics.map(spanOf).filter(Boolean).map(widened);
    this.span = null;
    if (this.faults.length) this.wanted = Math.floor(this.faults[0].start / LINE) - 1;
  }

  renderLine({ heading, characters, number, span: { start, end }, tokens }) {
    if (heading) return element("span.heading", heading);
    const spans = [this.span, ...this.faults, ...tokens.map((it) => it.span)].filter(Boolean);
    const inner = spans.flatMap((it) => [it.start, it.end]).filter((at) => start < at && at <= end);
    const cuts = [...new Set([start, ...inner, end, end + 1])].sort((a, b) => a - b);
    const pieces = cuts.slice(1).map((to, index) => {
      const piece = { start: cuts[index], end: to };
      const made = element("span", characters.slice(piece.start - start, to - start).join("") || "\u00a0");
      made.token = tokens.find((token) => within(piece, token.span));
      made.classList.toggle("marked", Boolean(this.span && within(piece, this.span)));
      made.classList.toggle("faulty", this.faults.some((fault) => within(piece, fault)));
      return made;
    });
    const digits = String(this.items.length).length;
    return [element("span.faint", `${String(number).padStart(digits)}  `), ...pieces];
  }

  mark(span) {
    this.span = span;
    this.reveal(span ? Math.floor(span.start / LINE) - 1 : -1);
    // In a long line, the mark may lie past the edge of the pane.
    const [left, { box }] = [this.content.querySelector(".marked")?.offsetLeft ?? 0, this];
    box.scrollLeft = left > 0.8 * box.clientWidth ? left - box.clientWidth / 2 : 0;
  }

  point(index) {
    if (!this.items[index]) return;
    this.cursor = index;
    this.choose(this.items[index]);
  }

  hover({ target: { token } }) {
    if (token && token.span !== this.span) this.choose(token);
  }

  choose(item) {
    this.span = item.span;
    this.draw();
    this.onPoint(item);
  }
}

/** A tree whose nodes fold, by a click or by the left and right arrows. */
class TreeRows extends Rows {
  constructor({ tree: root, files }) {
    super([], (item) => this.renderNode(item));
    this.all = [];
    for (const pending = [[root, 0]]; pending.length; ) {
      const [node, depth, file] = pending.pop();
      const about = node.type && `${node.node} of type ${node.type}`;
      this.all.push({ node, depth, about, span: spanOf({ ...node, file }), isFolded: false });
      for (const [index, child] of [...node.children.entries()].reverse()) {
        pending.push([child, depth + 1, depth === 0 ? files?.[index] : file]);
      }
    }
    this.items = this.all;
    // Pointing redraws the rows, so the row under a press may be gone before a click ends.
    this.box.onmousedown = ({ target }) => {
      const item = this.items[target.closest(".row")?.dataset.index];
      if (item) this.fold(item, !item.isFolded);
    };
  }

  renderNode({ node, depth, isFolded }) {
    const sign = node.children.length ? (isFolded ? "▸ " : "▾ ") : "  ";
    return [
      element("span.faint.fold", "  ".repeat(Math.min(depth, 200)) + sign),
      node.role && element("span.faint", `${node.role}: `),
      node.node,
      node.text && element("span.heading", ` ${node.text}`),
      node.type && element("span.type", ` : ${node.type}`),
    ];
  }

  fold(item, isFolded) {
    item.isFolded = isFolded;
    let deepest = Infinity;
    this.items = this.all.filter(({ depth, isFolded }) => {
      if (depth > deepest) return false;
      deepest = isFolded ? depth : Infinity;
      return true;
    });
    this.draw();
  }

  press(event) {
    const isFolded = { ArrowLeft: true, ArrowRight: false }[event.key];
    if (isFolded === undefined) return super.press(event);
    event.preventDefault();
    this.fold(this.items[this.cursor], isFolded);
  }
}
