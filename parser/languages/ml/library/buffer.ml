type t = { mutable store : bytes; mutable used : int }

(* The size is a hint, so a wild one must not exhaust the heap. *)
let create size = { store = Bytes.create (max 8 (min size 0x100_0000)); used = 0 }
let length buffer = buffer.used
let to_bytes buffer = Bytes._part buffer.store 0 buffer.used
let contents buffer = _as_string (to_bytes buffer)
let nth buffer i =
  if i < 0 || i >= buffer.used then invalid_arg "Buffer.nth" else Bytes.get buffer.store i
let sub buffer start size =
  if _fits start size buffer.used then _as_string (Bytes._part buffer.store start size)
  else invalid_arg "Buffer.sub"
let clear buffer = buffer.used <- 0
let reset buffer = clear buffer; buffer.store <- Bytes.create 8
let truncate buffer size =
  if _fits 0 size buffer.used then buffer.used <- size else invalid_arg "Buffer.truncate"

let _grow buffer needed =
  let store = Bytes.create (max needed (2 * Bytes.length buffer.store)) in
  Bytes._copy buffer.store 0 store 0 buffer.used;
  buffer.store <- store
let add_char buffer c =
  let at = buffer.used in
  if at = Bytes.length buffer.store then _grow buffer (at + 1);
  Bytes.set buffer.store at c;
  buffer.used <- at + 1
let _add buffer bytes start size =
  let at = buffer.used in
  if at + size > Bytes.length buffer.store then _grow buffer (at + size);
  Bytes._copy bytes start buffer.store at size;
  buffer.used <- at + size
let add_bytes buffer bytes = _add buffer bytes 0 (Bytes.length bytes)
let add_string buffer text = add_bytes buffer (Bytes._as_bytes text)
let add_substring buffer text start size =
  let bytes = Bytes._as_bytes text in
  if _fits start size (Bytes.length bytes) then _add buffer bytes start size
  else invalid_arg "Buffer.add_substring/add_subbytes"
let add_buffer buffer other = _add buffer other.store 0 other.used
