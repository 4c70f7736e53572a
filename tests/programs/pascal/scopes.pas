{ Static scope: hiding, the variables of enclosing calls, and `forward`. }
program scopes(output);

const limit = 3;
type item = integer;
var x: item; ticks: integer;

procedure showX;
begin writeln('the global x is ', x) end;

procedure hides;
const limit = 'c';
type item = char;
var x: item;
begin
  for x := 'a' to limit do write(x);
  write(': ');
  showX
end;

{ Each call has its own `sum`, and its own `add` to reach it. }
procedure outer(level: integer);
var sum: integer;

  procedure add(n: integer);
    procedure deeper;
    begin sum := sum + n * level end;
  begin
    if n > 0 then begin add(n - 1); deeper end
    else if level < limit then outer(level + 1)
  end;

begin
  sum := 100 * level;
  add(3);
  writeln('level ', level, ': ', sum)
end;

{ An inner procedure gives the result, and the last one given counts. }
function largestDivisor(n: integer): integer;
var d: integer;
  procedure try;
  begin if n mod d = 0 then largestDivisor := d end;
begin
  for d := 1 to n - 1 do try
end;

function tick: integer;
begin ticks := ticks + 1; tick := ticks end;

{ Hofstadter's two sequences. }
function male(n: integer): integer; forward;

function female(n: integer): integer;
begin if n = 0 then female := 1 else female := n - male(female(n - 1)) end;

function male;
begin if n = 0 then male := 0 else male := n - female(male(n - 1)) end;

function ackermann(m, n: integer): integer;
begin
  if m = 0 then ackermann := n + 1
  else if n = 0 then ackermann := ackermann(m - 1, 1)
  else ackermann := ackermann(m - 1, ackermann(m, n - 1))
end;

procedure ownSquare;
  function sqr(n: integer): integer;
  begin sqr := -n end;
begin write(sqr(5), ' ') end;

{ `early` comes before the inner `showX`, so it means the outer one. }
procedure order;
  procedure early;
  begin showX end;
  procedure showX;
  begin writeln('the inner showX') end;
begin early; showX end;

begin
  x := 7;
  hides;
  outer(1);
  writeln(largestDivisor(91));
  ticks := 0;
  for x := tick to tick + 2 do write(x:2);
  writeln(' after ', ticks, ' ticks');
  for x := 0 to 9 do write(female(x):2, '/', male(x));
  writeln;
  writeln(ackermann(2, 3));
  ownSquare; writeln(sqr(5));
  x := 0;
  if x = 0 then if x = 1 then writeln('no') else writeln('else goes to the nearest if');
  order
end.
