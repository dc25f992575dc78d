-- A sample submission that is right, in a spelling and a style of its own.
import Control.Monad (unless)

data Type = TInt | TBool | TFun Type Type
  deriving (Show, Eq)

data Expr
  = EInt Integer
  | EBool Bool
  | EAdd Expr Expr
  | ESub Expr Expr
  | ELe Expr Expr
  | EIf Expr Expr Expr
  | EVar String
  | ELet String Expr Expr
  | ELam String Type Expr
  | EApp Expr Expr

data Val = VInt Integer | VBool Bool | VFun (Val -> Either String Val)

eval :: Expr -> [(String, Val)] -> Either String Val
eval e env = case e of
  EInt n -> Right (VInt n)
  EBool b -> Right (VBool b)
  EAdd l r -> numbers l r (\a b -> Right (VInt (a + b)))
  ESub l r -> numbers l r (\a b -> if a >= b then Right (VInt (a - b)) else Left "negative")
  ELe l r -> numbers l r (\a b -> Right (VBool (a <= b)))
  EIf c t f -> do
    test <- eval c env
    case test of
      VBool b -> eval (if b then t else f) env
      _ -> Left "not a boolean"
  EVar x -> maybe (Left ("unbound: " ++ x)) Right (lookup x env)
  ELet x a body -> eval a env >>= \v -> eval body ((x, v) : env)
  ELam x _ body -> Right (VFun (\v -> eval body ((x, v) : env)))
  EApp f a -> do
    function <- eval f env
    case function of
      VFun call -> eval a env >>= call
      _ -> Left "not a function"
  where
    numbers l r combine = do
      operands <- (,) <$> eval l env <*> eval r env
      case operands of
        (VInt a, VInt b) -> combine a b
        _ -> Left "bad operands"

typeof :: Expr -> [(String, Type)] -> Either String Type
typeof e g = case e of
  EInt _ -> Right TInt
  EBool _ -> Right TBool
  EAdd l r -> has l TInt >> has r TInt
  ESub l r -> has l TInt >> has r TInt
  ELe l r -> has l TInt >> has r TInt >> Right TBool
  EIf c t f -> has c TBool >> typeof t g >>= has f
  EVar x -> maybe (Left ("unbound: " ++ x)) Right (lookup x g)
  ELet x a body -> typeof a g >>= \t -> typeof body ((x, t) : g)
  ELam x t body -> TFun t <$> typeof body ((x, t) : g)
  EApp f a -> do
    function <- typeof f g
    case function of
      TFun from to -> to <$ has a from
      _ -> Left "not a function"
  where
    has part wanted = do
      found <- typeof part g
      unless (found == wanted) (Left "type mismatch")
      Right found
