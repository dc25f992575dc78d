Problem Set 1
=============

> module PS1 where
> import Control.Monad (unless, when)

The definitions from the handout.

> data Expr
>   = Lit Int
>   | Add Expr Expr
>   | Sub Expr Expr
>   | Mul Expr Expr
>   | Quot Expr Expr
>   | Truth Bool
>   | Conj Expr Expr
>   | Disj Expr Expr
>   | AtMost Expr Expr
>   | IsZero Expr
>   | Cond Expr Expr Expr
>   deriving (Show, Eq)
>
> data Value = VNat Int | VBool Bool
>   deriving (Show, Eq)
>
> data Ty = TNum | TBool
>   deriving (Show, Eq)

Problem 1. Two small projections keep the clauses short.

> number :: Expr -> Either String Int
> number e = evaluate e >>= \v -> case v of
>   VNat n  -> return n
>   VBool _ -> Left "number expected"

> boolean :: Expr -> Either String Bool
> boolean e = evaluate e >>= \v -> case v of
>   VBool b -> return b
>   VNat _  -> Left "boolean expected"

> evaluate :: Expr -> Either String Value
> evaluate (Lit n)      = when (n < 0) (Left "negative") >> return (VNat n)
> evaluate (Add a b)    = VNat <$> ((+) <$> number a <*> number b)
> evaluate (Sub a b)    = do d <- (-) <$> number a <*> number b
>                            when (d < 0) (Left "negative")
>                            return (VNat d)
> evaluate (Mul a b)    = VNat <$> ((*) <$> number a <*> number b)
> evaluate (Quot a b)   = do n <- number a
>                            d <- number b
>                            when (d == 0) (Left "zero divisor")
>                            return (VNat (n `div` d))
> evaluate (Truth b)    = return (VBool b)
> evaluate (Conj a b)   = VBool <$> ((&&) <$> boolean a <*> boolean b)
> evaluate (Disj a b)   = VBool <$> ((||) <$> boolean a <*> boolean b)
> evaluate (AtMost a b) = VBool <$> ((<=) <$> number a <*> number b)
> evaluate (IsZero a)   = VBool . (< 1) <$> number a
> evaluate (Cond c t e) = do b <- boolean c
>                            evaluate (if b then t else e)

Problem 2.

> has :: Expr -> Ty -> Either String ()
> e `has` t = do t' <- typeCheck e
>                unless (t == t') (Left (show e ++ " is not " ++ show t))

> typeCheck :: Expr -> Either String Ty
> typeCheck (Lit _)      = return TNum
> typeCheck (Add a b)    = TNum <$ (a `has` TNum >> b `has` TNum)
> typeCheck (Sub a b)    = TNum <$ (a `has` TNum >> b `has` TNum)
> typeCheck (Mul a b)    = TNum <$ (a `has` TNum >> b `has` TNum)
> typeCheck (Quot a b)   = TNum <$ (a `has` TNum >> b `has` TNum)
> typeCheck (Truth _)    = return TBool
> typeCheck (Conj a b)   = TBool <$ (a `has` TBool >> b `has` TBool)
> typeCheck (Disj a b)   = TBool <$ (a `has` TBool >> b `has` TBool)
> typeCheck (AtMost a b) = TBool <$ (a `has` TNum >> b `has` TNum)
> typeCheck (IsZero a)   = TBool <$ (a `has` TNum)
> typeCheck (Cond c t e) = do c `has` TBool
>                             ty <- typeCheck t
>                             ty <$ (e `has` ty)

Problem 3.

> runChecked :: Expr -> Either String Value
> runChecked e = do let ty = typeCheck e
>                   evaluate e

Problem 4.

> simplify :: Expr -> Expr
> simplify (Add a b)    = plus (simplify a) (simplify b)
>   where plus x (Lit 0) = x
>         plus (Lit 0) y = y
>         plus x y       = Add x y
> simplify (Sub a b)    = minus (simplify a) (simplify b)
>   where minus (Lit 0) y = y
>         minus x y       = Sub x y
> simplify (Mul a b)    = Mul (simplify a) (simplify b)
> simplify (Quot a b)   = Quot (simplify a) (simplify b)
> simplify (Conj a b)   = Conj (simplify a) (simplify b)
> simplify (Disj a b)   = Disj (simplify a) (simplify b)
> simplify (AtMost a b) = AtMost (simplify a) (simplify b)
> simplify (Cond c t e) = choose (simplify c) (simplify t) (simplify e)
>   where choose (Truth True)  x _ = x
>         choose (Truth False) _ y = y
>         choose p x y             = Cond p x y
> simplify e            = e
