-- A small FBAE with closures. Deriving Read and Show makes `main` the whole harness.
--
--   rungs grade --only Num,Plus,Minus,Bind,Id,Lambda,App --send haskell -- runghc examples/subjects/Interpreter.hs

data Term
  = Num Int
  | Plus Term Term
  | Minus Term Term
  | Id String
  | Bind String Term Term
  | Lambda String Term
  | App Term Term
  deriving (Read, Show)

data Value = NumV Int | ClosureV String Term Env deriving (Show)

type Env = [(String, Value)]

number :: Env -> Term -> Maybe Int
number env t = case eval env t of
  Just (NumV n) -> Just n
  _ -> Nothing

eval :: Env -> Term -> Maybe Value
eval env term = case term of
  Num n -> Just (NumV n)
  Plus l r -> NumV <$> ((+) <$> number env l <*> number env r)
  Minus l r -> do
    difference <- (-) <$> number env l <*> number env r
    if difference < 0 then Nothing else Just (NumV difference)
  Id x -> lookup x env
  Bind x a body -> eval env (App (Lambda x body) a)
  Lambda x body -> Just (ClosureV x body env)
  App f a -> do
    ClosureV x body kept <- eval env f
    v <- eval env a
    eval ((x, v) : kept) body

main :: IO ()
main = interact (unlines . map (take 100 . show . eval [] . read) . lines)
