-- The interpreter that a student writes for FBAE: association lists, closures and Maybe. `eval` is measured beside it.
-- It reads one program in constructor form. Its recursive closure is a knot, which is the quickest of the usual ways.

data Term
  = Num Integer | Plus Term Term | Minus Term Term | Mult Term Term | Div Term Term
  | Eq Term Term | Lt Term Term | Gt Term Term | If Term Term Term
  | Id String | Bind String Term Term | Lambda String Term | App Term Term | BindRec String Term Term
  | Nil | Cons Term Term | Head Term | Tail Term
  deriving (Read)

data Value = NumV !Integer | BoolV !Bool | ClosureV String Term Env | NilV | ConsV Value Value

type Env = [(String, Value)]

numbers :: Env -> Term -> Term -> (Integer -> Integer -> Maybe Value) -> Maybe Value
numbers env l r f = do
  NumV a <- eval env l
  NumV b <- eval env r
  f a b
{-# INLINE numbers #-}

equal :: Value -> Value -> Bool
equal (NumV a) (NumV b) = a == b
equal NilV NilV = True
equal (ConsV a b) (ConsV c d) = equal a c && equal b d
equal _ _ = False

eval :: Env -> Term -> Maybe Value
eval env term = case term of
  Num n -> Just $! NumV n
  Plus l r -> numbers env l r (\a b -> Just $! NumV (a + b))
  Minus l r -> numbers env l r (\a b -> if a < b then Nothing else Just $! NumV (a - b))
  Mult l r -> numbers env l r (\a b -> Just $! NumV (a * b))
  Div l r -> numbers env l r (\a b -> if b == 0 then Nothing else Just $! NumV (a `div` b))
  Lt l r -> numbers env l r (\a b -> Just $! BoolV (a < b))
  Gt l r -> numbers env l r (\a b -> Just $! BoolV (a > b))
  Eq l r -> do { a <- eval env l; b <- eval env r; Just $! BoolV (equal a b) }
  If c yes no -> do { BoolV b <- eval env c; eval env (if b then yes else no) }
  Id x -> lookup x env
  Bind x a body -> do { v <- eval env a; eval ((x, v) : env) body }
  Lambda x body -> Just (ClosureV x body env)
  App f a -> do { ClosureV x body kept <- eval env f; v <- eval env a; eval ((x, v) : kept) body }
  BindRec f (Lambda x a) body -> let knot = (f, ClosureV x a knot) : env in eval knot body
  BindRec {} -> Nothing
  Nil -> Just NilV
  Cons h t -> ConsV <$> eval env h <*> eval env t
  Head l -> do { ConsV h _ <- eval env l; Just h }
  Tail l -> do { ConsV _ t <- eval env l; Just t }

main :: IO ()
main = do
  program <- getContents
  case eval [] (read program) of
    Just (NumV n) -> print n
    _ -> putStrLn "error"
