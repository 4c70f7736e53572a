exception Found of int * string
exception Wrapped of exn
exception Same
let old = Same
exception Same
let rec depth n = if n = 0 then raise (Found (n, "deep")) else 1 + depth (n - 1)
let rec endless n = 1 + endless (n + 1)
let rec retry n = match if n < 300_000 then failwith "again" else n with n -> n | exception Failure _ -> retry (n + 1)
let rec values n = match n with 0 -> "done" | _ -> values (n - 1) | exception Exit -> "no"
let finally f last = match f () with x -> last (); x | exception e -> last (); raise e
let () =
  (try print_int (depth 100_000) with Found (_, s) -> print_endline s);
  (try print_int (endless 0) with Stack_overflow -> print_endline "overflow");
  print_int (retry 0); print_endline (values 3_000_000);
  (try raise old with Same -> print_string "new" | _ -> print_string "old");
  (try finally (fun () -> raise (Wrapped Exit)) (fun () -> print_string "last") with Wrapped Exit -> print_string "in");
  (try (try raise Not_found with Not_found when false -> () | Exit -> ()) with e -> print_string (string_of_bool (e = Not_found)));
  (try match 1 with 1 -> raise Exit | _ -> () | exception Exit -> print_string "inner" with Exit -> print_string "outer");
  let total = ref 0 in
  (try for i = 1 to 10 do (try if i mod 2 = 0 then raise Not_found; total := !total + i with Not_found -> ()); if i = 7 then raise Exit done with Exit -> ());
  print_int !total;
  print_int (1 + (try 2 + (if !total > 0 then raise Exit else 1) with Exit -> 10) + !total);
  (try assert (1 = 2) with Assert_failure _ -> print_string "assert");
  (match List.assoc 1 [] with "" | exception Not_found -> print_string "either" | _ -> ());
  for i = max_int - 1 to max_int do print_int (i land 1) done;
  for i = min_int + 1 downto min_int do print_int (i land 1) done;
  print_int (min_int / -1); print_int (min_int mod -1)
