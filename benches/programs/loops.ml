let () =
  let steps = ref 0 in
  for start = 1 to 400000 do
    let n = ref start in
    while !n <> 1 do
      n := if !n mod 2 = 0 then !n / 2 else (3 * !n) + 1;
      incr steps
    done
  done;
  print_int !steps
