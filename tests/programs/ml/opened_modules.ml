(* What `open` hides, and what it leaves. *)
let index _ _ = -1
let () = print_int (Bytes.(length empty) + index 0 0)

module Inner = struct
  open Bytes
  let size = length empty
end
open Inner
let () = print_int (index size 0)

open Bytes
let index _ _ = 7
let () = print_int (index empty 'a')

module Random = struct let bits = 3 end
let full_int = 4
let () = print_int Random.(bits + full_int)

(* A known type chooses among constructors and fields of one name. *)
type kind = Native | Foreign
type settings = { verbose : int }
exception Other
let name (kind : kind) = Sys.(match kind with Native -> "native" | Foreign -> "foreign")
let () = print_string (name Native)
let () = Sys.(try raise Other with Other -> print_string " other ")
let () = Gc.(let settings = { verbose = 5 } in print_int settings.verbose)

type answer = None | Ok
let rank = function None -> 0 | Ok -> 1
let mine = Stdlib.(None)
let theirs = Option.(None)
let () = print_int (rank mine + List.length (Option.to_list theirs))
let () = match Option.Some (Result.Ok 8) with Option.Some (Result.Ok n) -> print_int n | _ -> ()
let () = List.(iter print_int (1 :: 2 :: []))

let () = Float.(Printf.printf " %.3f %.3f %.1f %g\n" (tan 1.) (atan2 1. 2.) (hypot 3. 4.) max_float)
