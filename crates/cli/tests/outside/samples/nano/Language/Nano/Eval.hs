-- It is right, with a recursive `let`, lazy operands, and errors as exceptions.
module Language.Nano.Eval (eval, prelude) where

import Control.Exception (throw)
import Data.Maybe (fromMaybe)
import Language.Nano.Types

eval :: Env -> Expr -> Value
eval _ (EInt n) = VInt n
eval _ (EBool b) = VBool b
eval _ ENil = VNil
eval env (EVar x) = fromMaybe (throw (Error "unbound variable")) (lookup x env)
eval env (EBin op l r) = operate op (eval env l) (eval env r)
eval env (EIf c t e) = case eval env c of
  VBool b -> eval env (if b then t else e)
  _ -> wrong
eval env (ELet x a body) = let inner = (x, eval inner a) : env in eval inner body
eval env (ELam x body) = VClos env x body
eval env (EApp f a) = case eval env f of
  VClos kept x body -> eval ((x, eval env a) : kept) body
  VPrim primitive -> primitive (eval env a)
  _ -> wrong

operate :: Binop -> Value -> Value -> Value
operate Plus (VInt a) (VInt b) = VInt (a + b)
operate Minus (VInt a) (VInt b) = VInt (a - b)
operate Mul (VInt a) (VInt b) = VInt (a * b)
operate Le (VInt a) (VInt b) = VBool (a <= b)
operate And (VBool a) (VBool b) = VBool (a && b)
operate Eq a b = VBool (equal a b)
operate Cons a b = VPair a b
operate _ _ _ = wrong

equal :: Value -> Value -> Bool
equal (VInt a) (VInt b) = a == b
equal (VBool a) (VBool b) = a == b
equal VNil VNil = True
equal (VPair a b) (VPair c d) = equal a c && equal b d
equal VNil VPair {} = False
equal VPair {} VNil = False
equal _ _ = wrong

prelude :: Env
prelude = [("head", VPrim (fst . parts)), ("tail", VPrim (snd . parts))]
  where
    parts (VPair a b) = (a, b)
    parts _ = wrong

wrong :: a
wrong = throw (Error "type error")
