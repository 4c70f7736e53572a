let counter () = let n = ref 0 in (fun () -> incr n; !n), (fun () -> n := 0)
let memo f = let seen = Hashtbl.create 9 in
  let rec g x = try Hashtbl.find seen x with Not_found -> let y = f g x in Hashtbl.add seen x y; y in g
let fib = memo (fun fib n -> if n < 2 then n else fib (n - 1) + fib (n - 2))
type 'a self = Self of ('a self -> 'a)
let fix f = (fun (Self x as s) -> f (fun v -> x s v)) (Self (fun (Self x as s) -> f (fun v -> x s v)))
let rec sum_k n k = if n = 0 then k 0 else sum_k (n - 1) (fun s -> k (s + n))
let many a b c d e f g h i j = a +. b +. float (c + d) +. e +. float (String.length f) +. g +. h +. float i +. j
let () =
  let thunks = ref [] in
  for i = 1 to 3 do let j = ref (i * i) in thunks := (fun () -> incr j; i + !j) :: !thunks done;
  List.iter (fun t -> print_int (t ()); print_int (t ())) !thunks;
  let next, reset = counter () in
  ignore (next ()); print_int (next ()); reset (); print_int (next ());
  Printf.printf " %d %d %d " (fib 80) (fix (fun f n -> if n = 0 then 1 else n * f (n - 1)) 20) (sum_k 500_000 Fun.id);
  let p = many 1. 2. 3 in let q = p 4 5. "six" in
  List.iter (fun f -> print_float (f 9 10.)) [q 7. 8.; p 0 0. "" 0. 0.];
  let rec ping n = if n = 0 then pong else fun x -> ping (n - 1) (x + 1) and pong x = x * 2 in
  print_int (ping 1_000_000 0); print_int (Fun.id Fun.id Fun.const 1 2);
  let total = ref 0. and i = ref 0 in
  while !i < 4 do let k = !i in let add () = total := !total +. float k in incr i; add () done;
  print_float !total
