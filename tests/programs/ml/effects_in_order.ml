let say s x = print_string s; x
type r = { a : int; b : int; mutable c : int }
type t = T of int * int
let three a b c = a + b + c
let staged a = print_string "1"; fun b -> print_string "2"; fun c -> a + b + c
let line f = ignore (f ()); print_newline ()
let () =
  line (fun () -> three (say "a" 1) (say "b" 2) (say "c" 3));
  line (fun () -> (say "f" staged) (say "a" 1) (say "b" 2) (say "c" 3));
  line (fun () -> { c = say "c" 1; a = say "a" 1; b = say "b" 1 });
  line (fun () -> { (say "r" { a = 1; b = 1; c = 1 }) with a = say "a" 1; c = say "c" 1 });
  line (fun () -> T (say "a" 1, say "b" 2), [say "c" 1; say "d" 2], [| say "e" 1; say "f" 2 |]);
  line (fun () -> (say "a" [|1|]).(say "i" 0) <- say "v" 1);
  line (fun () -> (say "r" { a = 1; b = 1; c = 1 }).c <- say "v" 1);
  line (fun () -> say "r" (ref 1) := say "v" 2);
  line (fun () -> say "a" 1 - say "b" 2 < say "c" 3 / say "d" 1);
  line (fun () -> say "a" "x" ^ say "b" "y", say "c" [1] @ say "d" [2]);
  line (fun () -> let a = say "a" 1 and b = say "b" 2 in a + b);
  line (fun () -> let a, b = say "a" 1, say "b" 2 in a + b);
  line (fun () -> match say "a" 1, say "b" 2 with 1, _ -> 0 | p -> fst p);
  line (fun () -> for _ = say "a" 1 to say "b" 2 do print_string "." done);
  line (fun () -> say "x" 1 |> say "f" succ);
  line (fun () -> say "f" succ @@ say "x" 1);
  line (fun () -> List.map (fun x -> say (string_of_int x) x) [1; 2; 3], List.init 2 (say "i"));
  line (fun () -> let r = ref 1 in print_int (!r + (r := 10; !r) * (incr r; !r)); print_int ((r := 0; 1) + !r));
  line (fun () -> let p = Printf.printf "a%db%d" (say "1" 1) in print_string "-"; p 2; p 3);
  line (fun () -> let both = ( && ) in both (say "a" false) (say "b" true));
  line (fun () -> let f (Some x) y = x + y in try ignore (f None); print_string "late" with Match_failure _ -> print_string "early");
  line (fun () -> let r = ref 1 in let f { contents = x } y = x + y in let g = f r in r := 5; print_int (g 0))

let () =
  let noted n = print_int n; n in
  (match noted 1, noted 2 with _ -> ());
  (match noted 3, noted 4 with 3, 4 -> () | _ | exception Exit -> ());
  print_newline ()
