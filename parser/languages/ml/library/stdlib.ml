(* The module that is always open. A name that starts with `_` is hidden from programs.
   The compiler knows `ref` and `format` by their places, so they come first. *)

type 'a ref = { mutable contents : 'a }

(* `_run finish` takes the arguments, then gives `finish` whether to flush, and the text. *)
type ('a, 'b, 'c) format = { _run : (bool -> string -> 'c) -> 'a }

type 'a option = None | Some of 'a
type ('a, 'b) result = Ok of 'a | Error of 'b
type in_channel = { _input : int }
type out_channel = { _output : int }

exception Out_of_memory
exception Sys_error of string
exception Failure of string
exception Invalid_argument of string
exception End_of_file
exception Division_by_zero
exception Not_found
exception Match_failure of (string * int * int)
exception Stack_overflow
exception Assert_failure of (string * int * int)
exception Exit

external raise : exn -> 'a = "raise"
external raise_notrace : exn -> 'a = "raise"
let failwith message = raise (Failure message)
let invalid_arg message = raise (Invalid_argument message)

external _exit : int -> unit = "exit"
let exit code = _exit code; raise Exit

external ( = ) : 'a -> 'a -> bool = "eq"
external ( <> ) : 'a -> 'a -> bool = "neq"
external ( < ) : 'a -> 'a -> bool = "lt"
external ( > ) : 'a -> 'a -> bool = "gt"
external ( <= ) : 'a -> 'a -> bool = "le"
external ( >= ) : 'a -> 'a -> bool = "ge"
external ( == ) : 'a -> 'a -> bool = "same"
external ( != ) : 'a -> 'a -> bool = "not_same"
external compare : 'a -> 'a -> int = "compare"
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b

external not : bool -> bool = "not"
external ( && ) : bool -> bool -> bool = "and_then"
external ( || ) : bool -> bool -> bool = "or_else"
external ( |> ) : 'a -> ('a -> 'b) -> 'b = "pipe"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "apply"
external ignore : 'a -> unit = "ignore"
external fst : 'a * 'b -> 'a = "fst"
external snd : 'a * 'b -> 'b = "snd"

external ref : 'a -> 'a ref = "new"
external ( ! ) : 'a ref -> 'a = "read"
external ( := ) : 'a ref -> 'a -> unit = "write"
external incr : int ref -> unit = "increment"
external decr : int ref -> unit = "decrement"

let rec ( @ ) front back = match front with [] -> back | x :: rest -> x :: (rest @ back)
external ( ^ ) : string -> string -> string = "concatenate"

external ( + ) : int -> int -> int = "wadd"
external ( - ) : int -> int -> int = "wsub"
external ( * ) : int -> int -> int = "wmul"
external ( / ) : int -> int -> int = "wdiv"
external ( mod ) : int -> int -> int = "mod"
external ( ~- ) : int -> int = "wneg"
external ( ~+ ) : int -> int = "identity"
external ( land ) : int -> int -> int = "land"
external ( lor ) : int -> int -> int = "lor"
external ( lxor ) : int -> int -> int = "lxor"
external ( lsl ) : int -> int -> int = "lsl"
external ( lsr ) : int -> int -> int = "lsr"
external ( asr ) : int -> int -> int = "asr"
let lnot n = n lxor -1
let succ n = n + 1
let pred n = n - 1
let abs n = if n >= 0 then n else -n
let max_int = 0x3fff_ffff_ffff_ffff
let min_int = -0x4000_0000_0000_0000

(* Whether `length` items from `start` lie within `size` items. *)
let _fits start length size = start >= 0 && length >= 0 && start <= size - length

external ( +. ) : float -> float -> float = "fadd"
external ( -. ) : float -> float -> float = "fsub"
external ( *. ) : float -> float -> float = "fmul"
external ( /. ) : float -> float -> float = "fdiv"
external ( ** ) : float -> float -> float = "pow"
external ( ~-. ) : float -> float = "fneg"
external ( ~+. ) : float -> float = "identity"
external sqrt : float -> float = "fsqrt"
external exp : float -> float = "exp"
external log : float -> float = "log"
external log10 : float -> float = "log10"
external sin : float -> float = "sin"
external cos : float -> float = "cos"
external tan : float -> float = "tan"
external asin : float -> float = "asin"
external acos : float -> float = "acos"
external atan : float -> float = "atan"
external atan2 : float -> float -> float = "atan2"
external sinh : float -> float = "sinh"
external cosh : float -> float = "cosh"
external tanh : float -> float = "tanh"
external hypot : float -> float -> float = "hypot"
external floor : float -> float = "floor"
external ceil : float -> float = "ceil"
external mod_float : float -> float -> float = "fmod"
external _trunc : float -> float = "trunc"
external _copysign : float -> float -> float = "copysign"
let abs_float x = if x > 0. then x else if x < 0. then -.x else _copysign x 1.
let modf x =
  let whole = _trunc x in
  (_copysign (if x = whole then 0. else x -. whole) x, whole)
