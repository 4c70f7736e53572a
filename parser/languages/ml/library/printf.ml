let fprintf channel (format : ('a, out_channel, unit) format) =
  format._run (fun is_urgent text -> output_string channel text; if is_urgent then flush channel)
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format
let sprintf (format : ('a, unit, string) format) = format._run (fun _ text -> text)
