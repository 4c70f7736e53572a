(* Each runs one whole collection. *)

external minor : unit -> unit = "collect"
external major : unit -> unit = "collect"
external full_major : unit -> unit = "collect"
external compact : unit -> unit = "collect"
