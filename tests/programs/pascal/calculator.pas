(* A compiler in small: parses each line by recursive descent into a tree,
   turns the tree into code for a stack machine, and runs the code. *)
program calculator(input, output);

type
  operation = (push, add, subtract, multiply, divide, negate);
  tree = ^node;
  instruction = record op: operation; operand: integer end;
  node = record action: instruction; left, right: tree end;
  code = record
    size: integer;
    at: array [1..40] of instruction
  end;

var
  c: char;  (* the next character, or '.' at the end of the line *)
  compiled: code;

procedure advance;
begin
  repeat
    if eoln then c := '.' else read(c)
  until c <> ' '
end;

function make(op: operation; operand: integer; left, right: tree): tree;
var t: tree;
begin
  new(t);
  t^.action.op := op; t^.action.operand := operand; t^.left := left; t^.right := right;
  make := t
end;

function expression: tree;
var t: tree; sign: char;

  function term: tree;
  var t: tree; sign: char;

    function factor: tree;
    var n: integer;
    begin
      case c of
        '(': begin advance; factor := expression; advance end;
        '-': begin advance; factor := make(negate, 0, factor, nil) end;
        '0'..'9':
          begin
            n := 0;
            repeat n := 10 * n + ord(c) - ord('0'); advance until (c < '0') or (c > '9');
            factor := make(push, n, nil, nil)
          end
      end
    end;

  begin
    t := factor;
    while (c = '*') or (c = '/') do
    begin
      sign := c; advance;
      if sign = '*' then t := make(multiply, 0, t, factor) else t := make(divide, 0, t, factor)
    end;
    term := t
  end;

begin
  t := term;
  while (c = '+') or (c = '-') do
  begin
    sign := c; advance;
    if sign = '+' then t := make(add, 0, t, term) else t := make(subtract, 0, t, term)
  end;
  expression := t
end;

procedure generate(t: tree; var into: code);
begin
  if t <> nil then
  begin
    generate(t^.left, into);
    generate(t^.right, into);
    into.size := into.size + 1;
    into.at[into.size] := t^.action;
    dispose(t)
  end
end;

function run(p: code): integer;
var stack: array [1..20] of integer; top, pc: integer; symbol: array [add..negate] of char;

  procedure combine(var left: integer; right: integer; op: operation);
  begin
    case op of
      add: left := left + right;
      subtract: left := left - right;
      multiply: left := left * right;
      divide: left := left div right
    end;
    top := pred(top)
  end;

begin
  symbol[add] := '+'; symbol[subtract] := '-'; symbol[multiply] := '*'; symbol[divide] := '/';
  symbol[negate] := '~';
  top := 0;
  for pc := 1 to p.size do
  begin
    case p.at[pc].op of
      push: begin top := top + 1; stack[top] := p.at[pc].operand end;
      add..divide: combine(stack[top - 1], stack[top], p.at[pc].op);
      negate: stack[top] := -stack[top]
    end;
    if p.at[pc].op = push then write(stack[top], ' ') else write(symbol[p.at[pc].op], ' ')
  end;
  run := stack[1]
end;

var answer: integer;

begin
  while not eof do
  begin
    advance;
    compiled.size := 0;
    generate(expression, compiled);
    answer := run(compiled);
    writeln('= ', answer);
    readln
  end
end.
