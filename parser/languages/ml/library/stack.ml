type 'a t = { mutable items : 'a list; mutable depth : int }

exception Empty

let create () = { items = []; depth = 0 }
let length stack = stack.depth
let is_empty stack = stack.depth = 0
let clear stack = stack.items <- []; stack.depth <- 0
let copy { items; depth } = { items; depth }
let push x stack = stack.items <- x :: stack.items; stack.depth <- stack.depth + 1
let top stack = match stack.items with [] -> raise Empty | x :: _ -> x
let top_opt stack = if stack.depth = 0 then None else Some (top stack)
let pop stack =
  match stack.items with
  | [] -> raise Empty
  | x :: rest -> stack.items <- rest; stack.depth <- stack.depth - 1; x
let pop_opt stack = if stack.depth = 0 then None else Some (pop stack)
let iter f stack = List.iter f stack.items
let fold f total stack = List.fold_left f total stack.items
