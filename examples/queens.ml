(* Places n queens so that none attacks another. Try: etape run examples/queens.ml -- 8 *)

let size = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 5

(* `placed` holds the column of the queen in each earlier row, the nearest row first. *)
let is_safe column placed =
  let rec from distance = function
    | [] -> true
    | other :: rest -> other <> column && abs (other - column) <> distance && from (distance + 1) rest
  in
  from 1 placed

let rec solutions rows =
  if rows = 0 then [ [] ]
  else
    solutions (rows - 1)
    |> List.concat_map (fun placed ->
           List.init size Fun.id
           |> List.filter (fun column -> is_safe column placed)
           |> List.map (fun column -> column :: placed))

let draw column = print_endline (String.init size (fun at -> if at = column then 'Q' else '.'))

let () =
  match solutions size with
  | [] -> print_endline "no solution"
  | first :: _ as all ->
    List.iter draw first;
    Printf.printf "%d solutions\n" (List.length all)
