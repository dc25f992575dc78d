(* The part of the harness that is the same for every file; host/server.rs has
   the protocol. The grader lays each test out in memory by the types that the
   compiler reported, and says by a [shape] how to read each result back. *)

type shape =
  | Int
  | Bool
  | Char
  | Real
  | Text
  | Function
  | Unknown
  | List of shape
  | Option of shape
  | Tuple of shape list
  | Cell of shape
  | Data of int  (** An index into the table of data types. *)

type data = {
  constants : string array;
  blocks : (string * shape list) array;  (** By their tags. *)
}

exception Too_large
exception Out_of_work

(* One value from the front of some words, and the words that are left. *)
let rec build (words : string list) : Obj.t * string list =
  match words with
  | [] -> failwith "the harness was sent a line that it cannot read"
  | word :: rest -> (
      let body = String.sub word 1 (String.length word - 1) in
      match (word.[0], rest) with
      | 'd', _ -> (Obj.repr (float_of_string body), rest)
      | 's', _ ->
          let codes = List.filter (( <> ) "") (String.split_on_char '.' body) in
          let byte code = String.make 1 (Char.chr (int_of_string code land 255)) in
          (Obj.repr (String.concat "" (List.map byte codes)), rest)
      | 'b', size :: fields ->
          let block = Obj.new_block (int_of_string body) (int_of_string size) in
          let left = ref fields in
          for index = 0 to Obj.size block - 1 do
            let field, after = build !left in
            Obj.set_field block index field;
            left := after
          done;
          (block, !left)
      | _ -> (Obj.repr (int_of_string body), rest))

let text (characters : string) : string =
  let code c = string_of_int (Char.code c) ^ "." in
  "s" ^ String.concat "" (List.map code (List.of_seq (String.to_seq characters)))

(* A result of more than 2,000 nodes is not read, since it may be a cycle. *)
let written (table : data array) (shape : shape) (result : Obj.t) : string =
  let line = Buffer.create 64 and room = ref 2000 in
  let word it = Buffer.add_string line (" " ^ it) in
  let rec elements list room =
    if Obj.is_int list then []
    else if room = 0 then raise Too_large
    else Obj.field list 0 :: elements (Obj.field list 1) (room - 1)
  in
  let rec walk shape value =
    decr room;
    if !room < 0 then raise Too_large;
    let fields shapes = List.mapi (fun at it -> (it, Obj.field value at)) shapes in
    match shape with
    | Int -> word ("i" ^ string_of_int (Obj.obj value))
    | Bool -> word ("b" ^ string_of_int (Obj.obj value))
    | Char -> word ("h" ^ string_of_int (Obj.obj value))
    | Real -> word (Printf.sprintf "d%.17g" (Obj.obj value))
    | Text -> word (text (Obj.obj value))
    | Function -> word "f"
    | Unknown -> word "?"
    | List element ->
        node "l" (List.map (fun it -> (element, it)) (elements value !room))
    | Option content -> node "o" (if Obj.is_int value then [] else fields [ content ])
    | Tuple parts -> node "t" (fields parts)
    | Cell content -> walk content (Obj.field value 0)
    | Data index when Obj.is_int value ->
        node ("c" ^ table.(index).constants.(Obj.obj value)) []
    | Data index ->
        let name, shapes = table.(index).blocks.(Obj.tag value) in
        node ("c" ^ name) (fields shapes)
  and node tag children =
    word tag;
    word (string_of_int (List.length children));
    List.iter (fun (shape, child) -> walk shape child) children
  in
  try
    walk shape result;
    "value" ^ Buffer.contents line
  with Too_large -> "huge"

(* Whether the test that is running has used all that it may; none while none runs. *)
let is_spent : (unit -> bool) option ref = ref None

let on_a_tick (_ : int) : unit =
  match !is_spent with Some is_so when is_so () -> raise Out_of_work | _ -> ()

(* Counting the words that are allocated gives the same reply on every computer.
   The seconds are for a loop that allocates nothing. *)
let limited (words : float) (seconds : float) (work : unit -> string) : string =
  let first_word = Gc.minor_words () and start = Sys.time () in
  let is_so () = Gc.minor_words () -. first_word > words || Sys.time () -. start > seconds in
  let reply =
    try
      is_spent := Some is_so;
      let reply = work () in
      is_spent := None;
      reply
    with problem -> (
      is_spent := None;
      match problem with
      | Stack_overflow | Out_of_memory -> "endless"
      | Match_failure _ -> "gap " ^ text (Printexc.to_string problem)
      | _ -> "threw " ^ text (Printexc.to_string problem))
  in
  (* The student's code may have caught the exception that was to stop it. *)
  if is_so () then "endless" else reply

let set_the_timer (seconds : float) : unit =
  ignore (Unix.setitimer ITIMER_VIRTUAL { it_interval = seconds; it_value = seconds })

(* Answers lines until one says "stop". What the student's code prints is dropped. *)
let serve (table : data array) (calls : ((Obj.t -> Obj.t) * shape) array) : unit =
  flush stdout;
  let ours = Unix.out_channel_of_descr (Unix.dup Unix.stdout) in
  let say line = Printf.fprintf ours "\n\001rungs %s\n%!" line in
  let nowhere = Unix.openfile "/dev/null" [ O_WRONLY ] 0 in
  Unix.dup2 nowhere Unix.stdout;
  Sys.set_signal Sys.sigvtalrm (Signal_handle on_a_tick);
  set_the_timer 0.002;
  (* After a run with no end the rest of its batch is skipped. *)
  let rec loop is_skipping =
    match String.split_on_char ' ' (input_line stdin) with
    | [ "stop" ] -> ()
    | [ "" ] -> say ""; loop false
    | _ when is_skipping -> loop true
    | call :: work :: computing :: _ :: test ->
        let call, shape = calls.(int_of_string call) and test, _ = build test in
        let words = 100. *. float_of_string work in
        let seconds = float_of_string computing /. 1000. in
        let reply = limited words seconds (fun () -> written table shape (call test)) in
        say reply;
        loop (reply = "endless")
    | _ -> say "unreadable"; loop false
  in
  say "";
  loop false;
  set_the_timer 0.;
  flush stdout;
  Unix.dup2 (Unix.descr_of_out_channel ours) Unix.stdout;
  Unix.close nowhere;
  close_out ours
