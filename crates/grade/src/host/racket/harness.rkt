#lang racket/base
;; The part of the harness that is the same for every file; host/server.rs has the protocol. Besides tests, a line may be
;; `(load FILE)` or `(prepare (OPAQUE BUILDERS CALLS))`.

(define from-grader (current-input-port))
(define to-grader (current-output-port))

(define (say . pieces)
  (write-string (apply string-append "\n\u0001rungs " pieces) to-grader)
  (newline to-grader)
  (flush-output to-grader))

(define (text characters)
  (apply string-append "s" (for/list ([c (in-string characters)]) (string-append (number->string (char->integer c)) "."))))

(define (message-of raised)
  (define message (if (exn? raised) (exn-message raised) (format "~e" raised)))
  (text (substring message 0 (min 3000 (string-length message)))))

;; The student's structs are made under an inspector below ours, so we can read even those that are opaque.
(define our-inspector (current-inspector))
(define nowhere (make-output-port 'nowhere always-evt (lambda (_bytes start end _block _break) (- end start)) void))
(define theirs
  (parameterize ([current-inspector (make-inspector)]
                 [current-namespace (make-base-empty-namespace)]
                 [current-input-port (open-input-string "")]
                 [current-output-port nowhere]
                 [current-error-port nowhere]
                 [exit-handler (lambda (_status) (error "it called `exit`"))])
    (current-parameterization)))

(define their-custodian #f)

;; What `work` gives in a thread of its own. A turn of that thread is a fixed count of calls, so counting `turns` stops an
;; endless run at the same point on every computer.
(define (limited turns milliseconds work)
  (when (or (not their-custodian) (custodian-shut-down? their-custodian))
    (set! their-custodian (make-custodian))
    (custodian-limit-memory their-custodian (* 128 1024 1024) their-custodian))
  (define reply "endless")
  (define deadline (+ (current-inexact-milliseconds) milliseconds))
  (define (start) (parameterize ([current-custodian their-custodian]) (thread (lambda () (set! reply (work))))))
  (define worker (call-with-parameterization theirs start))
  (define status (make-vector 3))
  (let watch ([left turns])
    (sleep 0)
    (vector-set-performance-stats! status worker)
    (cond
      [(thread-dead? worker) reply]
      [(zero? left) (kill-thread worker) "endless"]
      [(> (current-inexact-milliseconds) deadline) (kill-thread worker) "late"]
      [(vector-ref status 2) (sync/timeout 0.001 worker) (watch left)]
      [else (watch (sub1 left))])))

;; A contract that is broken, or a `match` that falls through, is no error that was meant.
(define (reply-for raised)
  (define is-a-gap
    (or (and (exn:fail:contract? raised) (not (exn:fail:contract:divide-by-zero? raised)))
        (and (exn? raised) (regexp-match? #rx"no matching|[Nn]o variant matched" (exn-message raised)))))
  (if (exn:fail:out-of-memory? raised) "endless" (string-append (if is-a-gap "gap " "threw ") (message-of raised))))

(define ((catching work)) (with-handlers ([(lambda (_) #t) reply-for]) (work)))

(define builders (vector))
(define calls (vector))
(define opaque '())

;; The numbers of a line, or the value that its next words build. `c` is followed by the index of a builder.
(define (reader-of line)
  (define at 0)
  (define (next!) (begin0 (if (< at (bytes-length line)) (integer->char (bytes-ref line at)) #\space) (set! at (add1 at))))
  (define (number! [first (next!)])
    (let more ([c first] [n 0])
      (cond
        [(eqv? c #\-) (- (number!))]
        [(char<=? #\0 c #\9) (more (next!) (+ (* 10 n) (- (char->integer c) 48)))]
        [else n])))
  (define (characters!)
    (define c (next!))
    (if (eqv? c #\space) '() (let ([code (number! c)]) (cons (integer->char code) (characters!)))))
  (define (several!) (for/list ([_ (in-range (number!))]) (value!)))
  (define (value!)
    (case (next!)
      [(#\i) (number!)]
      [(#\b) (= 1 (number!))]
      [(#\h) (integer->char (number!))]
      ;; As the reader makes them, so that `eq?` works as it does on a text in the source.
      [(#\s) (datum-intern-literal (list->string (characters!)))]
      [(#\y) (string->symbol (list->string (characters!)))]
      [(#\l) (next!) (several!)]
      [else (let ([builder (vector-ref builders (number!))]) (apply builder (several!)))]))
  (values number! value!))

;; A result of more than 2,000 nodes is `huge`, since it may be a cycle.
(define (written result)
  (define-values (line room) (values (open-output-string) 2000))
  (define (word . pieces) (write-char #\space line) (for ([piece pieces]) (write-string piece line)))
  (define (node tag children) (word tag " " (number->string (length children))) (for-each walk children))
  (define (in-order items) (sort items string<? #:key (lambda (item) (format "~e" item))))
  (define (walk value)
    (set! room (sub1 room))
    (cond
      [(negative? room) (void)]
      [(exact-integer? value) (word "i" (number->string value))]
      [(rational? value) (word "d" (number->string (exact->inexact value)))]
      [(boolean? value) (word (if value "b1" "b0"))]
      [(char? value) (word "h" (number->string (char->integer value)))]
      [(string? value) (word (text value))]
      [(symbol? value) (word (text (symbol->string value)))]
      [(procedure? value) (word "f")]
      [(void? value) (node "t" '())]
      [(list? value) (node "l" value)]
      [(pair? value) (node "t" (list (car value) (cdr value)))]
      [(vector? value) (node "l" (vector->list value))]
      [(box? value) (walk (unbox value))]
      [(hash? value) (node "l" (in-order (hash->list value)))]
      [(struct? value)
       (define parts (vector->list (struct->vector value)))
       (define name (substring (symbol->string (car parts)) (string-length "struct:")))
       (node (string-append "c" name) (if (member name opaque) '() (cdr parts)))]
      [(sequence? value) (node "l" (in-order (for/list ([item value] [_ (in-range room)]) item)))]
      [else (word "?")]))
  (parameterize ([current-inspector our-inspector]) (walk result))
  (if (negative? room) "huge" (string-append "value" (get-output-string line))))

(define (answer line)
  (define-values (number! value!) (reader-of line))
  (define-values (call work _computing milliseconds) (values (number!) (number!) (number!) (number!)))
  (define (run)
    ;; Of several values, those after the first are a store.
    (define result (call-with-values (lambda () (apply (vector-ref calls call) (value!))) (lambda (first . _) first)))
    (if (void? result) (string-append "gap " (text "no clause gives a result")) (written result)))
  (limited (add1 (quotient work 1000)) milliseconds (catching run)))

;; Says whether some slow work with their code went well, and gives what it made.
(define (attempt work)
  (define made #f)
  (say (limited +inf.0 20000 (catching (lambda () (set! made (work)) "done"))))
  made)

;; A function of the `variables`, with its body read inside the module at `file`.
(define (function-in file variables body)
  (define namespace (module->namespace `(file ,file)))
  (define (theirs datum) (namespace-syntax-introduce (datum->syntax #f datum) namespace))
  (define function (datum->syntax (quote-syntax here) (list 'lambda (theirs variables) (theirs body))))
  ;; Racket would say nothing of a name that the file lacks until the call is made, and that would look like a wrong answer.
  (let search ([code (parameterize ([current-namespace namespace]) (syntax->datum (expand-syntax function)))])
    (cond
      [(not (pair? code)) (void)]
      [(eq? (car code) '#%top) (error (cdr code) "the file does not define this")]
      [else (search (car code)) (search (cdr code))]))
  (eval-syntax function namespace))

(define (obey command argument)
  (case command
    [(load) (attempt (lambda () (dynamic-require `(file ,argument) #f)))]
    [(prepare)
     (define (make-all functions)
       (for/vector ([function functions])
         (define-values (file variables body) (apply values function))
         (attempt (lambda () (function-in file variables (read (open-input-string body)))))))
     (set! opaque (car argument))
     (set! builders (list->vector (list* cons list vector-immutable (vector->list (make-all (cadr argument))))))
     (set! calls (make-all (caddr argument)))]))

;; After a run with no end the rest of its batch is skipped, so that the grader can choose what to ask next.
(let loop ([is-skipping #f])
  (define line (read-bytes-line from-grader))
  (cond
    [(eof-object? line) (void)]
    [(equal? line #"") (say) (loop #f)]
    [is-skipping (loop #t)]
    [(equal? line #"?") (say "unreadable") (loop #f)]
    [(regexp-match? #rx#"^[(]" line) (apply obey (read (open-input-bytes line))) (loop #f)]
    [else (let ([reply (answer line)]) (say reply) (loop (member reply '("endless" "late"))))]))
