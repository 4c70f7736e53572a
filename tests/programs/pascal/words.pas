{ Text: reads to the end of the input by characters, and counts lines, letters and words. }
program words(input, output);

type
  letter = 'a'..'z';
  entry = record spelling: string; count: integer end;

var
  table: array [1..50] of entry;
  used, lines, i: integer;
  seen: array [letter] of integer;
  title, current: string;
  c: char;

{ Keeps the table in alphabetical order. }
procedure note(var spelling: string);
var at, k: integer;
begin
  if spelling <> '' then
  begin
    at := 1;
    while (at <= used) and (table[at].spelling < spelling) do at := at + 1;
    if (at > used) or (table[at].spelling <> spelling) then
    begin
      for k := used downto at do table[k + 1] := table[k];
      used := used + 1;
      table[at].spelling := spelling;
      table[at].count := 0
    end;
    table[at].count := table[at].count + 1;
    spelling := ''
  end
end;

function isPalindrome(s: string): boolean;
begin
  isPalindrome := (length(s) < 2) or (s[1] = s[length(s)]) and isPalindrome(copy(s, 2, length(s) - 2))
end;

begin
  readln(title);
  used := 0; lines := 0; current := '';
  for c := 'a' to 'z' do seen[c] := 0;
  while not eof do
  begin
    while not eoln do
    begin
      read(c);
      if (c >= 'A') and (c <= 'Z') then c := chr(ord(c) - ord('A') + ord('a'));
      case c of
        'a'..'z': begin current := current + c; seen[c] := seen[c] + 1 end;
        '''': current := current + c
      else
        note(current)
      end
    end;
    note(current);
    readln;
    lines := lines + 1
  end;

  writeln('''', title, ''' has ', lines, ' lines');
  for i := 1 to used do
  begin
    write(table[i].spelling:6, table[i].count:2);
    if isPalindrome(table[i].spelling) then write(' both ways');
    writeln
  end;
  c := pred('a');
  repeat
    c := succ(c);
    if seen[c] > 3 then write(c:2, seen[c])
  until c = 'z';
  writeln
end.
