type point = { x : int; y : int }
type vector = { x : float; y : float; mutable z : float }
type 'a tagged = { tag : string; value : 'a }
type shape = Dot | Line of point * point | Pair of (int * int)
type other = Dot | Blob
let norm (p : point) = p.x + p.y
let origin : point = { x = 0; y = 0 }
let v = { x = 1.; y = 2.; z = 3. }
let retag t = { t with value = string_of_int t.value }
let size (s : shape) = match s with Dot -> 0 | Line ({ x; _ }, { y = h; _ }) -> x + h | Pair p -> fst p
module Geometry = struct
  type t = { width : int; height : int }
  exception Flat of t
  let area { width; height } = if height = 0 then raise (Flat { width; height }) else width * height
  module Unit = struct let square = { width = 1; height = 1 } type kind = Small | Large of t end
end
module U = Geometry.Unit
let () =
  v.z <- v.z +. v.x;
  Printf.printf "%d %g %s %d\n" (norm { origin with y = 4 }) v.z (retag { tag = ""; value = 5 }).value (size Dot);
  print_int (size (Line (origin, { x = 1; y = 2 })) + size (Pair (3, 4)));
  let r = { Geometry.width = 2; height = 0 } in
  (try print_int (Geometry.area r) with Geometry.Flat { Geometry.width; _ } -> print_int width);
  print_int U.square.Geometry.width;
  let open Geometry in
  (match Unit.Large r with U.Small -> () | U.Large { width = w; height = _ } -> print_int w);
  let copy = { v with x = 9. } in
  copy.z <- 0.;
  Printf.printf " %g %B %B" v.z (v = { v with z = v.z }) (v == { v with z = v.z })
