type node = { mutable parent : node option; mutable rank : int; label : char }
let rec root n = match n.parent with None -> n | Some p -> let r = root p in n.parent <- Some r; r
let union a b =
  let a = root a and b = root b in
  a != b && begin
    if a.rank < b.rank then a.parent <- Some b
    else (b.parent <- Some a; if a.rank = b.rank then a.rank <- a.rank + 1);
    true
  end
let () =
  let nodes = Array.init 7 (fun i -> { parent = None; rank = 0; label = Char.chr (65 + i) }) in
  [7, 0, 1; 5, 0, 3; 8, 1, 2; 9, 1, 3; 7, 1, 4; 5, 2, 4; 15, 3, 4; 6, 3, 5; 8, 4, 5; 9, 4, 6; 11, 5, 6]
  |> List.sort compare
  |> List.filter (fun (_, a, b) -> union nodes.(a) nodes.(b))
  |> List.iter (fun (w, a, b) -> Printf.printf "%c-%c %2d\n" nodes.(a).label nodes.(b).label w)
