(* The machine has one type for `bytes` and `string`. *)

type t = bytes

external length : bytes -> int = "slength"
external get : bytes -> int -> char = "sget"
external set : bytes -> int -> char -> unit = "sset"
external unsafe_get : bytes -> int -> char = "sget"
external unsafe_set : bytes -> int -> char -> unit = "sset"
external create : int -> bytes = "smake"
external cat : bytes -> bytes -> bytes = "concatenate"
external equal : bytes -> bytes -> bool = "eq"
external compare : bytes -> bytes -> int = "compare"
external unsafe_to_string : bytes -> string = "identity"
external _as_bytes : string -> bytes = "identity"
external _part : bytes -> int -> int -> bytes = "substring"
external _copy : bytes -> int -> bytes -> int -> int -> unit = "scopy"

let empty = create 0
let fill bytes start size c =
  if not (_fits start size (length bytes)) then invalid_arg "String.fill / Bytes.fill";
  for i = start to start + size - 1 do set bytes i c done
let make size c =
  let made = create size in
  if c <> '\000' then for i = 0 to size - 1 do set made i c done;
  made
let init size f =
  let made = create size in
  for i = 0 to size - 1 do set made i (f i) done;
  made

let copy bytes = _part bytes 0 (length bytes)
let of_string text = copy (_as_bytes text)
let to_string bytes = unsafe_to_string (copy bytes)
let sub bytes start size =
  if _fits start size (length bytes) then _part bytes start size
  else invalid_arg "String.sub / Bytes.sub"
let sub_string bytes start size = unsafe_to_string (sub bytes start size)

let _blit name source start target at size =
  if _fits start size (length source) && _fits at size (length target) then
    _copy source start target at size
  else invalid_arg name
let blit source start target at size = _blit "Bytes.blit" source start target at size
let blit_string source start target at size =
  _blit "String.blit / Bytes.blit_string" (_as_bytes source) start target at size

let iter (f : char -> unit) bytes = for i = 0 to length bytes - 1 do f (get bytes i) done
let iteri (f : int -> char -> unit) bytes = for i = 0 to length bytes - 1 do f i (get bytes i) done
let map f bytes =
  let made = create (length bytes) in
  for i = 0 to length bytes - 1 do set made i (f (get bytes i)) done;
  made
