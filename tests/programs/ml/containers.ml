let sorted table = List.sort compare (Hashtbl.fold (fun k v l -> (k, v) :: l) table [])
let () =
  let t = Hashtbl.create 0 in
  for i = 0 to 999 do Hashtbl.add t (i mod 100) i done;
  List.iter (Printf.printf "%d ") (Hashtbl.find_all t 7);
  Hashtbl.replace t 7 0; Hashtbl.remove t 8; Hashtbl.remove t 1000;
  let u = Hashtbl.copy t in
  Hashtbl.filter_map_inplace (fun k v -> if k = 7 || k = 8 then Some (v + 1) else None) t;
  List.iter (fun (k, v) -> Printf.printf "%d:%d " k v) (sorted t);
  Printf.printf "%d %d %d\n" (Hashtbl.length t) (Hashtbl.length u) (Hashtbl.find u 7);
  let f = Hashtbl.create 1 in
  Hashtbl.replace f 0. "zero"; Hashtbl.replace f (-0.) "minus"; Hashtbl.replace f nan "nan"; Hashtbl.replace f (0. /. 0.) "again";
  Printf.printf "%d %s\n" (Hashtbl.length f) (Hashtbl.find f nan);
  let s = Hashtbl.create 1 in
  Hashtbl.add s "ab" 1; Hashtbl.add s (String.make 8 'x') 2;
  print_int (Hashtbl.find s ("a" ^ "b") + Hashtbl.find s "xxxxxxxx" + Hashtbl.find s (Bytes.to_string (Bytes.sub (Bytes.of_string "cab") 1 2)));
  let deep = List.init 100_000 Fun.id in
  print_string (string_of_bool (Hashtbl.hash deep = Hashtbl.hash (List.map Fun.id deep)));
  let q = Queue.create () and r = Queue.create () in
  List.iter (fun x -> Queue.add x q) [1; 2; 3]; Queue.push 0 r; Queue.transfer q r; Queue.add 4 r; Queue.add 9 q;
  let c = Queue.copy r in
  ignore (Queue.pop r); Queue.iter print_int r; Queue.iter print_int c; print_int (Queue.fold (+) (Queue.length q) q);
  let st = Stack.create () in
  List.iter (Fun.flip Stack.push st) ['a'; 'b']; Stack.iter print_char (Stack.copy st);
  let b = Buffer.create 1 in
  Buffer.add_string b "abc"; Buffer.add_buffer b b; Buffer.add_buffer b b; Buffer.truncate b 10; Buffer.add_substring b "xyz" 1 2;
  print_endline (Buffer.contents b ^ Buffer.sub b 2 3);
  let a = Array.init 6 float in
  Array.blit a 0 a 2 4; Array.iter print_float (Array.concat [[||]; a; [|9.|]])
