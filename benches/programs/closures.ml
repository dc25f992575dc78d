let adder n = let twice = n + n in fun x -> x + twice
let compose f g = fun x -> f (g x)
let rec go i sum = if i = 0 then sum else go (i - 1) (compose (adder i) (adder 1) sum)
let () = print_int (go 12000000 0)
