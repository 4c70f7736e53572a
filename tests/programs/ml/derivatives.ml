type expr = Num of float | X | Add of expr * expr | Mul of expr * expr | Pow of expr * int | Sin of expr | Cos of expr
let rec derive = function
  | Num _ -> Num 0. | X -> Num 1.
  | Add (a, b) -> Add (derive a, derive b)
  | Mul (a, b) -> Add (Mul (derive a, b), Mul (a, derive b))
  | Pow (a, n) -> Mul (Mul (Num (float n), Pow (a, n - 1)), derive a)
  | Sin a -> Mul (Cos a, derive a) | Cos a -> Mul (Mul (Num (-1.), Sin a), derive a)
let rec simplify e =
  let step = match e with
    | Add (Num a, Num b) -> Num (a +. b) | Mul (Num a, Num b) -> Num (a *. b)
    | Add (Num 0., e) | Add (e, Num 0.) | Mul (Num 1., e) | Mul (e, Num 1.) | Pow (e, 1) -> e
    | Mul (Num 0., _) | Mul (_, Num 0.) -> Num 0.
    | Add (a, b) -> Add (simplify a, simplify b) | Mul (a, b) -> Mul (simplify a, simplify b)
    | e -> e in
  if step = e then e else simplify step
let rec text () = function
  | Num x -> Printf.sprintf "%g" x | X -> "x"
  | Add (a, b) -> Printf.sprintf "(%s + %s)" (text () a) (text () b)
  | Mul (a, b) -> text () a ^ " " ^ text () b | Pow (a, n) -> text () a ^ "^" ^ string_of_int n
  | Sin a -> "sin(" ^ text () a ^ ")" | Cos a -> "cos(" ^ text () a ^ ")"
let () = ignore (List.fold_left (fun e () -> print_endline (text () e); simplify (derive e)) (Add (Pow (X, 3), Sin (Mul (Num 2., X)))) [(); (); (); ()])
