let () =
  let sum = ref 0 in
  for i = 0 to 8999 do
    for j = 0 to 8999 do sum := !sum + (i * j) done
  done;
  print_int !sum
