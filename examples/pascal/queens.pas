{ Wirth's eight queens: backtracking, with arrays whose bounds start at 1, at 2 and below 0. }
PROGRAM Queens(output);

CONST
  Size = 8;
  Reach = Size - 1;

VAR
  rowFree: ARRAY [1..Size] OF Boolean;
  upFree: ARRAY [2..16] OF Boolean;
  downFree: ARRAY [-Reach..Reach] OF Boolean;
  rowOf: ARRAY [1..Size] OF Integer;
  solutions, i: Integer;

PROCEDURE Draw;
VAR row, column: Integer;
BEGIN
  FOR row := Size DOWNTO 1 DO
  BEGIN
    Write(row);
    FOR column := 1 TO Size DO
      IF rowOf[column] = row THEN Write('Q':2) ELSE Write('.':2);
    WriteLn
  END
END;

PROCEDURE Place(column: Integer);
VAR row: Integer;

  PROCEDURE Mark(free: Boolean);
  BEGIN
    rowFree[row] := free;
    upFree[row + column] := free;
    downFree[row - column] := free
  END;

BEGIN
  FOR row := 1 TO size DO
    IF rowfree[row] AND upfree[row + column] AND downfree[row - column] THEN
    BEGIN
      rowOf[column] := row;
      mark(FALSE);
      IF column < Size THEN
        place(column + 1)
      ELSE
      BEGIN
        solutions := Succ(solutions);
        IF solutions = 1 THEN draw
      END;
      mark(TRUE)
    END
END;

BEGIN
  FOR i := 1 TO Size DO rowFree[i] := true;
  FOR i := 2 TO 2 * Size DO upFree[i] := true;
  FOR i := -Reach TO Reach DO downFree[i] := true;
  solutions := 0;
  Place(1);
  WriteLn(solutions, ' solutions')
END.
