let rec fix f n = f (fix f) n
let f g n = if n < 2 then n else g (n - 1) + g (n - 2)
let () = print_int (fix f 34)
