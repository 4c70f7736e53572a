type colour = Red | Green | Blue | Mix of colour * colour | Grey of float | Named of string
let name = function
  | Red | Mix (Red, Red) -> "red"
  | Mix (Red, c) | Mix (c, Red) when c <> Blue -> "reddish"
  | Mix ((Mix _ as m), _) | Mix (_, (Mix _ as m)) -> if m = Mix (Red, Blue) then "purple" else "mud"
  | Grey (0. | 1.) -> "extreme" | Grey -1.5 -> "odd" | Grey _ -> "grey"
  | Named ("" | "none") -> "nameless" | Named s -> s
  | _ -> "other"
let kind = function 'a' .. 'z' | 'A' .. 'Z' | '_' -> 0 | '9' .. '0' -> 1 | '\000' .. ' ' | '\127' .. '\255' -> 2 | _ -> 3
let sparse = function -1000000 -> 0 | 0 -> 1 | 1 | 2 | 3 -> 2 | 4611686018427387903 -> 3 | 1000 -> 4 | _ -> 5
let arrays = function [||] -> 0 | [| x |] -> x | [| 0; x |] | [| x; _; _ |] -> -x | _ -> 99
let rec zip = function [], _ | _, [] -> [] | x :: xs, y :: ys -> (x, y) :: zip (xs, ys)
let bits = function
  | true, true, _, _ -> 1 | _, true, true, _ -> 2 | _, _, true, true -> 3 | true, _, _, true -> 4
  | false, false, false, false -> 5 | _ -> 6
let guarded r = match r with { contents = Some n } when (r := None; n > 5) -> n | _ -> 0
let () =
  List.iter (fun c -> print_string (name c ^ " "))
    [Red; Green; Mix (Red, Red); Mix (Green, Red); Mix (Red, Blue); Mix (Blue, Mix (Red, Blue)); Mix (Mix (Red, Red), Blue);
     Grey (-0.); Grey (-1.5); Grey nan; Named ""; Named "teal"];
  String.iter (fun c -> print_int (kind c)) "a_Z5 \200~";
  List.iter (fun n -> print_int (sparse n)) [-1000000; 0; 2; max_int; min_int; 1000; 4];
  List.iter (fun a -> print_int (arrays a)) [[||]; [|4|]; [|0; 2|]; [|1; 2|]; [|7; 0; 0|]];
  print_int (List.length (zip ([1; 2; 3], ['a'; 'b'])));
  for n = 0 to 15 do print_int (bits (n land 1 > 0, n land 2 > 0, n land 4 > 0, n land 8 > 0)) done;
  print_int (guarded (ref (Some 2)))
