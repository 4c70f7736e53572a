(* A chain of cells, so that `iter` also visits what its function adds. *)

type 'a _cell = { item : 'a; mutable next : 'a _cell option }
type 'a t = { mutable oldest : 'a _cell option; mutable newest : 'a _cell option; mutable count : int }

exception Empty

let create () = { oldest = None; newest = None; count = 0 }
let length queue = queue.count
let is_empty queue = queue.count = 0
let clear queue = queue.oldest <- None; queue.newest <- None; queue.count <- 0

let add item queue =
  let link = Some { item; next = None } in
  (match queue.newest with Some cell -> cell.next <- link | None -> queue.oldest <- link);
  queue.newest <- link;
  queue.count <- queue.count + 1
let push item queue = add item queue

let peek queue = match queue.oldest with Some cell -> cell.item | None -> raise Empty
let top queue = peek queue
let peek_opt queue = if queue.count = 0 then None else Some (peek queue)
let take queue =
  match queue.oldest with
  | None -> raise Empty
  | Some cell ->
    queue.oldest <- cell.next;
    queue.count <- queue.count - 1;
    if queue.count = 0 then queue.newest <- None;
    cell.item
let pop queue = take queue
let take_opt queue = if queue.count = 0 then None else Some (take queue)

let fold f total queue =
  let rec along total = function
    | None -> total
    | Some { item; next } -> along (f total item) next
  in
  along total queue.oldest
let iter f queue = fold (fun () item -> f item) () queue
let copy queue = fold (fun made item -> add item made; made) (create ()) queue
let transfer source target =
  if source.count > 0 then begin
    (match target.newest with
     | Some cell -> cell.next <- source.oldest
     | None -> target.oldest <- source.oldest);
    target.newest <- source.newest;
    target.count <- target.count + source.count;
    clear source
  end
