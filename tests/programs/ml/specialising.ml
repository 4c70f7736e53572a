let id x = x
let pair = (id, [])
let empty = List.rev []
let noisy = print_string "once"; fun x -> x
let (first, second) = ((fun x -> [x]), fun x y -> (y, x))
let compose f g x = f (g x)
let twice f = compose f f
let table = Hashtbl.create 3
let never = ref []
type 'a stream = Cons of 'a * (unit -> 'a stream)
let rec from step x = Cons (x, fun () -> from step (step x))
let rec take n (Cons (x, rest)) = if n = 0 then [] else x :: take (n - 1) (rest ())
let counted () =
  let calls = ref 0 in
  let note x = incr calls; x in
  let rec all = function [] -> [] | x :: r -> note x :: others r and others l = all l in
  let a = all [1.5; 2.5] and b = others ["x"] and c = note (Some 'c') in
  (a, b, c, !calls)
let nothing = None
let () =
  print_float (fst pair 1.5); print_string (fst pair "s");
  print_int (List.length (1 :: snd pair) + List.length (1. :: empty) + List.length ("" :: empty));
  print_float (List.hd (first 2.)); print_int (fst (second 1. 2)); print_float (noisy 1.); print_int (noisy 2);
  print_float (twice twice (fun x -> x *. 2.) 1.); print_string (twice (fun s -> s ^ s) "ab");
  Hashtbl.add table (1., "k") [| 2. |]; print_float (Hashtbl.find table (1., "k")).(0);
  List.iter print_float (take 3 (from (( *. ) 3.) 1.)); List.iter print_string (take 2 (from ((^) "a") ""));
  let (_, _, _, n) = counted () in print_int n;
  print_string (if nothing = Some 1. || nothing = Some "" || !never <> [] then "?" else "!");
  let local = let unused = [] in fun x -> x :: unused in
  print_int (List.length (local 1));
  (match [] with l -> print_int (List.length (1 :: l) + List.length ("a" :: l)));
  let fail () = failwith "no" in
  (try print_float (fail ()); print_string (fail ()) with Failure m -> print_string m);
  (try ignore (let x = raise Exit in x + 1, x ^ "") with Exit -> print_string "exit");
  let arrays = [||] in print_int (Array.length (Array.append arrays [|1.|]) + Array.length (Array.append [|""|] arrays))
