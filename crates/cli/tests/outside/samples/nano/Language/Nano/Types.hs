-- A sample in the shape of the Nano homework, whose types are in a module of their own.
module Language.Nano.Types where

import Control.Exception (Exception)

newtype Error = Error String deriving (Show)

instance Exception Error

data Binop = Plus | Minus | Mul | Div | Eq | Le | And | Cons deriving (Eq)

data Expr
  = EInt Int
  | EBool Bool
  | ENil
  | EVar String
  | EBin Binop Expr Expr
  | EIf Expr Expr Expr
  | ELet String Expr Expr
  | EApp Expr Expr
  | ELam String Expr

data Value = VInt Int | VBool Bool | VClos Env String Expr | VNil | VPair Value Value | VPrim (Value -> Value)

type Env = [(String, Value)]
