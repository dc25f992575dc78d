A sample submission in literate Haskell, with one fault and one exercise left undone.

> data Ty = TNum | TBool | Ty :->: Ty
>   deriving (Show, Eq)

> data Term
>   = Num Int
>   | Boolean Bool
>   | Plus Term Term
>   | Minus Term Term
>   | Leq Term Term
>   | If Term Term Term
>   | Id String
>   | Bind String Term Term
>   | Lambda String Ty Term
>   | App Term Term
>   deriving (Show)

> data Value = NumV Int | BooleanV Bool | ClosureV String Term Env
>   deriving (Show)

> type Env = [(String, Value)]

> eval :: Env -> Term -> Maybe Value
> eval _ (Num n) = Just (NumV n)
> eval _ (Boolean b) = Just (BooleanV b)
> eval env (Plus l r) = do
>   NumV a <- eval env l
>   NumV b <- eval env r
>   Just (NumV (a + b))
> eval env (Minus l r) = do
>   NumV a <- eval env l
>   NumV b <- eval env r
>   if a <= b then Nothing else Just (NumV (a - b))
> eval env (Leq l r) = do
>   NumV a <- eval env l
>   NumV b <- eval env r
>   Just (BooleanV (a <= b))
> eval env (If c t e) = do
>   BooleanV test <- eval env c
>   eval env (if test then t else e)
> eval env (Id x) = lookup x env
> eval env (Bind x a body) = do
>   v <- eval env a
>   eval ((x, v) : env) body
> eval env (Lambda x _ body) = Just (ClosureV x body env)
> eval env (App f a) = do
>   ClosureV x body kept <- eval env f
>   v <- eval env a
>   eval ((x, v) : kept) body

> typeof :: [(String, Ty)] -> Term -> Maybe Ty
> typeof = undefined
