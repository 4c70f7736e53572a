==== open
let index _ _ = -1
open Bytes
let () = print_int (index (of_string "stage") 'g')
==== let open, and M.( )
let value = 1
let a = let open Option in value
let b = Option.(value)
let c = value
==== a name of Stdlib is hidden
let a = Float.(succ 1.)
let b = Result.(compare)
==== through an alias
let to_seq = 1
module L = List
open L
let a = to_seq
==== Stdlib, opened again
let ( ^^ ) a b = a + b
module Set = struct let empty = 0 end
open Stdlib
let a = 1 ^^ 2
let b = Set.empty
==== a submodule of Stdlib
let to_seq = 1
let a = Stdlib.String.(to_seq)
==== an exception
exception Break
let stop () = raise Break
open Sys
let () = try stop () with Break -> ()
==== a constructor
type kind = Native | Foreign
open Sys
let kind = Native
==== a type and a field
type control = { verbose : int }
open Gc
let f (settings : control) = settings
let g settings = settings.verbose
==== a submodule
module State = struct let make = 1 end
open Random
let a = State.make
==== in the name's own definition
open Bytes
let index text = index text 'a'
