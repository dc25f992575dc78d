let rec prime (n : int) (d : int) : bool = d * d > n || (n mod d <> 0 && prime n (d + 1))
let rec count (n : int) (found : int) : int = if n > 800000 then found else count (n + 1) (if prime n 2 then found + 1 else found)
let () = print_int (count 2 0)
