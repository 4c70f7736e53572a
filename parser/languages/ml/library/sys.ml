external time : unit -> float = "time"
external opaque_identity : 'a -> 'a = "identity"
external _argument_count : unit -> int = "argument_count"
external _argument : int -> string = "argument"
let argv = Array.init (_argument_count ()) _argument
let word_size = 64
let int_size = 63
