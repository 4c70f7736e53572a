type t = string

external length : string -> int = "slength"
external get : string -> int -> char = "sget"
external unsafe_get : string -> int -> char = "sget"
external equal : string -> string -> bool = "eq"
external compare : string -> string -> int = "compare"
external escaped : string -> string = "escape_string"
external _part : string -> int -> int -> string = "substring"

let make size c = _as_string (Bytes.make size c)
let init size f = _as_string (Bytes.init size f)
let sub text start size =
  if _fits start size (length text) then _part text start size
  else invalid_arg "String.sub / Bytes.sub"

let concat separator parts =
  let rec size total = function
    | [] -> total
    | part :: rest -> size (total + length separator + length part) rest
  in
  let put made at part = Bytes._copy (Bytes._as_bytes part) 0 made at (length part); at + length part in
  let rec place made at = function
    | [] -> _as_string made
    | part :: rest -> place made (put made (put made at separator) part) rest
  in
  match parts with
  | [] -> ""
  | first :: rest ->
    let made = Bytes.create (size (length first) rest) in
    place made (put made 0 first) rest

let iter (f : char -> unit) text = for i = 0 to length text - 1 do f (get text i) done
let iteri (f : int -> char -> unit) text = for i = 0 to length text - 1 do f i (get text i) done
let map f text = _as_string (Bytes.map f (Bytes._as_bytes text))
let mapi f text = init (length text) (fun i -> f i (get text i))
let fold_left f total text =
  let rec from i total = if i = length text then total else from (i + 1) (f total (get text i)) in
  from 0 total
let fold_right f text total =
  let rec from i total = if i < 0 then total else from (i - 1) (f (get text i) total) in
  from (length text - 1) total
let for_all holds text =
  let rec from i = i = length text || (holds (get text i) && from (i + 1)) in
  from 0
let exists holds text =
  let rec from i = i < length text && (holds (get text i) || from (i + 1)) in
  from 0

(* Both give -1 if the character is not there. *)
let rec _next text i c = if i >= length text then -1 else if get text i = c then i else _next text (i + 1) c
let rec _previous text i c = if i < 0 || get text i = c then i else _previous text (i - 1) c
let _found i = if i < 0 then raise Not_found else i
let _if_found i = if i < 0 then None else Some i

let contains text c = _next text 0 c >= 0
let index text c = _found (_next text 0 c)
let index_opt text c = _if_found (_next text 0 c)
let index_from text start c =
  if _fits start 0 (length text) then _found (_next text start c)
  else invalid_arg "String.index_from / Bytes.index_from"
let index_from_opt text start c =
  if _fits start 0 (length text) then _if_found (_next text start c)
  else invalid_arg "String.index_from_opt / Bytes.index_from_opt"
let rindex text c = _found (_previous text (length text - 1) c)
let rindex_opt text c = _if_found (_previous text (length text - 1) c)

let split_on_char separator text =
  let rec before stop parts =
    let at = _previous text (stop - 1) separator in
    let parts = _part text (at + 1) (stop - at - 1) :: parts in
    if at < 0 then parts else before at parts
  in
  before (length text) []

let trim text =
  let is_blank i = match get text i with ' ' | '\t' | '\n' | '\r' | '\012' -> true | _ -> false in
  let rec first i = if i < length text && is_blank i then first (i + 1) else i in
  let start = first 0 in
  let rec stop i = if i > start && is_blank (i - 1) then stop (i - 1) else i in
  _part text start (stop (length text) - start)

let uppercase_ascii text = map Char.uppercase_ascii text
let lowercase_ascii text = map Char.lowercase_ascii text
let _map_first f text = mapi (fun i c -> if i = 0 then f c else c) text
let capitalize_ascii text = _map_first Char.uppercase_ascii text
let uncapitalize_ascii text = _map_first Char.lowercase_ascii text
