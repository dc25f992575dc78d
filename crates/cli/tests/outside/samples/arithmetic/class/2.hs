-- PS1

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

evaluate :: Expr -> Either String Value
evaluate expr = case expr of
    Lit n      -> nat n
    Truth b    -> pure (VBool b)
    Add a b    -> nums a b $ \x y -> nat (x + y)
    Sub a b    -> nums a b $ \x y -> nat (x - y)
    Mul a b    -> nums a b $ \x y -> nat (x * y)
    Quot a b   -> nums a b $ \x y -> if y == 0 then Left "div0" else nat (div x y)
    Conj a b   -> bools a b (&&)
    Disj a b   -> bools a b (||)
    AtMost a b -> nums a b $ \x y -> pure (VBool (not (y < x)))
    IsZero a   -> VBool . (== 0) <$> (evaluate a >>= asInt)
    Cond c a b -> evaluate c >>= asBool >>= \p -> evaluate (if p then a else b)
  where
    nat n | n < 0 = Left "negative"
          | otherwise = Right (VNat n)
    asInt (VNat n) = Right n
    asInt _ = Left "not a number"
    asBool (VBool b) = Right b
    asBool _ = Left "not a boolean"
    nums a b k = do { x <- evaluate a >>= asInt; y <- evaluate b >>= asInt; k x y }
    bools a b f = do { x <- evaluate a >>= asBool; y <- evaluate b >>= asBool; pure (VBool (f x y)) }

typeCheck :: Expr -> Either String Ty
typeCheck expr = case expr of
    Lit _      -> pure TNum
    Truth _    -> pure TBool
    Add a b    -> both TNum a b
    Sub a b    -> both TNum a b
    Mul a b    -> both TNum a b
    Quot a b   -> both TNum a b
    Conj a b   -> both TBool a b
    Disj a b   -> both TBool a b
    AtMost a b -> both TNum a b
    IsZero a   -> is TNum a >> pure TBool
    Cond c a b -> is TBool c >> typeCheck a >>= \t -> is t b
  where
    is t e = typeCheck e >>= \t' -> if t == t' then pure t else Left ("bad type in " ++ show e)
    both t a b = is t a >> is t b

runChecked :: Expr -> Either String Value
runChecked e = either Left (const (evaluate e)) (typeCheck e)

simplify :: Expr -> Expr
simplify expr = step $ case expr of
    Add a b    -> Add (simplify a) (simplify b)
    Sub a b    -> Sub (simplify a) (simplify b)
    Mul a b    -> Mul (simplify a) (simplify b)
    Quot a b   -> Quot (simplify a) (simplify b)
    Conj a b   -> Conj (simplify a) (simplify b)
    Disj a b   -> Disj (simplify a) (simplify b)
    AtMost a b -> AtMost (simplify a) (simplify b)
    IsZero a   -> IsZero (simplify a)
    Cond c a b -> Cond (simplify c) (simplify a) (simplify b)
    leaf       -> leaf
  where
    step (Add a (Lit 0)) = a
    step (Add (Lit 0) b) = b
    step (Cond (Truth p) a b) = if p then a else b
    step e = e

main :: IO ()
main = mapM_ (print . runChecked)
  [ Add (Lit 1) (Lit 2)
  , Cond (IsZero (Lit 0)) (Lit 4) (Lit 5)
  , Conj (Lit 1) (Truth True) ]
