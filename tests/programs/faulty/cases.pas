==== undeclared
program undeclared; begin total := 1 end.
==== narrowing
program narrowing; var n: integer; begin n := 7 / 2 end.
==== condition
program condition; var n: integer; begin if n then n := 1 end.
==== brackets
program brackets; var a, b: integer; begin if a < 1 and b < 2 then a := 1 end.
==== realDiv
program realDiv; begin writeln(7.0 div 2) end.
==== constant
program constant; const limit = 10; begin limit := 11 end.
==== notAVariable
program notAVariable; procedure bump(var n: integer); begin n := n + 1 end; begin bump(1 + 2) end.
==== varOfConstant
program varOfConstant; const k = 1; procedure bump(var n: integer); begin n := n + 1 end; begin bump(k) end.
==== varOfOtherType
program varOfOtherType; var n: integer; procedure halve(var x: real); begin x := x / 2 end; begin halve(n) end.
==== arity
program arity; procedure p(a, b: integer); begin end; begin p(1) end.
==== noValue
program noValue; var n: integer; procedure p; begin end; begin n := p end.
==== noArguments
program noArguments; function f(n: integer): integer; begin f := n end; begin writeln(f) end.
==== resultOutside
program resultOutside; function f: integer; begin f := 1 end; begin f := 2 end.
==== twice
program twice; procedure p(n: integer); begin end; procedure p(c: char); begin end; begin end.
==== noForward
program noForward; procedure a; begin b end; procedure b; begin end; begin a end.
==== otherHeading
program otherHeading; procedure p(n: integer); forward; procedure p(var n: integer); begin end; begin end.
==== noField
program noField; type point = record x, y: real end; var p: point; begin p.z := 1 end.
==== noCaret
program noCaret; type link = ^node; node = record next: link end; var p: link; begin p.next := nil end.
==== twoRecords
program twoRecords; type a = record x: real end; b = record x: real end; var u: a; v: b; begin u := v end.
==== twoEnumerations
program twoEnumerations; type day = (mon, tue); colour = (red, green); var d: day; begin d := red; d := 1 end.
==== wrongIndex
program wrongIndex; var count: array ['a'..'z'] of integer; begin count[1] := 0 end.
==== tooManyIndices
program tooManyIndices; var a: array [1..3] of integer; begin a[1, 2] := 0 end.
==== variableBound
program variableBound; var n: integer; a: array [1..n] of integer; begin end.
==== twoLabels
program twoLabels; var n: integer; begin case n of 1..5: ; 3: end end.
==== wrongLabel
program wrongLabel; var n: integer; begin case n of 'a': end end.
==== counter
program counter; var i: integer; begin for i := 1 to 3 do i := 5 end.
==== longCharacter
program longCharacter; var c: char; begin c := 'ab' end.
==== writeRecord
program writeRecord; var r: record x: real end; begin writeln(r) end.
==== readBoolean
program readBoolean; var b: boolean; begin read(b) end.
==== ordOfReal
program ordOfReal; begin writeln(ord(1.5)) end.
==== newInteger
program newInteger; var n: integer; begin new(n) end.
==== tooLarge
program tooLarge; begin writeln(2147483648) end.
==== missingSemicolon
program missingSemicolon;
var a: integer;
begin
  a := 1
  a := 2
end.
==== semicolonElse
program semicolonElse; var a: integer; begin if a = 1 then a := 2; else a := 3 end.
==== equalForBecomes
program equalForBecomes; var a: integer; begin a = 1 end.
==== noThen
program noThen; var a: integer; begin if a = 1 a := 2 end.
==== noDot
program noDot; begin end
==== keyword
program keyword; var end: integer; begin end.
==== openComment
program openComment; begin { never closed
end.
==== openString
program openString; begin writeln('abc) end.
==== sets
program sets; var s: set of char; begin if 'a' in ['a'..'z'] then end.
==== withs
program withs; var r: record x: real end; begin with r do x := 1 end.
==== gotos
program gotos; label 1; begin 1: goto 1 end.
==== files
program files; var f: file of integer; g: text; begin end.
==== variants
program variants; type r = record case b: boolean of true: (x: real); false: (n: integer) end; begin end.
==== passing
program passing; procedure twice(procedure p); begin p; p end; begin end.
==== outOfBounds
program outOfBounds; var a: array [5..9] of integer; i: integer; begin for i := 5 to 10 do a[i] := i end.
==== letterOutOfBounds
program letterOutOfBounds; var a: array ['a'..'z'] of integer; begin a['A'] := 1 end.
==== dayOutOfBounds
program dayOutOfBounds; type day = (mon, tue, wed); var a: array [mon..tue] of integer; d: day; begin d := wed; a[d] := 1 end.
==== followsNil
program followsNil; type link = ^node; node = record next: link end; var p: link; begin new(p); p^.next^.next := p end.
==== byZero
program byZero; var n: integer; begin writeln(1 mod n) end.
==== root
program root; begin writeln(sqrt(-1)) end.
==== noInput
program noInput; var n: integer; begin read(n) end.
==== pastTheEnd
program pastTheEnd; type day = (mon, tue); begin writeln(ord(succ(tue))) end.
==== noSuchCharacter
program noSuchCharacter; var n: integer; begin n := 300; writeln(chr(n)) end.
