#lang typed/racket/base
;; An FWAE interpreter, as the Racket courses write it.
;;   rungs grade --send plai -- racket examples/subjects/interpreter.rkt
(require racket/match)

(struct numV ([n : Integer]) #:transparent)
(struct closureV ([parameter : Symbol] [body : Any] [env : Env]))
(define-type Value (U numV closureV))
(define-type Env (Immutable-HashTable Symbol Value))

(: interp (-> Any Env Value))
(define (interp term env)
  (match term
    [(? exact-integer? n) (numV n)]
    [(? symbol? x) (hash-ref env x)]
    [(list '+ l r) (numV (+ (number l env) (number r env)))]
    [(list '- l r) (numV (- (number l env) (number r env)))]
    [(list 'with (list (? symbol? x) bound) body) (interp body (hash-set env x (interp bound env)))]
    [(list 'fun (list (? symbol? x)) body) (closureV x body env)]
    [(list f argument)
     (match-define (closureV x body kept) (interp f env))
     (interp body (hash-set kept x (interp argument env)))]))

(: number (-> Any Env Integer))
(define (number term env)
  (numV-n (assert (interp term env) numV?)))

(for ([term : Any (in-port read)])
  (with-handlers ([exn:fail? (lambda (_) (displayln "error"))])
    (println (interp term (hasheq)))))
