==== commas in a list that is used later
let numbers = [1, 2, 3]
let doubled = List.map (fun n -> 2 * n) numbers
==== commas in a list whose item is used
let numbers = [ 1, 2, 3 ]
let () = print_int (List.hd numbers)
==== commas in a list that a function makes
let both a b = [a, b]
let () = List.iter print_int (both 1 2)
==== commas in a list that is matched
let first = match [1, 2] with [] -> 0 | 1 :: _ -> 1 | _ -> 2
==== commas in a pattern
let sum (list : int list) = match list with [a, b] -> a + b | _ -> 0
==== commas in a pattern, met at a call
let sum = function [a, b] -> a + b | _ -> 0
let three = sum [1; 2]
==== commas in an array
let cells = [|1, 2, 3|]
let next = cells.(0) + 1
==== a list of one pair that was meant
let ages = [("Ada", 36)]
let age : int = List.hd ages
==== a string indexed as an array
let s = "abc"
let first = s.(0)
let () = s.(0) <- 'x'
==== a parameter indexed as an array
let first s = s.(0)
let c = first "abc"
==== an array indexed as a string
let a = [| 1 |]
let first = a.[0]
==== an array indexed as a string, assigned
let () = a.[0] <- 1
==== other things indexed
let a = [1; 2].(0)
let b = (Bytes.create 1).[0]
let c = "abc"[0]
==== a # comment on the first line
# use the smaller one
let x = 1
==== a # comment after code
let x = 1 #one
==== a # comment that cannot be read
let x = 1
# déjà
==== a prompt
# let x = 1;;
==== a call of a method
let f point = point#x
==== a // comment on the first line
// the answer
let x = 42
==== a // comment that parses
let x = 42 // the answer
let y = x
==== a // comment that fails on the next line
let x = 42
// Adds one.
let y = x + 1
==== a /* comment
/* the answer */
let x = 42
==== a program's own //
let ( // ) a b = a / b
let x = (4 // 2
==== a ; after a definition
let x = 1;
let y = 2
==== a ; after each definition
let x = 1;
let f n =
  let m = n in
  m + x;
let () = print_int (f 1);;
==== a ; between definitions on one line
let x = 1; let y = 2 let z = 3
==== a local let with no in
let () =
  print_int 1;
  let y = 2;
  print_int y
==== a ; between a definition and its use
let x = 1;
print_int x
==== a ; between a function and its use
let next n = n + 1;
print_int (next 1)
==== a ; after a type
type t = A | B;
let x = A
==== a ; after in
let x = let y = 1 in; y
==== a ; on the line before else
let f c =
  if c then
    print_int 1;
  else
    print_int 2
==== two commands before else
let f c = if c then print_int 1; (print_int 2; print_int 3) else ()
==== a ; before the else of an outer if
let f a b = if a then if b then () else (); else ()
==== a ;; before else
let f c = if c then print_int 1;; else ()
==== misspelt, or lacking
let a = List.lenght
let b = List.to_seq
let c = List.to_sq
let d = List.nothing_like_it
module L = List
let e = L.fold_lft
let f = L.of_seq
let g = Queue.Emty
let h = Sys.Break
let i : Hashtbl.statistics = Random.State.make
==== a ; after an expression that stands alone
let x = 1;;
print_int x;
let y = 2
