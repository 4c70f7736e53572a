==== int operator on floats
let half x = 1.5 + x
==== float operator on an int
let area r = 3 *. r
==== no rec
let fact n = if n = 0 then 1 else n * fact (n - 1)
==== no !
let n = ref 0
let () = print_int (n + 1)
==== no ;;
let x = 1
print_int x
==== no ;; before a local let
let greet () = print_string "a"
let y = 2 in print_int y
==== a ; before else
let f x = if x then print_int 1; else print_int 2
==== a negative argument
let f x = x + 1
let y = f -1
==== an inline record
type t = Leaf of { width : int }
==== misspelt names
type t = Leaf | Node and r = { width : int }
let a = Laef
let b r = r.widht
let c = Lst.length
let d = List.lenght
let e = prnt_int
==== commas for semicolons
let total = List.fold_left ( + ) 0 [1, 2, 3]
==== arguments as a tuple
let add a b = a + b
let () = print_int (add (1, 2))
==== too many arguments
let () = print_int succ 1
==== a missing ;
let () =
  print_string "a"
  print_string "b"
==== = for :=
let r = ref 0
let () = r = 1
==== an if with no else
let f x = if x then 1
==== a missing field
type r = { a : int; b : int }
let r = { a = 1 }
==== a constructor's arguments
type t = Pair of int * int
let f (Pair p) = p
==== a format
let () = Printf.printf "%d" "one"
let () = Printf.printf "%y"
==== %a
let () = Printf.printf "%a" output_string "x"
==== a functor
module S = Set.Make (String)
==== a functor's definition
module F (X : sig end) = struct end
==== a signature
module type S = sig end
==== labels
let f ~x = x
==== polymorphic variants
let x = `A
==== objects
let o = object method m = 1 end
==== lazy
let x = lazy 1
==== a recursive value
let rec ones = 1 :: ones
==== a GADT
type _ t = Int : int t
==== binding operators
let ( let* ) = Option.bind
==== a directive
#use "other.ml"
==== a long integer
let n = 1L
==== outside the library
let s = List.to_seq [1]
let t = Scanf.scanf
let u = Option.value
let v = at_exit
==== external
external f : int -> int = "f"
==== the library's own names
let n = List._count
let m = stdout._output
==== polymorphic recursion
let rec f : 'a. 'a -> int = fun _ -> 0
==== a string is not mutable
let f s = s.[0] <- 'a'
==== the function of an iterator gives unit
let () = List.iter (fun x -> Printf.printf "%d %d" x) [1; 2]
==== two types of one name
type t = A
let x = A
type t = B
let f B = 1
let y = f x
==== an index in square brackets
let a = [| 1 |]
let first = a[0]
==== an index in square brackets, assigned
let () = a[0] <- 1
==== constructors in lower case
type tree = leaf | node of tree
==== a loop with no end
let () = for i = 1 to 2 do begin print_int i end
