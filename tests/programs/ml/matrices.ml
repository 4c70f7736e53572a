type matrix = float array array
let dimensions (m : matrix) = Array.length m, Array.length m.(0)
let solve (m : matrix) =
  let n, columns = dimensions m in
  for k = 0 to n - 1 do
    let best = ref k in
    for i = k + 1 to n - 1 do if abs_float m.(i).(k) > abs_float m.(!best).(k) then best := i done;
    let row = m.(k) in m.(k) <- m.(!best); m.(!best) <- row;
    for i = 0 to n - 1 do
      if i <> k then
        let factor = m.(i).(k) /. m.(k).(k) in
        for j = k to columns - 1 do m.(i).(j) <- m.(i).(j) -. factor *. m.(k).(j) done
    done
  done;
  Array.mapi (fun i row -> row.(n) /. row.(i)) m
let () =
  let hilbert = Array.init 5 (fun i -> Array.init 6 (fun j -> if j = 5 then 1. else 1. /. float (i + j + 1))) in
  Array.iter (Printf.printf "%12.5f\n") (solve hilbert);
  List.iter (fun f -> Printf.printf "%.12g " (f 0.5)) [sin; cos; tan; asin; acos; atan; sinh; cosh; tanh; exp; log; log10; sqrt; atan2 1.; hypot 1.; mod_float 1.75; ceil; floor]
