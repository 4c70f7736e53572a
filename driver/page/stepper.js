// A recorded run, forward and back.

function framesOf({ calls, hidden_calls, globals }) {
  const slot = (text) => element("span.slot", text);
  const frames = calls.map(({ segment, instruction, stack }) =>
    element("div.call", element("span.heading", segment), element("span.faint", ` at ${instruction + 1} `), stack.map(slot)),
  );
  return [
    ...frames.reverse(),
    hidden_calls > 0 && element("p.faint", `… and ${hidden_calls} more frames`),
    globals.length > 0 &&
      element("div.call", element("span.faint", "globals"), globals.map(([name, value]) => element("span", ` ${name} `, slot(value)))),
  ];
}

function heapOf({ heap, is_whole }, pictures) {
  if (!pictures[heap]) return [element("p.faint", "No object is in use.")];
  const legend = is_whole
    ? "Yellow: held by a frame or a global. Blue: reachable from those. Grey: garbage."
    : "Yellow: held by a frame or a global. Only the live objects nearest to those are drawn.";
  return [element("p.faint", legend), picture(pictures[heap])];
}

function stepperTab(source) {
  const { steps, heaps, printed, is_cut, error } = part("run");
  const [text, code] = [new SourceRows(source), bytecodeRows(part("bc"))];
  const [frames, heap, output] = [0, 1, 2].map(() => element("div.scroll"));
  const fill = (box, children) => box.replaceChildren(...children.filter(Boolean));
  const ending = is_cut
    ? `The recording is cut here, after ${steps.length} steps. The program goes on.`
    : error
      ? `The run ends with an error: ${error}`
      : "The run has ended.";
  code.onPoint = ({ about }) => say(about ?? "");

  // One step past the last instruction shows how the run ends.
  function show(index) {
    const [step, isEnd] = [steps[Math.min(index, steps.length - 1)], index === steps.length];
    const call = step?.calls.at(-1);
    const current = code.items.filter((it) => it.segment === call?.segment && it.index === call?.instruction);
    const isAtInstruction = !isEnd || error;
    code.markItems(isAtInstruction ? current : []);
    text.mark(isAtInstruction ? current[0]?.span : null);
    const note = isEnd && element(error ? "p.error" : "p.warning", ending);
    fill(frames, [note, ...(step && isAtInstruction ? framesOf(step) : [])]);
    fill(heap, step ? heapOf(step, heaps) : []);
    fill(output, [element("pre", printed.slice(0, index + 1).join(""))]);
    output.scrollTop = output.scrollHeight;
    say(isEnd ? ending : `Next: ${current[0]?.about}`);
    return `${isEnd ? "after" : `step ${index + 1} of`} ${steps.length}${isEnd ? " steps" : ""}${is_cut ? " (cut)" : ""}`;
  }
  return [
    stepControls(steps.length + 1, show),
    grid(
      3,
      pane("Source", text.box),
      pane("Bytecode", code.box),
      pane("Heap", heap, ".tall"),
      pane("Frames and their stacks, innermost first", frames),
      pane("Output", output),
    ),
  ];
}
