type ('a, 'e) t = ('a, 'e) result

let ok x = Ok x
let error why = Error why
let get_ok = function Ok x -> x | Error _ -> invalid_arg "result is Error _"
let get_error = function Error why -> why | Ok _ -> invalid_arg "result is Ok _"
let is_ok = function Ok _ -> true | Error _ -> false
let is_error result = not (is_ok result)
let bind result f = match result with Ok x -> f x | Error why -> Error why
let map f = function Ok x -> Ok (f x) | Error why -> Error why
let map_error f = function Ok x -> Ok x | Error why -> Error (f why)
let to_option = function Ok x -> Some x | Error _ -> None
