type t = char

external code : char -> int = "code"
external unsafe_chr : int -> char = "chr"
external escaped : char -> string = "escape_char"
external equal : char -> char -> bool = "eq"
let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else unsafe_chr n
let compare a b = code a - code b
let lowercase_ascii c = if 'A' <= c && c <= 'Z' then unsafe_chr (code c + 32) else c
let uppercase_ascii c = if 'a' <= c && c <= 'z' then unsafe_chr (code c - 32) else c
