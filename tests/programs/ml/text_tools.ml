let caesar n = String.map (function 'a' .. 'z' as c -> Char.chr ((Char.code c - 97 + n) mod 26 + 97) | c -> c)
let run_lengths s =
  String.fold_right (fun c -> function (d, n) :: rest when c = d -> (d, n + 1) :: rest | l -> (c, 1) :: l) s []
  |> List.map (fun (c, n) -> Printf.sprintf "%d%c" n c) |> String.concat ""
let title s = s |> String.trim |> String.split_on_char ' ' |> List.map String.capitalize_ascii |> String.concat " "
let () =
  print_endline (caesar 13 "hello, world"); print_endline (run_lengths "aaabccdd");
  print_endline (title "\t the  art of\012 \n"); print_endline (String.escaped "é\t\"'\\" ^ Char.escaped '\'' ^ Char.escaped '"');
  Printf.printf "%d %d %d %d\n" (String.compare "ab" "b") (compare "b" "ab") (Char.compare 'a' 'z') (compare 'a' 'z');
  Printf.printf "%d %s %B\n" (String.length "é") (String.uppercase_ascii "éa") (String.contains "" 'a');
  Printf.printf "%d %d %d\n" (List.compare compare [1] [1; 2]) (Option.compare compare None (Some 1)) (compare [|2|] [|1; 1|]);
  Printf.printf "%d %d %d\n" (compare (Ok 9) (Error 0)) (Bytes.compare Bytes.empty (Bytes.make 1 'a')) (List.length (String.split_on_char ',' ""))
