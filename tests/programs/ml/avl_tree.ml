module Tree = struct
  type ('k, 'v) t = Leaf | Node of ('k, 'v) t * ('k * 'v) * ('k, 'v) t * int
  let empty = Leaf
  let height = function Leaf -> 0 | Node (_, _, _, h) -> h
  let node l x r = Node (l, x, r, 1 + max (height l) (height r))
  let balance l x r =
    match l, r with
    | Node (a, y, Node (b, z, c, h), hl), _ when hl > height r + 1 && h > height a -> node (node a y b) z (node c x r)
    | Node (a, y, b, hl), _ when hl > height r + 1 -> node a y (node b x r)
    | _, Node (Node (a, y, b, h), z, c, hr) when hr > height l + 1 && h > height c -> node (node l x a) y (node b z c)
    | _, Node (a, y, b, hr) when hr > height l + 1 -> node (node l x a) y b
    | _ -> node l x r
  let rec add k v = function
    | Leaf -> node Leaf (k, v) Leaf
    | Node (l, ((key, _) as x), r, _) ->
      if k < key then balance (add k v l) x r else if k > key then balance l x (add k v r) else node l (k, v) r
  let rec fold f t total = match t with Leaf -> total | Node (l, (k, v), r, _) -> fold f r (f k v (fold f l total))
end
open Tree
let () =
  let squares = List.fold_left (fun t i -> add (i * 37 mod 1009) (float i) t) empty (List.init 1000 succ) in
  let words = List.fold_right (fun w -> add w (String.length w)) ["pear"; "fig"; "apple"; "fig"] empty in
  Printf.printf "%d %.0f %s\n" (height squares) (fold (fun _ -> ( +. )) squares 0.) (fold (fun k _ s -> s ^ k) words "")
