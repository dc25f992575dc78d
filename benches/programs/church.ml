let zero _ x = x
let succ n f x = f (n f x)
let times m n f = m (n f)
let rec church k = if k = 0 then zero else succ (church (k - 1))
let rec power n k = if k = 0 then church 1 else times n (power n (k - 1))
let () = print_int (power (church 3) 14 (fun n -> n + 1) 0)
