type 'a t = 'a array

external length : 'a array -> int = "alength"
external get : 'a array -> int -> 'a = "aget"
external set : 'a array -> int -> 'a -> unit = "aset"
external unsafe_get : 'a array -> int -> 'a = "aget"
external unsafe_set : 'a array -> int -> 'a -> unit = "aset"
external make : int -> 'a -> 'a array = "amake"
external create : int -> 'a -> 'a array = "amake"
external _copy : 'a array -> int -> 'a array -> int -> int -> unit = "acopy"

let init size f =
  if size < 0 then invalid_arg "Array.init";
  if size = 0 then [||]
  else begin
    let made = make size (f 0) in
    for i = 1 to size - 1 do set made i (f i) done;
    made
  end
let make_matrix rows columns x =
  let matrix = make rows [||] in
  for i = 0 to rows - 1 do set matrix i (make columns x) done;
  matrix

let sub array start size =
  if not (_fits start size (length array)) then invalid_arg "Array.sub";
  if size = 0 then [||]
  else begin
    let made = make size (get array start) in
    _copy array start made 0 size;
    made
  end
let copy array = sub array 0 (length array)
let concat arrays =
  let rec size total = function [] -> total | array :: rest -> size (total + length array) rest in
  let rec place made at = function
    | [] -> made
    | array :: rest -> _copy array 0 made at (length array); place made (at + length array) rest
  in
  let rec start = function
    | [] -> [||]
    | [||] :: rest -> start rest
    | array :: _ as all -> place (make (size 0 all) (get array 0)) 0 all
  in
  start arrays
let append front back = concat [ front; back ]
let fill array start size x =
  if not (_fits start size (length array)) then invalid_arg "Array.fill";
  for i = start to start + size - 1 do set array i x done
let blit source start target at size =
  if _fits start size (length source) && _fits at size (length target) then
    _copy source start target at size
  else invalid_arg "Array.blit"

let to_list array =
  let rec from i made = if i < 0 then made else from (i - 1) (get array i :: made) in
  from (length array - 1) []
let of_list list =
  let rec size total = function [] -> total | _ :: rest -> size (total + 1) rest in
  let rec place made i = function [] -> made | x :: rest -> set made i x; place made (i + 1) rest in
  match list with [] -> [||] | first :: _ -> place (make (size 0 list) first) 0 list

let iter (f : 'a -> unit) array = for i = 0 to length array - 1 do f (get array i) done
let iteri (f : int -> 'a -> unit) array = for i = 0 to length array - 1 do f i (get array i) done
let map f array =
  if length array = 0 then [||]
  else begin
    let made = make (length array) (f (get array 0)) in
    for i = 1 to length array - 1 do set made i (f (get array i)) done;
    made
  end
let mapi f array = init (length array) (fun i -> f i (get array i))
let iter2 (f : 'a -> 'b -> unit) xs ys =
  if length xs <> length ys then invalid_arg "Array.iter2: arrays must have the same length";
  for i = 0 to length xs - 1 do f (get xs i) (get ys i) done
let map2 f xs ys =
  if length xs <> length ys then invalid_arg "Array.map2: arrays must have the same length";
  init (length xs) (fun i -> f (get xs i) (get ys i))
let fold_left f total array =
  let rec from i total = if i = length array then total else from (i + 1) (f total (get array i)) in
  from 0 total
let fold_right f array total =
  let rec from i total = if i < 0 then total else from (i - 1) (f (get array i) total) in
  from (length array - 1) total

let for_all holds array =
  let rec from i = i = length array || (holds (get array i) && from (i + 1)) in
  from 0
let exists holds array =
  let rec from i = i < length array && (holds (get array i) || from (i + 1)) in
  from 0
let mem wanted array = exists (fun x -> compare x wanted = 0) array
let find_opt holds array =
  let rec from i =
    if i = length array then None
    else let x = get array i in if holds x then Some x else from (i + 1)
  in
  from 0

(* Merges the sorted ranges of `source` that start at `low` and at `middle` into `target`. *)
let _merge order source low middle high target =
  let rec go i x j y at =
    if order x y <= 0 then begin
      set target at x;
      if i + 1 < middle then go (i + 1) (get source (i + 1)) j y (at + 1)
      else for k = j to high - 1 do set target k (get source k) done
    end else begin
      set target at y;
      if j + 1 < high then go i x (j + 1) (get source (j + 1)) (at + 1)
      else for k = i to middle - 1 do set target (k + high - middle) (get source k) done
    end
  in
  go low (get source low) middle (get source middle) low

(* Both arrays start with the same items in the range, and take turns to hold the sorted halves. *)
let rec _sort_into order spare target low high =
  if high - low > 1 then begin
    let middle = (low + high) lsr 1 in
    _sort_into order target spare low middle;
    _sort_into order target spare middle high;
    _merge order spare low middle high target
  end
let stable_sort order array = _sort_into order (copy array) array 0 (length array)
let sort order array = stable_sort order array
let fast_sort order array = stable_sort order array
