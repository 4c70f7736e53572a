{ What is copied and what is shared: value and `var` parameters, arrays and records. }
program aliases(output);

type
  triple = array [1..3] of integer;
  point = record x, y: integer end;
  shape = record
    name: string;
    corner: array [1..2] of point;
    weights: triple;
  end;
  handle = ^shape;

var
  i, n: integer;
  a, b: triple;
  grid: array [0..1] of triple;
  s, t: shape;
  p, q: handle;

procedure show(title: string; v: triple);
begin writeln(title, ':', v[1]:3, v[2]:3, v[3]:3) end;

procedure swap(var x, y: integer);
var old: integer;
begin old := x; x := y; y := old end;

{ Gives 0 if both are one variable. }
procedure swapBySums(var x, y: integer);
begin x := x + y; y := x - y; x := x - y end;

procedure seesGlobal(var x: integer; before: integer);
begin
  x := x + 1;
  n := n * 10;
  writeln('global: ', before, ' ', x, ' ', n)
end;

{ `source` is a copy, so the two may be one array. }
procedure reverse(source: triple; var target: triple);
var k: integer;
begin for k := 1 to 3 do target[k] := source[4 - k] end;

procedure reverseShared(var source, target: triple);
var k: integer;
begin for k := 1 to 3 do target[k] := source[4 - k] end;

{ `x` is a part of `whole`, and stays so when `whole` is assigned. }
procedure overwrite(var whole: shape; var x: integer);
begin
  whole := t;
  write('part: ', x);
  x := 77;
  writeln(' ', whole.corner[2].x, ' ', t.corner[2].x)
end;

{ `x` stays in the shape that `p` led to at the call. }
procedure redirect(var x: integer);
begin new(p); x := 5 end;

function moved(c: point; by: integer): point;
begin c.x := c.x + by; moved := c end;

function spoilA: integer;
begin a[1] := 99; spoilA := 0 end;

procedure first(v: triple; ignored: integer);
begin writeln('copied before the next argument: ', v[1]) end;

procedure passOn(var x: integer; depth: integer);
  procedure bump;
  begin x := x + depth end;
begin
  if depth > 0 then begin bump; passOn(x, depth - 1) end
end;

begin
  for i := 1 to 3 do a[i] := i;
  b := a; b[1] := 9;
  show('a', a); show('b', b);

  i := 1; b[1] := 3;
  swap(i, b[i]);
  write(i, ' '); show('b', b);
  swapBySums(b[2], b[3]); swapBySums(b[1], b[1]); show('sums', b);

  n := 4; seesGlobal(n, n);
  b := a; reverse(b, b); show('reverse', b);
  b := a; reverseShared(b, b); show('shared', b);

  grid[0] := a; grid[1] := grid[0]; grid[1, 2] := 20; swap(grid[0][1], grid[1, 3]);
  show('row 0', grid[0]); show('row 1', grid[1]);

  s.name := 'box'; s.weights := a; s.corner[1].x := 1; s.corner[1].y := 2;
  s.corner[2] := moved(s.corner[1], 10);
  t := s; t.name := t.name + 'es'; t.corner[2].x := 30; t.weights[3] := 0;
  writeln(s.name, s.corner[1].x:3, s.corner[2].x:3, s.corner[2].y:3, s.weights[3]:3);
  overwrite(s, s.corner[2].x);

  new(p); p^ := s; q := p; s.weights[1] := -1;
  redirect(p^.weights[2]);
  show(q^.name, q^.weights);
  p^ := q^; q^.weights[1] := 8;
  show('copy', p^.weights);
  writeln(p = q, ' ', p <> nil);

  first(a, spoilA);
  n := 0; passOn(n, 4); writeln(n)
end.
