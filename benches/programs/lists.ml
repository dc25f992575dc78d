let rec upto a b = if a > b then [] else a :: upto (a + 1) b
let rec go i sum =
  if i = 0 then sum
  else go (i - 1) (upto 1 1000 |> List.map (fun n -> n * i) |> List.filter (fun n -> n mod 2 = 0) |> List.fold_left ( + ) sum)
let () = print_int (go 4500 0)
