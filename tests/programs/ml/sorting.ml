let seed = ref 7
let next bound = seed := (!seed * 1103515245 + 12345) land 0x3fffffff; (!seed lsr 8) mod bound
let by_key (a, _) (b, _) = compare a b
let show l = List.iter (fun (k, v) -> Printf.printf "%d.%d " k v) l; print_newline ()
let () =
  for n = 0 to 14 do
    let l = List.init n (fun i -> (next 4, i)) in
    show (List.stable_sort by_key l);
    let a = Array.of_list l in
    Array.stable_sort by_key a;
    assert (Array.to_list a = List.sort by_key l);
    List.iter print_int (List.sort_uniq compare (List.map fst l))
  done;
  show (List.merge by_key [1, 0; 2, 0; 2, 1] [0, 9; 2, 9; 5, 9]);
  let words = String.split_on_char ' ' " the quick  brown fox " in
  print_endline (String.concat "," (List.sort (Fun.flip compare) words));
  let floats = [| 2.; nan; -1.; infinity; 0. |] in
  Array.sort compare floats;
  Array.iter (Printf.printf "%F ") floats
