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

-- Problem 1
evaluate :: Expr -> Either String Value
evaluate (Lit n) = if n >= 0 then Right (VNat n) else Left "not a natural"
evaluate (Truth b) = Right (VBool b)
evaluate (Add l r) = do
  (x, y) <- twoNats l r
  return (VNat (x + y))
evaluate (Sub l r) = do
  (x, y) <- twoNats l r
  if x - y > 0 then return (VNat (x - y)) else Left "not a natural"
evaluate (Mul l r) = do
  (x, y) <- twoNats l r
  return (VNat (x * y))
evaluate (Quot l r) = do
  (x, y) <- twoNats l r
  if y /= 0 then return (VNat (quot x y)) else Left "divide by 0"
evaluate (Conj l r) = do
  (x, y) <- twoBools l r
  return (VBool (x && y))
evaluate (Disj l r) = do
  (x, y) <- twoBools l r
  return (VBool (x || y))
evaluate (AtMost l r) = do
  (x, y) <- twoNats l r
  return (VBool (x <= y))
evaluate (IsZero e) = do
  (x, y) <- twoNats e (Lit 0)
  return (VBool (x == y))
evaluate (Cond c t e) = do
  cv <- evaluate c
  tv <- evaluate t
  ev <- evaluate e
  case cv of
    VBool True -> return tv
    VBool False -> return ev
    _ -> Left "condition must be boolean"

twoNats :: Expr -> Expr -> Either String (Int, Int)
twoNats l r = do
  a <- evaluate l
  b <- evaluate r
  case (a, b) of
    (VNat x, VNat y) -> Right (x, y)
    _ -> Left "wanted numbers"

twoBools :: Expr -> Expr -> Either String (Bool, Bool)
twoBools l r = do
  a <- evaluate l
  b <- evaluate r
  case (a, b) of
    (VBool x, VBool y) -> Right (x, y)
    _ -> Left "wanted booleans"

-- Problem 2
typeCheck :: Expr -> Either String Ty
typeCheck (Lit _) = Right TNum
typeCheck (Truth _) = Right TBool
typeCheck (Add l r) = operator [l, r] TNum TNum
typeCheck (Sub l r) = operator [l, r] TNum TNum
typeCheck (Mul l r) = operator [l, r] TNum TNum
typeCheck (Quot l r) = operator [l, r] TNum TNum
typeCheck (Conj l r) = operator [l, r] TBool TBool
typeCheck (Disj l r) = operator [l, r] TBool TBool
typeCheck (AtMost l r) = operator [l, r] TNum TBool
typeCheck (IsZero e) = operator [e] TNum TBool
typeCheck (Cond c t e) = do
  tt <- typeCheck t
  _ <- operator [c] TBool TBool
  operator [e] tt tt

operator :: [Expr] -> Ty -> Ty -> Either String Ty
operator args inTy outTy = do
  ts <- mapM typeCheck args
  if all (== inTy) ts then Right outTy else Left "type mismatch"

-- Problem 3
runChecked :: Expr -> Either String Value
runChecked e = do
  _ <- typeCheck e
  evaluate e

-- Problem 4
simplify :: Expr -> Expr
simplify (Lit n) = Lit n
simplify (Truth b) = Truth b
simplify (Add l r)
  | r == Lit 0 = simplify l
  | l == Lit 0 = simplify r
  | otherwise = Add (simplify l) (simplify r)
simplify (Sub l r) = Sub (simplify l) (simplify r)
simplify (Mul l r) = Mul (simplify l) (simplify r)
simplify (Quot l r) = Quot (simplify l) (simplify r)
simplify (Conj l r) = Conj (simplify l) (simplify r)
simplify (Disj l r) = Disj (simplify l) (simplify r)
simplify (AtMost l r) = AtMost (simplify l) (simplify r)
simplify (IsZero e) = IsZero (simplify e)
simplify (Cond c t e)
  | c' == Truth True = simplify t
  | c' == Truth False = simplify e
  | otherwise = Cond c' (simplify t) (simplify e)
  where c' = simplify c
