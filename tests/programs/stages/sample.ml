type shape = Dot | Box of float * float
let area = function Dot -> 0. | Box (w, h) -> w *. h
let twice f x = f (f x)
let () = print_float (twice sqrt (area (Box (2., 8.))))
