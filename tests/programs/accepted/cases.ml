==== a match that misses a case
type t = A | B of int option | C of t * t
let f = function A -> 0 | B (Some 1) -> 1 | C (A, _) -> 2
let g = function [] -> 0 | [ _ ] -> 1
let h (x, y) = match x, y with true, _ -> 1 | _, "" -> 2
let k x = match x with n when n > 0 -> 1
let () = print_int (g [ 1; 2 ])
==== an arm that is never used
let f = function _ :: _ -> 1 | [] -> 0 | [ _ ] -> 2
let g = function 'a' .. 'z' -> 1 | 'q' -> 2 | _ -> 3
==== an uncaught exception shows its value and its calls
exception Bad of string * float list
let check x = if x < 0. then raise (Bad ("negative", [ x ])) else x
let all xs = 1 + List.length (List.map check xs)
let () = print_string "so far"; print_int (all [ 1.; -2. ])
==== a fault in the library
let first l = List.hd l + 1
let () = print_int (first [])
==== a failed assertion
let () = assert (1 > 2)
==== weak types
let cache = ref []
let id = Fun.id Fun.id
let empty = List.rev []
==== an abbreviation does not spread
type id = int
let next (i : id) : id = i + 1
let n = 5
let show = Printf.sprintf "%d"
let m = show (next n)
==== a value that is dropped
let () = List.map succ [ 1 ]; print_string; ()
