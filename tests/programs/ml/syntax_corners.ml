;; print_string "a" ;; ;; let x = 1 let y = -x ;; print_int (- x - -y)
let ( +| ) a b = a * 10 + b and ( !! ) r = !(!r) and ( ~? ) = not
let ( **. ) a b = a ^ "(" ^ b ^ ")" let ( $ ) f x = f x let ( % ) f g x = f (g x) let (mod) = (-)
let f = fun (a, b) [c] { contents = d } -> a + b + c + d [@@ocaml.warning "-8"]
let () = print_int (1 +| 2 +| 3); print_string ("a" **. "b" **. "c"); print_int !!(ref (ref 4)); print_int (7 mod 2)
let () = print_int $ (succ % abs) (-3); if ~? false then print_int (f (1, 2) [3] (ref 4))
let t = 1, 2 and u = if true then 1, 2 else 3, 4
let v = [1, 2; 3, 4;] and w = [| let a = 1 in a; 2 |] [@@@warning "-a"]
let r = ref 0;;
if !r = 0 then r := 5; print_int !r;;
r := if !r > 1 then 2 else 3; print_int (Array.length w);;
let g x = match x with | 0 | 1 as n when n > 0 -> "one" | -1 -> "minus" | _ -> "other" in print_string (g 1 ^ g (-1) ^ g 0);;
print_float (-. 1. ** 2.); print_float (-2. ** 2.); print_float (2. ** -1.); print_int (- 2 lsl 1 + 1);;
print_string {|a"b\n|}; print_string {x||}|x}; print_string "c\
     d\u{e9}\x41\o101\065\ ";;
(* "*)" '"' (* nested *) {|*)|} 'a *)
let x' = 'x' and _y_1' = '\n' in print_char x';;
begin end; (); begin print_int 1; end; while false do () done; for _ = 2 downto 1 do print_int 0; done;;
let a = [|[|1|]|] in a.(0).(0) <- a.(0).(0) + 1; print_int a.(0).(0);;
print_int (1 + let x = 2 in x * 3 + match x with 2 -> 10 | _ -> 0);;
print_int (List.length (1 :: 2 :: [] @ [3]));;
let h : int -> int = fun x : int -> x and k (x : int) : int * int = x, x in print_int (h (fst (k 0b11)));;
let module_like = List.(length (rev [1; 2])) + String.(length "ab") in print_int module_like;;
print_int (try 1 / 0 with | Not_found -> 1 | Division_by_zero | Exit -> 2);;
let (a, b) as p = 1, 2 and [@warning "-8"] (c :: _) = [3] in print_int (a + b + c + fst p);;
print_string (if 1 < 2 = true && not (1 > 2) || false then "yes" else "no");;
print_float 1e3; print_float 1_0.; print_int 0o17; print_int (-4611686018427387904); print_int (+3);;
let rec even = function 0 -> true | n -> odd (n - 1) and odd = fun n -> n <> 0 && even (n - 1);;
print_string @@ string_of_bool @@ even 10; [1; 2] |> List.map succ |> List.iter print_int
