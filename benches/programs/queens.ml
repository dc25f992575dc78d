let rec safe (row : int) (distance : int) : int list -> bool = function
  | [] -> true
  | other :: rest -> other <> row && other + distance <> row && row + distance <> other && safe row (distance + 1) rest

let rec count (left : int) (row : int) (placed : int list) : int =
  if left = 0 then 1
  else if row > 12 then 0
  else (if safe row 1 placed then count (left - 1) 1 (row :: placed) else 0) + count left (row + 1) placed

let () = print_int (count 12 1 [])
