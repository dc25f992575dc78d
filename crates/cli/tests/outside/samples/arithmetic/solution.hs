-- Problem Set 1: arithmetic and booleans
module PS1 where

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

-- Problem 1. Numbers are naturals: a negative literal, going below zero and
-- division by zero are errors. Conj and Disj evaluate both operands.
evaluate :: Expr -> Either String Value
evaluate (Lit n)
  | n < 0     = Left "negative literal"
  | otherwise = Right (VNat n)
evaluate (Add a b) = do
  x <- natOf a
  y <- natOf b
  return (VNat (x + y))
evaluate (Sub a b) = do
  x <- natOf a
  y <- natOf b
  if x < y then Left "below zero" else return (VNat (x - y))
evaluate (Mul a b) = do
  x <- natOf a
  y <- natOf b
  return (VNat (x * y))
evaluate (Quot a b) = do
  x <- natOf a
  y <- natOf b
  if y == 0 then Left "division by zero" else return (VNat (x `div` y))
evaluate (Truth p) = Right (VBool p)
evaluate (Conj a b) = do
  p <- boolOf a
  q <- boolOf b
  return (VBool (p && q))
evaluate (Disj a b) = do
  p <- boolOf a
  q <- boolOf b
  return (VBool (p || q))
evaluate (AtMost a b) = do
  x <- natOf a
  y <- natOf b
  return (VBool (x <= y))
evaluate (IsZero a) = do
  x <- natOf a
  return (VBool (x == 0))
evaluate (Cond c t e) = do
  p <- boolOf c
  if p then evaluate t else evaluate e

natOf :: Expr -> Either String Int
natOf e = do
  v <- evaluate e
  case v of
    VNat n -> Right n
    _      -> Left "expected a number"

boolOf :: Expr -> Either String Bool
boolOf e = do
  v <- evaluate e
  case v of
    VBool p -> Right p
    _       -> Left "expected a boolean"

-- Problem 2. Every literal has type TNum.
typeCheck :: Expr -> Either String Ty
typeCheck (Lit _)      = Right TNum
typeCheck (Add a b)    = expect TNum a >> expect TNum b >> Right TNum
typeCheck (Sub a b)    = expect TNum a >> expect TNum b >> Right TNum
typeCheck (Mul a b)    = expect TNum a >> expect TNum b >> Right TNum
typeCheck (Quot a b)   = expect TNum a >> expect TNum b >> Right TNum
typeCheck (Truth _)    = Right TBool
typeCheck (Conj a b)   = expect TBool a >> expect TBool b >> Right TBool
typeCheck (Disj a b)   = expect TBool a >> expect TBool b >> Right TBool
typeCheck (AtMost a b) = expect TNum a >> expect TNum b >> Right TBool
typeCheck (IsZero a)   = expect TNum a >> Right TBool
typeCheck (Cond c t e) = do
  expect TBool c
  ty <- typeCheck t
  expect ty e
  return ty

expect :: Ty -> Expr -> Either String ()
expect want e = do
  got <- typeCheck e
  if got == want then Right () else Left ("expected " ++ show want)

-- Problem 3. Evaluate only what type checks.
runChecked :: Expr -> Either String Value
runChecked e = typeCheck e >> evaluate e

-- Problem 4. Bottom up, everywhere: x+0, 0+x, if true, if false.
simplify :: Expr -> Expr
simplify (Add a b) = case (simplify a, simplify b) of
  (x, Lit 0) -> x
  (Lit 0, y) -> y
  (x, y)     -> Add x y
simplify (Sub a b)    = Sub (simplify a) (simplify b)
simplify (Mul a b)    = Mul (simplify a) (simplify b)
simplify (Quot a b)   = Quot (simplify a) (simplify b)
simplify (Conj a b)   = Conj (simplify a) (simplify b)
simplify (Disj a b)   = Disj (simplify a) (simplify b)
simplify (AtMost a b) = AtMost (simplify a) (simplify b)
simplify (IsZero a)   = IsZero (simplify a)
simplify (Cond c t e) = case simplify c of
  Truth True  -> simplify t
  Truth False -> simplify e
  c'          -> Cond c' (simplify t) (simplify e)
simplify e = e
