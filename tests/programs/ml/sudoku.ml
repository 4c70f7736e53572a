let grid = Bytes.of_string "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79"
exception Solved
let allowed at c =
  let row = at / 9 and column = at mod 9 in
  let rec from i = i = 9 ||
    Bytes.get grid (row * 9 + i) <> c && Bytes.get grid (i * 9 + column) <> c
    && Bytes.get grid ((row / 3 * 3 + i / 3) * 9 + column / 3 * 3 + i mod 3) <> c && from (i + 1) in
  from 0
let rec search at =
  if at = 81 then raise Solved
  else if Bytes.get grid at <> '.' then search (at + 1)
  else String.iter (fun c -> if allowed at c then (Bytes.set grid at c; search (at + 1); Bytes.set grid at '.')) "123456789"
let () = try search 0 with Solved -> for row = 0 to 8 do print_bytes (Bytes.sub grid (row * 9) 9); print_newline () done
