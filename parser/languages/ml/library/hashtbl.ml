(* Separate chaining, over a power of two of chains. The latest binding of a key comes first. *)

type ('k, 'v) _chain = End | Link of 'k * 'v * ('k, 'v) _chain
type ('k, 'v) t = { mutable chains : ('k, 'v) _chain array; mutable count : int }

external hash : 'a -> int = "hash"

(* The size is a hint, so a wild one must not exhaust the heap. *)
let create size =
  let rec power n = if n >= size || n >= 0x40_0000 then n else power (2 * n) in
  { chains = Array.make (power 16) End; count = 0 }
let length table = table.count
let clear table = Array.fill table.chains 0 (Array.length table.chains) End; table.count <- 0
let reset table = table.chains <- Array.make 16 End; table.count <- 0
let copy table = { table with chains = Array.copy table.chains }

(* Gives the chain from the first binding of the key. *)
let rec _seek key = function
  | Link (k, _, rest) when compare k key <> 0 -> _seek key rest
  | chain -> chain
let _lookup table key =
  let chains = table.chains in
  _seek key chains.(hash key land (Array.length chains - 1))

let find table key = match _lookup table key with Link (_, value, _) -> value | End -> raise Not_found
let find_opt table key = match _lookup table key with Link (_, value, _) -> Some value | End -> None
let mem table key = match _lookup table key with Link _ -> true | End -> false
let find_all table key =
  let rec from found = function
    | End -> List.rev found
    | Link (_, value, rest) -> from (value :: found) (_seek key rest)
  in
  from [] (_lookup table key)

(* The links of `chain` that come before `stop`, backwards, followed by `made`. A chain may hold
   millions of bindings of one key, so it is rebuilt by turning it twice, and not by recursion. *)
let rec _turn chain stop made =
  match chain with
  | Link (key, value, rest) when chain != stop -> _turn rest stop (Link (key, value, made))
  | _ -> made

let _grow table =
  let chains = Array.make (4 * Array.length table.chains) End in
  let rec move = function
    | End -> ()
    | Link (key, value, rest) ->
      let at = hash key land (Array.length chains - 1) in
      chains.(at) <- Link (key, value, chains.(at));
      move rest
  in
  Array.iter (fun chain -> move (_turn chain End End)) table.chains;
  table.chains <- chains
let _insert table at key value =
  let chains = table.chains in
  chains.(at) <- Link (key, value, chains.(at));
  table.count <- table.count + 1;
  if table.count > 2 * Array.length chains then _grow table
let add table key value = _insert table (hash key land (Array.length table.chains - 1)) key value

(* The links of `chain` that come before `old`, followed by `fresh`. *)
let _splice chain old fresh = if chain == old then fresh else _turn (_turn chain old End) End fresh
let replace table key value =
  let chains = table.chains in
  let at = hash key land (Array.length chains - 1) in
  let chain = chains.(at) in
  match _seek key chain with
  | End -> _insert table at key value
  | Link (_, _, rest) as old -> chains.(at) <- _splice chain old (Link (key, value, rest))
let remove table key =
  let chains = table.chains in
  let at = hash key land (Array.length chains - 1) in
  match _seek key chains.(at) with
  | End -> ()
  | Link (_, _, rest) as old ->
    chains.(at) <- _splice chains.(at) old rest;
    table.count <- table.count - 1

let iter (f : 'k -> 'v -> unit) table =
  let rec along = function End -> () | Link (key, value, rest) -> f key value; along rest in
  Array.iter along table.chains
let fold f table total =
  let rec along total = function
    | End -> total
    | Link (key, value, rest) -> along (f key value total) rest
  in
  Array.fold_left along total table.chains
let filter_map_inplace f table =
  let rec along kept = function
    | End -> _turn kept End End
    | Link (key, value, rest) -> (
      match f key value with
      | Some value -> along (Link (key, value, kept)) rest
      | None -> table.count <- table.count - 1; along kept rest)
  in
  let chains = table.chains in
  Array.iteri (fun at chain -> chains.(at) <- along End chain) chains
