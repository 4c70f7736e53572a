type 'a parser = char list -> ('a * char list) option
let return x : 'a parser = fun input -> Some (x, input)
let ( >>= ) (p : 'a parser) (f : 'a -> 'b parser) : 'b parser = fun input -> Option.bind (p input) (fun (x, rest) -> f x rest)
let ( <|> ) p q input = match p input with None -> q input | found -> found
let satisfy test = function c :: rest when test c -> Some (c, rest) | _ -> None
let symbol c = satisfy (( = ) c)
let rec many p input = (p >>= (fun x -> many p >>= fun xs -> return (x :: xs)) <|> return []) input
let digit = satisfy (fun c -> c >= '0' && c <= '9')
let number = digit >>= fun d -> many digit >>= fun ds ->
  return (List.fold_left (fun n c -> n *. 10. +. float (Char.code c - 48)) 0. (d :: ds))
let chain item operator =
  let rec more x = (operator >>= fun f -> item >>= fun y -> more (f x y)) <|> return x in
  item >>= more
let means c f = symbol c >>= fun _ -> return f
let rec sum input = chain product (means '+' ( +. ) <|> means '-' ( -. )) input
and product input = chain atom (means '*' ( *. ) <|> means '/' ( /. )) input
and atom input = (number <|> (symbol '(' >>= fun _ -> sum >>= fun x -> means ')' x)) input
let () =
  ["1+2*3"; "(1+2)*30/4-1"; "2*(3"; "x"] |> List.iter @@ fun text ->
  match sum (List.init (String.length text) (String.get text)) with
  | Some (x, rest) -> Printf.printf "%s = %g, %d left\n" text x (List.length rest)
  | None -> Printf.printf "%s is no sum\n" text
