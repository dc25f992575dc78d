module Homework where

data Expr
  = Lit Int
  | Add Expr Expr
  | Sub Expr Expr
  | Mul Expr Expr
  | Quot Expr Expr
  | Truth Bool
  | Conj Expr Expr
  | Disj Expr Expr
  | AtMost Expr Expr
  | IsZero Expr
  | Cond Expr Expr Expr
  deriving (Show, Eq)

data Value = VNat Int | VBool Bool
  deriving (Show, Eq)

data Ty = TNum | TBool
  deriving (Show, Eq)

-- 1) evaluator
evaluate :: Expr -> Either String Value
evaluate (Lit n) | n < 0 = Left "error"
                 | otherwise = Right (VNat n)
evaluate (Add x y) =
  case (evaluate x, evaluate y) of
    (Right (VNat a), Right (VNat b)) -> Right (VNat (a + b))
    _ -> Left "error in add"
evaluate (Sub x y) =
  case (evaluate x, evaluate y) of
    (Right (VNat a), Right (VNat b)) -> if b > a then Left "negative" else Right (VNat (a - b))
    _ -> Left "error in sub"
evaluate (Mul x y) =
  case (evaluate x, evaluate y) of
    (Right (VNat a), Right (VNat b)) -> Right (VNat (a * b))
    _ -> Left "error in mul"
evaluate (Quot x y) =
  case (evaluate x, evaluate y) of
    (Right (VNat a), Right (VNat b)) -> if a == 0 || b == 0 then Left "zero" else Right (VNat (div a b))
    _ -> Left "error in quot"
evaluate (Truth b) = Right (VBool b)
evaluate (Conj x y) =
  case (evaluate x, evaluate y) of
    (Right (VBool a), Right (VBool b)) -> Right (VBool (a && b))
    _ -> Left "error in and"
evaluate (Disj x y) =
  case (evaluate x, evaluate y) of
    (Right (VBool a), Right (VBool b)) -> Right (VBool (a /= b))
    _ -> Left "error in or"
evaluate (AtMost x y) =
  case (evaluate x, evaluate y) of
    (Right (VNat a), Right (VNat b)) -> Right (VBool (a <= b))
    _ -> Left "error in leq"
evaluate (IsZero x) =
  case evaluate x of
    Right (VNat 0) -> Right (VBool True)
    Right (VNat _) -> Right (VBool False)
    _ -> Left "error in iszero"
evaluate (Cond x y z) =
  case evaluate x of
    Right (VBool True) -> evaluate y
    Right (VBool False) -> evaluate z
    _ -> Left "error in if"

-- 2) type checker
typeCheck :: Expr -> Either String Ty
typeCheck (Lit n) = Right TNum
typeCheck (Add x y) = if typeCheck x == Right TNum && typeCheck y == Right TNum then Right TNum else Left "add"
typeCheck (Sub x y) = if typeCheck x == Right TNum && typeCheck y == Right TNum then Right TNum else Left "sub"
typeCheck (Mul x y) = if typeCheck x == Right TNum && typeCheck x == Right TNum then Right TNum else Left "mul"
typeCheck (Quot x y) = if typeCheck x == Right TNum && typeCheck y == Right TNum then Right TNum else Left "quot"
typeCheck (Truth b) = Right TBool
typeCheck (Conj x y) = if typeCheck x == Right TBool && typeCheck y == Right TBool then Right TBool else Left "and"
typeCheck (Disj x y) = if typeCheck x == Right TBool || typeCheck y == Right TBool then Right TBool else Left "or"
typeCheck (AtMost x y) = if typeCheck x == Right TNum && typeCheck y == Right TNum then Right TBool else Left "leq"
typeCheck (IsZero x) = if typeCheck x == Right TNum then Right TBool else Left "iszero"
typeCheck (Cond x y z) = if typeCheck x == Right TBool && typeCheck y == typeCheck z then typeCheck y else Left "if"

-- 3)
runChecked :: Expr -> Either String Value
runChecked x =
  case typeCheck x of
    Left msg -> Left msg
    Right _ -> evaluate x

-- 4) ran out of time
simplify :: Expr -> Expr
simplify = undefined
