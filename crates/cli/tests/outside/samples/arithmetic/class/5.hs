{-# LANGUAGE LambdaCase #-}
module Main where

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

arith :: (Int -> Int -> Int) -> Expr -> Expr -> Either String Value
arith op e1 e2 = do
  n1 <- getNat e1
  n2 <- getNat e2
  let n = op n1 n2
  if n < 0 then Left "underflow" else Right $ VNat n

getNat :: Expr -> Either String Int
getNat e = evaluate e >>= \case { VNat n -> Right n; _ -> Left "nat expected" }

getBool :: Expr -> Either String Bool
getBool e = evaluate e >>= \case { VBool b -> Right b; _ -> Left "bool expected" }

evaluate :: Expr -> Either String Value
evaluate = \case
  Lit n -> if n < 0 then Left "underflow" else Right $ VNat n
  Truth b -> Right $ VBool b
  Add e1 e2 -> arith (+) e1 e2
  Sub e1 e2 -> arith (-) e1 e2
  Mul e1 e2 -> arith (*) e1 e2
  Quot _ (Lit 0) -> Left "division by zero"
  Quot e1 e2 -> arith div e1 e2
  Conj e1 e2 -> VBool . and <$> mapM getBool [e1, e2]
  Disj e1 e2 -> VBool . or <$> mapM getBool [e1, e2]
  AtMost e1 e2 -> do
    n1 <- getNat e1
    n2 <- getNat e2
    Right $ VBool (n1 <= n2)
  IsZero e -> do
    v <- evaluate e
    Right $ VBool (v == VNat 0)
  Cond e1 e2 e3 -> getBool e1 >>= \case
    True -> evaluate e2
    False -> evaluate e3

typeCheck :: Expr -> Either String Ty
typeCheck = \case
  Lit _ -> Right TNum
  Truth _ -> Right TBool
  Add e1 e2 -> sig [e1, e2] [TNum, TNum] TNum
  Sub e1 e2 -> sig [e1, e2] [TNum, TNum] TNum
  Mul e1 e2 -> sig [e1, e2] [TNum, TNum] TNum
  Quot e1 e2 -> sig [e1, e2] [TNum, TNum] TNum
  Conj e1 e2 -> sig [e1, e2] [TBool, TBool] TBool
  Disj e1 e2 -> sig [e1, e2] [TBool, TBool] TBool
  AtMost e1 e2 -> sig [e1, e2] [TNum, TNum] TBool
  IsZero e -> sig [e] [TNum] TBool
  Cond e1 e2 e3 -> sig [e1, e2, e3] [TBool, TNum, TNum] TNum
  where
    sig es ts t = do
      ts' <- traverse typeCheck es
      if ts' == ts then Right t else Left $ "got " ++ show ts'

runChecked :: Expr -> Either String Value
runChecked e = typeCheck e *> evaluate e

simplify :: Expr -> Expr
simplify = \case
  Add e1 e2 -> case (simplify e1, simplify e2) of
    (Lit 0, s) -> s
    (s, Lit 0) -> s
    (s1, s2) -> Add s1 s2
  Sub e1 e2 -> under Sub e1 e2
  Mul e1 e2 -> under Mul e1 e2
  Quot e1 e2 -> under Quot e1 e2
  Conj e1 e2 -> under Conj e1 e2
  Disj e1 e2 -> under Conj e1 e2
  AtMost e1 e2 -> under AtMost e1 e2
  IsZero e -> IsZero (simplify e)
  Cond e1 e2 e3 -> case simplify e1 of
    Truth True -> simplify e2
    Truth False -> e3
    s -> under (Cond s) e2 e3
  e -> e
  where under k a b = k (simplify a) (simplify b)

main :: IO ()
main = do
  print $ evaluate (Quot (Lit 9) (Lit 2))
  print $ simplify (Add (Lit 0) (Lit 7))
