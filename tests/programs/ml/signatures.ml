type id = int
type 'a pair = 'a * 'a
type ('a, 'b) table = ('a, 'b list) Hashtbl.t
type abstract
type tree = Leaf | Node of forest * (int -> int) and forest = tree list
type 'a box = { mutable item : 'a; others : 'a pair option }
exception Bad of id * string list
exception Single of (int * int)
let next (i : id) : id = i + 1
let swap ((a, b) : 'a pair) = (b, a)
let group (t : (_, _) table) k v = Hashtbl.replace t k (v :: Option.get (Hashtbl.find_opt t k))
let ( <+> ) f g x = f (g x), [| x |]
let named (x : 'elt) (y : 'b) z = (x, y, z)
let printer = Printf.sprintf "%d %s"
let log format = Printf.printf format
let queue : int Queue.t = Queue.create ()
let buffer = Buffer.create 1
let shadowed = 1
let shadowed = "two"
let a, (b, _) = 1, ('b', ())
module Inner = struct
  type t = A | B of tree
  let make () = B Leaf
  module Deep = struct let all = [A] end
end
module Short = Inner.Deep
let made = Inner.make ()
let long_one f g h i j k = (f (g, h), [i; j], fun (first_argument : (int * string * float) list) -> k first_argument (Ok (Some h)))
let () = print_string (printer (next 1) shadowed)
