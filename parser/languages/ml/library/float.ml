type t = float

external sqrt : float -> float = "fsqrt"
external pow : float -> float -> float = "pow"
external exp : float -> float = "exp"
external log : float -> float = "log"
external sin : float -> float = "sin"
external cos : float -> float = "cos"
external tan : float -> float = "tan"
external asin : float -> float = "asin"
external acos : float -> float = "acos"
external atan : float -> float = "atan"
external sinh : float -> float = "sinh"
external cosh : float -> float = "cosh"
external tanh : float -> float = "tanh"
external log10 : float -> float = "log10"
external atan2 : float -> float -> float = "atan2"
external hypot : float -> float -> float = "hypot"
external floor : float -> float = "floor"
external ceil : float -> float = "ceil"
external round : float -> float = "round"
external trunc : float -> float = "trunc"
external rem : float -> float -> float = "fmod"
external compare : float -> float -> int = "compare"
external of_int : int -> float = "itof"
external to_int : float -> int = "ftoi"
external to_string : float -> string = "float_to_string"
let pi = 3.141592653589793
let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
let max_float = max_float
let min_float = min_float
let modf x = modf x
let abs x = abs_float x
let of_string text = float_of_string text
let is_nan (x : float) = x <> x
let is_integer x = x -. trunc x = 0.
let equal a b = compare a b = 0

(* Unlike `Stdlib.min`, these pass a NaN on, and put -0. below 0. *)
let _is_below a b = a < b || (a = b && _copysign 1. a < 0.)
let min a b = if is_nan a || _is_below a b then a else b
let max a b = if is_nan a || _is_below b a then a else b
