(* A function is itself, wherever it is named. *)
let hello () = ()
let other () = ()
let rec count n = if n = 0 then 0 else count (n - 1)
module Nat = struct type t = Z | S of t end
let rec size = let open Nat in function Z -> 0 | S n -> 1 + size n
let local step =
  let move x = x + step and back x = x - step in
  let rec again x = if x > 9 then x else again (move x) in
  (List.memq move [ back; move ], move == back, again == again, move)

let () =
  let handlers = List.filter (fun h -> h != hello) [ hello; other ] in
  Printf.printf "%b %b %b %d\n" (hello == hello) (hello == other) (count == count) (List.length handlers);
  Printf.printf "%b %d %d\n" (List.mem count [ count ]) (compare (1, size) (1, size)) (size Nat.(S (S Z)));
  let a, b, c, one = local 1 and _, _, _, two = local 2 in
  Printf.printf "%b %b %b %b %b\n" a b c (one == two) (one == one);
  print_string (try string_of_bool (hello = hello) with Invalid_argument why -> why)