let infinity = 1. /. 0.
let neg_infinity = -1. /. 0.
let nan = _copysign (0. /. 0.) 1.
let max_float = 1.7976931348623157e308
let min_float = 2.2250738585072014e-308
let epsilon_float = 2.220446049250313e-16

external float : int -> float = "itof"
external float_of_int : int -> float = "itof"
external truncate : float -> int = "ftoi"
external int_of_float : float -> int = "ftoi"
external int_of_char : char -> int = "code"
external _chr : int -> char = "chr"
let char_of_int n = if n < 0 || n > 255 then invalid_arg "char_of_int" else _chr n

external _status : unit -> int = "status"
external _parse_int : string -> int = "parse_int"
external _parse_float : string -> float = "parse_float"
external string_of_int : int -> string = "int_to_string"
external string_of_float : float -> string = "float_to_string"
let string_of_bool b = if b then "true" else "false"
let int_of_string text =
  let n = _parse_int text in
  if _status () = 0 then n else failwith "int_of_string"
let int_of_string_opt text =
  let n = _parse_int text in
  if _status () = 0 then Some n else None
let float_of_string text =
  let x = _parse_float text in
  if _status () = 0 then x else failwith "float_of_string"
let float_of_string_opt text =
  let x = _parse_float text in
  if _status () = 0 then Some x else None
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string text =
  match bool_of_string_opt text with Some b -> b | None -> invalid_arg "bool_of_string"

external _fault : unit -> string = "fault"
let _raise_status () = raise (if _status () = 1 then End_of_file else Sys_error (_fault ()))

external _open_output : string -> int = "open_output"
external _write_string : int -> string -> bool = "write_string"
external _write_byte : int -> int -> bool = "write_byte"
external _flush : int -> bool = "flush"
external _flush_all : unit -> bool = "flush_all"
external _close : int -> bool = "close"
external _as_string : bytes -> string = "identity"
let stdout = { _output = 1 }
let stderr = { _output = 2 }
let open_out name =
  let number = _open_output name in
  if number < 0 then _raise_status () else { _output = number }
let open_out_bin name = open_out name
let output_string channel text = if not (_write_string channel._output text) then _raise_status ()
let output_byte channel n = if not (_write_byte channel._output n) then _raise_status ()
let output_char channel c = output_byte channel (int_of_char c)
let flush channel = if not (_flush channel._output) then _raise_status ()
let flush_all () = ignore (_flush_all ())
let close_out channel = if not (_close channel._output) then _raise_status ()

let print_char c = output_char stdout c
let print_string text = output_string stdout text
let print_bytes bytes = output_string stdout (_as_string bytes)
let print_int n = output_string stdout (string_of_int n)
let print_float x = output_string stdout (string_of_float x)
let print_newline () = print_char '\n'; flush stdout
let print_endline text = print_string text; print_newline ()
let prerr_char c = output_char stderr c
let prerr_string text = output_string stderr text
let prerr_int n = output_string stderr (string_of_int n)
let prerr_float x = output_string stderr (string_of_float x)
let prerr_newline () = prerr_char '\n'; flush stderr
let prerr_endline text = prerr_string text; prerr_newline ()

external _open_input : string -> int = "open_input"
external _read_byte : int -> int = "read_byte"
external _read_line : int -> string = "read_line"
external _read_string : int -> int -> string = "read_string"
external _file_length : int -> int = "file_length"
let stdin = { _input = 0 }
let open_in name =
  let number = _open_input name in
  if number < 0 then _raise_status () else { _input = number }
let open_in_bin name = open_in name
let close_in channel = ignore (_close channel._input)
let input_byte channel =
  let byte = _read_byte channel._input in
  if byte < 0 then _raise_status () else byte
let input_char channel = _chr (input_byte channel)
let input_line channel =
  let line = _read_line channel._input in
  if _status () = 0 then line else _raise_status ()
let really_input_string channel length =
  if length < 0 then invalid_arg "Bytes.create";
  let text = _read_string channel._input length in
  if _status () = 0 then text else _raise_status ()
let in_channel_length channel =
  let length = _file_length channel._input in
  if length < 0 then _raise_status () else length

let read_line () = flush stdout; input_line stdin
let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
let read_float () = float_of_string (read_line ())
