(* A counter, scrambled by shifts and multiplications, in the manner of SplitMix (Steele, Lea and
   Flood, 2014) but on 63 bits. *)

external _seed : unit -> int = "seed"

let _counter = ref 0
let init seed = _counter := seed * 0x2545_f491_4f6c_dd1d
let self_init () = init (_seed ())

let _next () =
  _counter := !_counter + 0x1e37_79b9_7f4a_7c15;
  let z = !_counter in
  let z = (z lxor (z lsr 30)) * 0x3f58_476d_1ce4_e5b9 in
  let z = (z lxor (z lsr 27)) * 0x14d0_49bb_1331_11eb in
  (z lxor (z lsr 31)) lsr 1

let bits () = _next () lsr 32
let bool () = _next () land 1 = 1
let int bound = if bound <= 0 || bound > 0x3fff_ffff then invalid_arg "Random.int" else _next () mod bound
let float bound = float_of_int (_next () lsr 9) /. 9007199254740992. *. bound
