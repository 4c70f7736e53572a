// What each instruction does, in a sentence. docs/bytecode.md and docs/engine.md are the reference.

const INSTRUCTIONS = {
  build: "replaces that many values by a new one that holds them",
  load: "pushes a copy of that slot of the frame, counted from the bottom",
  store: "pops a value into that slot of the frame",
  pop: "drops that many values",
  slide: "drops that many values from under the top",
  getglobal: "pushes the value of a global",
  setglobal: "pops a value into a global",
  "fst snd": "replaces a pair by its first or its second part",
  prj: "replaces a tuple, a record or an object by that field",
  put: "pops a value and an object, and stores the value in that field",
  new: "replaces a value by a new location that holds it",
  read: "replaces a location by its content",
  write: "pops a location and a value, and stores the value there",
  coerce: "treats the top value as one of a supertype",
  cast: "fails unless the object is of that class or of one below it",
  goto: "jumps to that instruction",
  branch: "pops a boolean, and jumps to that instruction if it is false",
  switch: "jumps by the number or the constructor on top",
  call: "moves that many arguments to a new frame, and runs the segment",
  closure: "replaces that many values by a function that stores them",
  apply: "pops a function, and gives it that many arguments",
  invoke: "calls the method of the object's own class",
  "tcall tapply tinvoke": "a tail call: the callee's frame replaces this one",
  return: "drops the frame, and gives the result, if any, to the caller",
  stop: "ends the run",
  "catch try": "sets a handler at that instruction",
  leave: "removes the latest handler",
  "fail raise reraise": "goes to the latest handler, dropping the frames above it",
  native: "calls a function that is built into the machine",
  abort: "ends the run with an error that nothing catches",
  "add sub mul div mod neg": "integer arithmetic on the top of the stack; overflow ends the run",
  "wadd wsub wmul wdiv wneg": "integer arithmetic on the top of the stack, wrapping at 63 bits",
  "land lor lxor lsl lsr asr": "works on the bits of two integers",
  "and or not": "logic on the booleans on top of the stack",
  "fadd fsub fmul fdiv fneg fsqrt": "floating-point arithmetic on the top of the stack",
  "itof ftoi": "converts between an integer and a float",
  "code chr": "converts between a character and its code",
  "eq neq lt le gt ge": "compares two values by their structure, and pushes a boolean",
  compare: "orders two values by their structure, and pushes -1, 0 or 1",
  hash: "replaces a value by its hash",
  same: "tells whether two values are one and the same",
  "amake smake": "makes an array or a string",
  "alength slength": "replaces an array or a string by its length",
  "aget sget": "reads an item, after checking its index",
  "aset sset": "writes an item, after checking its index",
  "acopy scopy": "copies a range of items",
  input: "pushes the number given by --input",
  print: "pops a value, and prints it",
};

const MEANINGS = new Map(
  Object.entries(INSTRUCTIONS).flatMap(([names, meaning]) => names.split(" ").map((name) => [name, meaning])),
);

function explainInstruction(text) {
  if (/^build (["'].*["'] 0$|\S+ 0$)/.test(text)) return `${text} — pushes a value that has no parts`;
  const meaning = MEANINGS.get(text.split(" ")[0]);
  return meaning ? `${text} — ${meaning}` : text;
}

// The first pattern that matches wins.
const REGISTER_FORMS = [
  [/^if .* then /, "ends one turn of a loop: tests, counts and jumps back"],
  [/^if /, "compares and jumps, in one instruction"],
  [/^goto /, "jumps to that instruction"],
  [/^(switch|case) /, "jumps through a table"],
  [/^tail /, "a tail call, which reuses this frame"],
  [/^(call|apply|invoke) /, "calls; the callee's frame starts at its first argument, which its result replaces"],
  [/^return/, "gives the result to the caller"],
  [/^(fail|raise|reraise)/, "looks for a handler in the tables beside the code"],
  [/^(stop|abort)/, "ends the run"],
  [/^print /, "prints a value of that type"],
  [/^cast /, "fails unless the object is of that class or of one below it"],
  [/^copy /, "copies a range of items"],
  [/= (#|closure|array of|string of)/, "allocates; a collection here keeps what the roots lead to"],
  [/= pointer /, "stores a pointer, through the collector's write barrier"],
  [/= native /, "calls a function that is built into the machine"],
  [/global /, "reads or writes a global"],
  [/\[/, "reads or writes an item, after checking its index"],
  [/r\d+\.\d/, "reads or writes fields, counted from 0"],
  [/^s\d+ =|= s\d+$/, "a static object, made once outside the collected heap"],
  [/^r\d+ = /, "computes into a register; +% wraps, and +. is on floats"],
];

function explainRegisterCode(line) {
  const text = line.split(" ; ")[0].trim().replace(/^\d+ +/, "");
  const form = REGISTER_FORMS.find(([pattern]) => pattern.test(text));
  return form ? `${text} — ${form[1]}` : text;
}
