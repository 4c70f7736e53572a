let name = "files.scratch"
let () =
  let out = open_out name in
  Printf.fprintf out "%d lines\r\n" 2; output_string out "last"; output_char out '!'; output_byte out 511;
  close_out out; close_out out; flush out;
  (try output_string out "x" with Sys_error m -> print_endline m);
  let channel = open_in_bin name in
  print_int (in_channel_length channel); print_string (String.escaped (input_line channel));
  print_string (really_input_string channel 4); print_char (input_char channel); print_int (input_byte channel);
  (try ignore (input_char channel) with End_of_file -> print_string "end");
  close_in channel;
  (try ignore (input_line channel) with Sys_error m -> print_endline m);
  Gc.full_major (); print_int (Array.length Sys.argv); print_string (string_of_bool (stdout == stdout && Sys.time () >= 0.))
