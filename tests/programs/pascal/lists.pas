{ Pointers: a sorted list and a search tree, changed through `var` parameters, and a ring. }
program lists(output);

type
  list = ^cell;
  cell = record value: integer; next: list end;
  tree = ^node;
  node = record key: integer; left, right: tree end;

var
  numbers: list;
  root: tree;
  i: integer;

procedure insert(var l: list; value: integer);
var fresh: list;
begin
  if (l <> nil) and (l^.value < value) then
    insert(l^.next, value)
  else
  begin
    new(fresh);
    fresh^.value := value;
    fresh^.next := l;
    l := fresh
  end
end;

procedure dropOdd(var l: list);
var old: list;
begin
  if l <> nil then
  begin
    dropOdd(l^.next);
    if odd(l^.value) then begin old := l; l := l^.next; dispose(old) end
  end
end;

function reversed(l: list): list;
var done, rest: list;
begin
  done := nil;
  while l <> nil do begin rest := l^.next; l^.next := done; done := l; l := rest end;
  reversed := done
end;

procedure print(l: list);
begin
  while l <> nil do begin write(l^.value:3); l := l^.next end;
  writeln
end;

procedure add(var t: tree; key: integer);
begin
  if t = nil then begin new(t); t^.key := key; t^.left := nil; t^.right := nil end
  else if key < t^.key then add(t^.left, key)
  else add(t^.right, key)
end;

{ Wirth's deletion: a node with two children takes the largest key on its left. }
procedure remove(var t: tree; key: integer);
var old: tree;

  procedure takeLargest(var r: tree);
  begin
    if r^.right <> nil then takeLargest(r^.right)
    else begin t^.key := r^.key; old := r; r := r^.left end
  end;

begin
  if t = nil then
  else if key < t^.key then remove(t^.left, key)
  else if key > t^.key then remove(t^.right, key)
  else
  begin
    old := t;
    if t^.left = nil then t := t^.right
    else if t^.right = nil then t := t^.left
    else takeLargest(t^.left);
    dispose(old)
  end
end;

function picture(t: tree): string;
begin
  if t = nil then picture := ''
  else picture := '(' + picture(t^.left) + chr(ord('0') + t^.key) + picture(t^.right) + ')'
end;

{ Who is left when every `step`th of a ring goes out. }
function survivor(count, step: integer): integer;
var first, last: list; k: integer;
begin
  new(first); first^.value := 1; last := first;
  for k := 2 to count do begin new(last^.next); last := last^.next; last^.value := k end;
  last^.next := first;
  repeat
    for k := 2 to step do last := last^.next;
    last^.next := last^.next^.next
  until last^.next = last;
  survivor := last^.value
end;

begin
  numbers := nil;
  root := nil;
  for i := 1 to 10 do insert(numbers, i * 7 mod 11);
  print(numbers);
  dropOdd(numbers);
  print(reversed(numbers));
  print(numbers);

  for i := 1 to 6 do add(root, i * 4 mod 7);
  writeln(picture(root));
  remove(root, 4); remove(root, 5); remove(root, 9);
  writeln(picture(root));

  writeln(survivor(41, 3))
end.
