(* A function that a program passes in is called on the items from the first to the last, except by
   the folds from the right. A `let` fixes that order, since arguments are evaluated backwards. *)

type 'a t = 'a list

let rec _count total = function [] -> total | _ :: rest -> _count (total + 1) rest
let length list = _count 0 list
let cons x list = x :: list
let hd = function [] -> failwith "hd" | x :: _ -> x
let tl = function [] -> failwith "tl" | _ :: rest -> rest

let rec _drop n = function _ :: rest when n > 0 -> _drop (n - 1) rest | list -> list
let nth list n =
  if n < 0 then invalid_arg "List.nth";
  match _drop n list with [] -> failwith "nth" | x :: _ -> x
let nth_opt list n =
  if n < 0 then invalid_arg "List.nth";
  match _drop n list with [] -> None | x :: _ -> Some x

let rec rev_append front back =
  match front with [] -> back | x :: rest -> rev_append rest (x :: back)
let rev list = rev_append list []
let append front back = front @ back
let rec concat = function [] -> [] | list :: lists -> list @ concat lists
let flatten lists = concat lists

let init length f =
  if length < 0 then invalid_arg "List.init";
  let rec from i made = if i = length then rev made else from (i + 1) (f i :: made) in
  from 0 []

let rec iter (f : 'a -> unit) = function [] -> () | x :: rest -> f x; iter f rest
let iteri (f : int -> 'a -> unit) list =
  let rec from i = function [] -> () | x :: rest -> f i x; from (i + 1) rest in
  from 0 list
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest
let mapi f list =
  let rec from i = function [] -> [] | x :: rest -> let y = f i x in y :: from (i + 1) rest in
  from 0 list
let rev_map f list =
  let rec go made = function [] -> made | x :: rest -> go (f x :: made) rest in
  go [] list
let filter_map f list =
  let rec go kept = function
    | [] -> rev kept
    | x :: rest -> (match f x with Some y -> go (y :: kept) rest | None -> go kept rest)
  in
  go [] list
let concat_map f list =
  let rec go made = function [] -> rev made | x :: rest -> go (rev_append (f x) made) rest in
  go [] list
let rec fold_left f total = function [] -> total | x :: rest -> fold_left f (f total x) rest
let rec fold_right f list total =
  match list with [] -> total | x :: rest -> f x (fold_right f rest total)

let rec iter2 (f : 'a -> 'b -> unit) xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> f x y; iter2 f xs ys
  | [], [] -> ()
  | _ -> invalid_arg "List.iter2"
let rec map2 f xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> let z = f x y in z :: map2 f xs ys
  | [], [] -> []
  | _ -> invalid_arg "List.map2"
let rec fold_left2 f total xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> fold_left2 f (f total x y) xs ys
  | [], [] -> total
  | _ -> invalid_arg "List.fold_left2"
let rec fold_right2 f xs ys total =
  match xs, ys with
  | x :: xs, y :: ys -> f x y (fold_right2 f xs ys total)
  | [], [] -> total
  | _ -> invalid_arg "List.fold_right2"
let rec for_all2 holds xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> holds x y && for_all2 holds xs ys
  | [], [] -> true
  | _ -> invalid_arg "List.for_all2"
let rec exists2 holds xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> holds x y || exists2 holds xs ys
  | [], [] -> false
  | _ -> invalid_arg "List.exists2"

let rec for_all holds = function [] -> true | x :: rest -> holds x && for_all holds rest
let rec exists holds = function [] -> false | x :: rest -> holds x || exists holds rest
let rec mem wanted = function [] -> false | x :: rest -> compare x wanted = 0 || mem wanted rest
let rec memq wanted = function [] -> false | x :: rest -> x == wanted || memq wanted rest

let rec find holds = function
  | [] -> raise Not_found
  | x :: rest -> if holds x then x else find holds rest
let rec find_opt holds = function
  | [] -> None
  | x :: rest -> if holds x then Some x else find_opt holds rest
let rec find_map f = function
  | [] -> None
  | x :: rest -> (match f x with None -> find_map f rest | found -> found)
let filter holds list =
  let rec go kept = function
    | [] -> rev kept
    | x :: rest -> if holds x then go (x :: kept) rest else go kept rest
  in
  go [] list
let find_all holds list = filter holds list
let filteri holds list =
  let rec from i kept = function
    | [] -> rev kept
    | x :: rest -> from (i + 1) (if holds i x then x :: kept else kept) rest
  in
  from 0 [] list
let partition holds list =
  let rec go kept others = function
    | [] -> (rev kept, rev others)
    | x :: rest -> if holds x then go (x :: kept) others rest else go kept (x :: others) rest
  in
  go [] [] list

let rec assoc key = function
  | [] -> raise Not_found
  | (k, value) :: rest -> if compare k key = 0 then value else assoc key rest
let rec assoc_opt key = function
  | [] -> None
  | (k, value) :: rest -> if compare k key = 0 then Some value else assoc_opt key rest
let rec assq key = function
  | [] -> raise Not_found
  | (k, value) :: rest -> if k == key then value else assq key rest
let rec assq_opt key = function
  | [] -> None
  | (k, value) :: rest -> if k == key then Some value else assq_opt key rest
let rec mem_assoc key = function
  | [] -> false
  | (k, _) :: rest -> compare k key = 0 || mem_assoc key rest
let rec remove_assoc key = function
  | [] -> []
  | pair :: rest -> if compare (fst pair) key = 0 then rest else pair :: remove_assoc key rest

let split pairs = (map fst pairs, map snd pairs)
let rec combine xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> (x, y) :: combine xs ys
  | [], [] -> []
  | _ -> invalid_arg "List.combine"

(* Gives the merged list backwards. With `sign` -1 it merges lists that are backwards, in which of
   two equal items the later comes first. *)
let rec _merge_onto order sign xs ys made =
  match xs, ys with
  | [], rest | rest, [] -> rev_append rest made
  | x :: more_xs, y :: more_ys ->
    if (order x y <= 0) = (sign > 0) then _merge_onto order sign more_xs ys (x :: made)
    else _merge_onto order sign xs more_ys (y :: made)
let merge order xs ys = rev (_merge_onto order 1 xs ys [])

(* Sorts the first `n` items, backwards if `sign` is -1. Each merge turns the direction round. *)
let rec _sort_front order sign n list =
  match list with
  | x :: y :: _ when n = 2 -> if (order x y <= 0) = (sign > 0) then [ x; y ] else [ y; x ]
  | x :: _ when n = 1 -> [ x ]
  | [] -> []
  | _ ->
    let half = n asr 1 in
    let xs = _sort_front order (-sign) half list in
    let ys = _sort_front order (-sign) (n - half) (_drop half list) in
    _merge_onto order (-sign) xs ys []
let sort order list = _sort_front order 1 (length list) list
let stable_sort order list = sort order list
let fast_sort order list = sort order list
let sort_uniq order list =
  let keep kept x = match kept with last :: _ when order last x = 0 -> kept | _ -> x :: kept in
  rev (fold_left keep [] (sort order list))

let rec equal (same : 'a -> 'a -> bool) xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> same x y && equal same xs ys
  | [], [] -> true
  | _ -> false
let rec compare (order : 'a -> 'a -> int) xs ys =
  match xs, ys with
  | x :: xs, y :: ys -> let c = order x y in if c = 0 then compare order xs ys else c
  | [], [] -> 0
  | [], _ -> -1
  | _, [] -> 1
