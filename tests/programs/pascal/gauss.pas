{ Reals: reads a system of equations and solves it, then tries the standard functions and the formats. }
program gauss(input, output);

const
  most = 5;
  tiny = 1e-9;

type
  row = array [0..most] of real;  { the right-hand side is at 0 }
  matrix = array [1..most] of row;

var
  m: matrix;
  x: row;
  n, i, j: integer;
  determinant, sum: real;

{ Works on its own copy of the matrix. }
procedure solve(a: matrix; var x: row; var determinant: real);
var i, j, k, pivot: integer; factor: real; spare: row;
begin
  determinant := 1;
  for k := 1 to n do
  begin
    pivot := k;
    for i := k + 1 to n do
      if abs(a[i, k]) > abs(a[pivot, k]) then pivot := i;
    if pivot <> k then
    begin
      spare := a[k]; a[k] := a[pivot]; a[pivot] := spare;
      determinant := -determinant
    end;
    determinant := determinant * a[k, k];
    for i := k + 1 to n do
    begin
      factor := a[i, k] / a[k, k];
      for j := 0 to n do a[i, j] := a[i, j] - factor * a[k, j]
    end
  end;
  for i := n downto 1 do
  begin
    x[i] := a[i, 0];
    for j := i + 1 to n do x[i] := x[i] - a[i, j] * x[j];
    x[i] := x[i] / a[i, i]
  end
end;

begin
  readln(n);
  for i := 1 to n do
  begin
    for j := 1 to n do read(m[i, j]);
    readln(m[i, 0])
  end;
  solve(m, x, determinant);
  for i := 1 to n do
  begin
    sum := 0;
    for j := 1 to n do sum := sum + m[i, j] * x[j];
    writeln('x', i, ' =', x[i]:8:3, abs(sum - m[i, 0]) < tiny:6)
  end;
  writeln('determinant ', determinant:0:1);

  writeln(sqrt(sqr(3) + sqr(4.0)):4:1, 4 * arctan(1):9:5, exp(ln(10)):6:2, sqr(sin(1)) + sqr(cos(1)):4:1);
  writeln(trunc(2.7):3, trunc(-2.7):3, round(2.5):3, round(-2.5):3, round(2.4):3, abs(-4):3);
  writeln(7 / 2:4:1, 7 div 2:3, -7 div 2:3, 7 mod 4:3, -2 * 3 + 1:3, 12345:2);
  writeln(1234.5);
  writeln(-0.00125:10)
end.
