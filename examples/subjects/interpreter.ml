(* An FBAE interpreter that prints its answers as OCaml's toplevel would.
   rungs grade --only Num,Plus,Minus,Bind,Id,Lambda,App --send sexp -- ocaml examples/subjects/interpreter.ml *)

type sexp = Atom of string | List of sexp list
type value = Int of int | Fun of (value -> value)

let rec eval (env : (string * value) list) (term : sexp) : value =
  let number (term : sexp) : int =
    match eval env term with Int n -> n | Fun _ -> failwith "not a number"
  in
  match term with
  | List [ Atom "Num"; Atom n ] -> Int (int_of_string n)
  | List [ Atom "Id"; Atom x ] -> List.assoc x env
  | List [ Atom "Plus"; l; r ] -> Int (number l + number r)
  | List [ Atom "Minus"; l; r ] ->
      let difference = number l - number r in
      if difference < 0 then failwith "below zero" else Int difference
  | List [ Atom "Bind"; Atom x; bound; body ] -> eval ((x, eval env bound) :: env) body
  | List [ Atom "Lambda"; Atom x; body ] -> Fun (fun v -> eval ((x, v) :: env) body)
  | List [ Atom "App"; f; argument ] -> (
      match eval env f with Fun call -> call (eval env argument) | Int _ -> failwith "not a function")
  | Atom _ | List _ -> failwith "not a term"

(* The S-expressions up to a closing bracket, and the words after it. *)
let rec read (words : string list) : sexp list * string list =
  let before (first : sexp) ((others, rest) : sexp list * string list) = (first :: others, rest) in
  match words with
  | [] -> ([], [])
  | ")" :: rest -> ([], rest)
  | "(" :: rest ->
      let inside, rest = read rest in
      before (List inside) (read rest)
  | "" :: rest -> read rest
  | word :: rest -> before (Atom word) (read rest)

let answer (line : string) : string =
  let spaced (c : char) (text : string) : string =
    String.concat (Printf.sprintf " %c " c) (String.split_on_char c text)
  in
  let terms, _ = read (String.split_on_char ' ' (spaced '(' (spaced ')' line))) in
  match eval [] (List.hd terms) with
  | Int n -> Printf.sprintf "- : value = Int %d" n
  | Fun _ -> "- : value = Fun <fun>"
  | exception failure -> "Exception: " ^ Printexc.to_string failure ^ "."

let () =
  try
    while true do
      print_endline (answer (read_line ()))
    done
  with End_of_file -> ()
