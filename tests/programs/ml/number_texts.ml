let ints = ["0"; "-0"; "+7"; "1_000"; "_1"; "1_"; "0x"; "0x_1"; "0XfF"; "-0x1"; "0b102"; "0o17"; "0u12"; ""; "-"; " 1"; "1 ";
  "4611686018427387903"; "4611686018427387904"; "-4611686018427387904"; "-4611686018427387905";
  "0x7fffffffffffffff"; "0x8000000000000000"; "0u4611686018427387904"; "99999999999999999999"; "1e3"; "--1"]
let floats = ["1"; "1."; ".5"; "."; "-.5e1"; "1e"; "1_0.0_1"; "nan"; "inf"; "-Infinity"; " 2"; "2 "; ""; "0x1p4"; "0x1.8"; "-0x.8p-1";
  "1e400"; "1e-400"; "+3"; "1E+2"; "0x"; "1f"; "4.9e-324"]
let () =
  List.iter (fun s -> Printf.printf "%S %s\n" s (match int_of_string_opt s with Some n -> string_of_int n | None -> "no")) ints;
  List.iter (fun s -> Printf.printf "%S %s\n" s (match float_of_string_opt s with Some x -> string_of_float x | None -> "no")) floats;
  List.iter (fun x -> Printf.printf "%f|%e|%g|%G|%F|%.0f|%.0e|%.0g|%10.3f|%-10.2E|%+g|% g|%010.2f|%.3F|%8F|%+F|%#F|%.2f|%.20g\n" x x x x x x x x x x x x x x x x x x x)
    [0.; -0.; 1.; 0.5; 2.5; -1234.5678; 1e-5; 0.0001; 123456.; 999999.5; 1e15; 1e100; 1.005; infinity; neg_infinity; nan; min_float /. 8.];
  List.iter (fun n -> Printf.printf "%d|%5i|%-5d|%05d|%+d|% d|%.3d|%6.3d|%x|%#X|%#o|%u|%#d|%#08x|%*d|%-*d|%0*d\n" n n n n n n n n n n n n n n (-4) n 4 n 4 n)
    [0; 7; -7; 1234567; -123456; max_int; min_int];
  Printf.printf "%5s|%-5s|%S|%8S|%c|%C|%C|%b|%6B|%%|%.*f|%*s|\n" "a" "b" "\"\\\n\200'" "q" 'c' '\'' '"' true false 2 3.14159 3 "z";
  List.iter (fun x -> let f, w = modf x in Printf.printf "%F %F %F %F %B %d\n" f w (Float.round x) (abs_float x) (Float.is_integer x) (if abs_float x < 1e9 then truncate x else 0))
    [2.5; -2.5; -3.; -0.; 0.49999999999999994; infinity];
  Printf.printf "%F %F %F %F %F\n" (Float.min 0. (-0.)) (Float.max (-0.) 0.) (Float.min 1. nan) (min 1. nan) (max nan 1.)
