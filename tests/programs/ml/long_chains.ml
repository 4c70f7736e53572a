(* Many bindings of one key take no stack, and keep their order. *)
let count = 5000
let table = Hashtbl.create 1

(* This key shares the chain of key 0, at its far end. *)
let other =
  let rec from key = if Hashtbl.hash key land 0xfff = Hashtbl.hash 0 land 0xfff then key else from (key + 1) in
  from 1
let () = Hashtbl.add table other 1; Hashtbl.add table other 2
let () = for i = 1 to count do Hashtbl.add table 0 i done
let () = Printf.printf "%d %d\n" (Hashtbl.length table) (Hashtbl.find table 0)

let () = Hashtbl.replace table other 3; Hashtbl.add table other 4; Hashtbl.remove table other
let () = List.iter print_int (Hashtbl.find_all table other)
let () = Hashtbl.remove table other
let () = Printf.printf " %d %d\n" (Hashtbl.find table other) (List.length (Hashtbl.find_all table 0))

let () = Hashtbl.filter_map_inplace (fun key n -> if key = 0 && n mod 1000 = 0 then None else Some n) table
let () = Hashtbl.remove table 0; Hashtbl.replace table 0 (count - 1)
let is_descending =
  let check key n (holds, last) = if key = 0 then (holds && n < last, n) else (holds, last) in
  fst (Hashtbl.fold check (Hashtbl.copy table) (true, max_int))
let () = Printf.printf "%d %d %b\n" (Hashtbl.length table) (Hashtbl.find table 0) is_descending
