(* Type inference for the λ-calculus, by unification. *)

type term = Var of string | Fun of string * term | Apply of term * term
type ty = Unknown of unknown | Arrow of ty * ty
and unknown = { name : char; mutable known : ty option }

exception Infinite

let rec resolve = function Unknown { known = Some ty; _ } -> resolve ty | ty -> ty

let rec occurs unknown ty =
  match resolve ty with
  | Unknown other -> other == unknown
  | Arrow (a, b) -> occurs unknown a || occurs unknown b

let rec unify a b =
  match (resolve a, resolve b) with
  | Unknown x, Unknown y when x == y -> ()
  | Unknown x, ty | ty, Unknown x -> if occurs x ty then raise Infinite else x.known <- Some ty
  | Arrow (a, b), Arrow (c, d) -> unify a c; unify b d

let infer term =
  let count = ref 0 in
  let fresh () = incr count; Unknown { name = Char.chr (96 + !count); known = None } in
  let rec type_of scope = function
    | Var x -> List.assoc x scope
    | Fun (x, body) ->
      let parameter = fresh () in
      Arrow (parameter, type_of ((x, parameter) :: scope) body)
    | Apply (f, argument) ->
      let result = fresh () in
      unify (type_of scope f) (Arrow (type_of scope argument, result));
      result
  in
  type_of [] term

let rec text ty =
  match resolve ty with
  | Unknown { name; _ } -> String.make 1 name
  | Arrow (a, b) -> Printf.sprintf "(%s -> %s)" (text a) (text b)

let () =
  let f, x = (Var "f", Var "x") in
  [ ("twice", Fun ("f", Fun ("x", Apply (f, Apply (f, x))))); ("omega", Fun ("x", Apply (x, x))) ]
  |> List.iter (fun (name, term) ->
         match infer term with
         | ty -> Printf.printf "%s : %s\n" name (text ty)
         | exception Infinite -> Printf.printf "%s has no type\n" name)
