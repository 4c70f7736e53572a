{ The standard constants, procedures and functions. Every program sees them, and may hide them.
  Only here may two routines have one name.
  A name that starts with `__` is a native of the machine; one with a single `_` is a helper. }
unit prelude;

const
  maxint = 2147483647;

{ ---- Arithmetic }

function abs(n: integer): integer;
begin if n < 0 then abs := -n else abs := n end;

function abs(x: real): real;
begin abs := __copysign(x, 1.0) end;

function sqr(n: integer): integer;
begin sqr := n * n end;

function sqr(x: real): real;
begin sqr := x * x end;

function odd(n: integer): boolean;
begin odd := n mod 2 <> 0 end;

function sqrt(x: real): real;
begin
  if x < 0 then __abort('a negative number has no square root');
  sqrt := __sqrt(x)
end;

function ln(x: real): real;
begin
  if x <= 0 then __abort('only a positive number has a logarithm');
  ln := __portable_log(x)
end;

function exp(x: real): real;
begin exp := __exp(x) end;

function sin(x: real): real;
begin sin := __sin(x) end;

function cos(x: real): real;
begin cos := __cos(x) end;

function arctan(x: real): real;
begin arctan := __portable_atan(x) end;

function trunc(x: real): integer;
begin
  if not ((x > -maxint - 2.0) and (x < maxint + 1.0)) then __abort('this real is too large for an integer');
  trunc := __float_to_int32(x)
end;

{ A half goes away from 0. }
function round(x: real): integer;
begin round := trunc(__round(x)) end;

{ ---- Characters and strings }

function chr(code: integer): char;
var s: string;
begin
  if (code < 0) or (code > 255) then __abort('no character has the code ' + __int_to_string(code));
  s := __text_of_byte(code);
  chr := s[1]
end;

function length(s: string): integer;
begin length := __text_length(s) end;

{ At most `count` characters, from a position that is counted from 1. }
function copy(s: string; from, count: integer): string;
begin copy := __substring(s, from - 1, count) end;

{ ---- Output. The grammar turns `write(x:8:2, y)` into `write(x, 8, 2); write(y)`. }

procedure write(s: string);
begin __write_string(1, s) end;

{ A value stands at the right of its width, and is never cut. }
procedure write(s: string; width: integer);
var column: integer;
begin
  for column := length(s) + 1 to width do write(' ');
  write(s)
end;

procedure write(n: integer);
begin write(__int_to_string(n)) end;

procedure write(n, width: integer);
begin write(__int_to_string(n):width) end;

procedure write(b: boolean; width: integer);
begin if b then write('TRUE':width) else write('FALSE':width) end;

procedure write(b: boolean);
begin write(b:0) end;

procedure write(x: real; width, decimals: integer);
begin write(__format_float('f', 0, decimals, x):width) end;

{ With no decimals given, the form is ` 1.50E+02`, with as many digits as fill the width. }
procedure write(x: real; width: integer);
begin
  if width < 8 then width := 8;
  write(__format_float('E', 0, width - 7, x):width)
end;

procedure write(x: real);
begin write(x:17) end;

procedure writeln;
begin writeln() end;

{ ---- Input. `eof` and `eoln` must see a character without taking it, so one is kept in hand. }

var
  _next: integer;  { its code, which is negative at the end of the input }
  _inHand: boolean;

function _peek: integer;
begin
  if not _inHand then
    repeat _next := __read_byte(0) until _next <> 13;
  _inHand := true;
  _peek := _next
end;

function _take: char;
begin
  if _peek < 0 then __abort('there is nothing left to read');
  _take := chr(_next);
  _inHand := false
end;

function eof: boolean;
begin eof := _peek < 0 end;

function eoln: boolean;
begin eoln := eof or (_peek = 10) end;

{ The end of a line is read as a space. }
procedure read(var c: char);
begin
  c := _take;
  if ord(c) = 10 then c := ' '
end;

{ The rest of the line, without its end. }
procedure read(var s: string);
begin
  s := '';
  while not eoln do s := s + _take
end;

procedure readln;
begin
  while not eoln do _inHand := false;
  if not eof then _inHand := false
end;

{ A sign if there is one, then digits. }
function _digits: string;
var s: string;
begin
  s := '';
  if (_peek = ord('+')) or (_peek = ord('-')) then s := _take;
  while (_peek >= ord('0')) and (_peek <= ord('9')) do s := s + _take;
  _digits := s
end;

procedure _findNumber;
begin
  while not eof and (_peek <= ord(' ')) do _inHand := false;
  if eof then __abort('there is nothing left to read')
end;

procedure read(var n: integer);
var x: real;
begin
  _findNumber;
  x := __parse_float(_digits);
  if __status <> 0 then __abort('the input has no integer here');
  if abs(x) > maxint then __abort('the integer in the input is too large');
  n := trunc(x)
end;

procedure read(var x: real);
var s: string;
begin
  _findNumber;
  s := _digits;
  if _peek = ord('.') then s := s + _take + _digits;
  if (_peek = ord('e')) or (_peek = ord('E')) then s := s + _take + _digits;
  x := __parse_float(s);
  if __status <> 0 then __abort('the input has no number here')
end;

{ Ends the program. }
procedure halt;
begin __exit(0) end;

end.
