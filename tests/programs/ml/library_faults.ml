let show name f =
  print_string (name ^ ": ");
  print_endline
    (match f () with
     | _ -> "fine"
     | exception Failure m -> "Failure " ^ m
     | exception Invalid_argument m -> "Invalid_argument " ^ m
     | exception Not_found -> "Not_found"
     | exception Division_by_zero -> "Division_by_zero"
     | exception End_of_file -> "End_of_file"
     | exception Sys_error m -> "Sys_error " ^ m
     | exception (Queue.Empty | Stack.Empty) -> "Empty")
let b = Bytes.create 3 and a = [| 1.; 2. |] and buffer = Buffer.create (-5)
;;
show "hd" (fun () -> List.hd []); show "tl" (fun () -> List.tl []);
show "nth" (fun () -> List.nth [1] 1); show "nth" (fun () -> List.nth [1] (-1));
show "nth_opt" (fun () -> List.nth_opt [1] (-1)); show "init" (fun () -> List.init (-1) succ);
show "iter2" (fun () -> List.iter2 (fun x _ -> print_int x) [1; 2] [3]);
show "map2" (fun () -> List.map2 (+) [1] []); show "combine" (fun () -> List.combine [] [1]);
show "fold2" (fun () -> List.fold_left2 (fun a _ _ -> a) 0 [1] []);
show "fold2" (fun () -> List.fold_right2 (fun _ _ a -> a) [1] [] 0);
show "all2" (fun () -> List.for_all2 (=) [1; 2] [2]); show "exists2" (fun () -> List.exists2 (=) [1; 2] [2]);
show "make" (fun () -> Array.make (-1) 0); show "make" (fun () -> Array.make max_int 0);
show "init" (fun () -> Array.init (-1) succ); show "matrix" (fun () -> Array.make_matrix 2 (-1) 0);
show "matrix" (fun () -> Array.make_matrix 0 (-1) 0);
show "sub" (fun () -> Array.sub a 1 2); show "sub" (fun () -> Array.sub a 2 0); show "sub" (fun () -> Array.sub a max_int 1);
show "fill" (fun () -> Array.fill a (-1) 1 0.); show "blit" (fun () -> Array.blit a 0 a 1 2);
show "iter2" (fun () -> Array.iter2 (fun _ _ -> ()) a [||]); show "map2" (fun () -> Array.map2 (+.) a [||]);
show "get" (fun () -> a.(2)); show "set" (fun () -> a.(-1) <- 0.); show "get" (fun () -> "".[0]);
show "make" (fun () -> String.make (-1) 'a'); show "init" (fun () -> String.init (-1) Char.chr);
show "sub" (fun () -> String.sub "abc" 2 2); show "index" (fun () -> String.index "abc" 'd');
show "from" (fun () -> String.index_from "abc" 4 'a'); show "from" (fun () -> String.index_from "abc" 3 'a');
show "from" (fun () -> String.index_from_opt "abc" (-1) 'a'); show "rindex" (fun () -> String.rindex "" 'a');
show "set" (fun () -> Bytes.set b 3 'a'); show "fill" (fun () -> Bytes.fill b 1 3 'a');
show "blit" (fun () -> Bytes.blit b 0 b 1 3); show "blit" (fun () -> Bytes.blit_string "a" 0 b 0 2);
show "sub" (fun () -> Bytes.sub_string b 4 0); show "chr" (fun () -> Char.chr 256); show "chr" (fun () -> char_of_int (-1));
show "nth" (fun () -> Buffer.nth buffer 0); show "sub" (fun () -> Buffer.sub buffer 0 1);
show "truncate" (fun () -> Buffer.truncate buffer 1); show "add" (fun () -> Buffer.add_substring buffer "a" 1 1);
show "get" (fun () -> Option.get None); show "ok" (fun () -> Result.get_ok (Error 1));
show "error" (fun () -> Result.get_error (Ok 1)); show "random" (fun () -> Random.int 0);
show "random" (fun () -> Random.int (1 lsl 30)); show "bool" (fun () -> bool_of_string "True");
show "float" (fun () -> Float.of_string "1e"); show "mod" (fun () -> 1 mod 0); show "rem" (fun () -> Int.rem 1 0);
show "queue" (fun () -> Queue.top (Queue.create ())); show "stack" (fun () -> Stack.pop (Stack.create ()));
show "open" (fun () -> open_in "no/such/file"); show "open" (fun () -> open_out "no/such/file");
show "folder" (fun () -> input_line (open_in ".")); show "line" read_line; show "int" read_int;
show "compare" (fun () -> compare succ pred); show "equal" (fun () -> (1, succ) = (1, succ));
show "equal" (fun () -> (1, succ) = (2, succ)); show "hash" (fun () -> Hashtbl.hash succ)
