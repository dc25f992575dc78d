let rec sum (n : int) : int = if n = 0 then 0 else n + sum (n - 1)
let rec go (i : int) (total : int) : int = if i = 0 then total else go (i - 1) (total + sum (10000 + i))
let () = print_int (go 4000 0)
