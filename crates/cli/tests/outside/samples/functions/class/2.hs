import qualified Data.Maybe as M

type Name = String

data Core = NumC Integer
          | PlusC Core Core
          | MinusC Core Core
          | TimesC Core Core
          | If0C Core Core Core
          | VarC Name
          | FunC Name Core
          | AppC Core Core
          deriving (Eq, Show)

data Surface = NumS Integer
             | PlusS Surface Surface
             | MinusS Surface Surface
             | TimesS Surface Surface
             | If0S Surface Surface Surface
             | VarS Name
             | FunS Name Surface
             | AppS Surface Surface
             | WithS Name Surface Surface
             | IncS Surface
             | DecS Surface
             deriving (Eq, Show)

data DVal = NumD !Integer | FunD Name Core
          deriving (Eq, Show)

data SVal = NumV !Integer | CloV Name Core [(Name, SVal)]
          deriving (Eq, Show)

interpDyn :: Core -> [(Name, DVal)] -> DVal
interpDyn expr env = case expr of
  NumC n -> NumD n
  PlusC a b -> binop (+) a b
  MinusC a b -> binop (-) a b
  TimesC a b -> binop (*) a b
  If0C c a b -> case interpDyn c env of
    NumD 0 -> interpDyn a env
    _ -> interpDyn b env
  VarC x -> M.fromMaybe (error "unbound variable") (lookup x env)
  FunC x b -> FunD x b
  AppC f a -> case interpDyn f env of
    FunD x b -> (\v -> interpDyn b [(x, v)]) $! interpDyn a env
    NumD _ -> error "cannot apply a number"
  where
    binop op a b = case (interpDyn a env, interpDyn b env) of
      (NumD m, NumD n) | op m n >= 0 -> NumD (op m n)
      _ -> error "bad arithmetic"

interpLex :: Core -> [(Name, SVal)] -> SVal
interpLex expr env = case expr of
  NumC n -> NumV n
  PlusC a b -> binop (+) a b
  MinusC a b -> binop (-) a b
  TimesC a b -> binop (*) a b
  If0C c a b -> case interpLex c env of
    NumV 0 -> interpLex a env
    NumV _ -> interpLex b env
    CloV {} -> error "if0 of a function"
  VarC x -> M.fromMaybe (error "unbound variable") (lookup x env)
  FunC x b -> CloV x b env
  AppC f a -> case interpLex f env of
    CloV x b env -> (\v -> interpLex b ((x, v) : env)) $! interpLex a env
    NumV _ -> error "cannot apply a number"
  where
    binop op a b = case (interpLex a env, interpLex b env) of
      (NumV m, NumV n) | op m n >= 0 -> NumV (op m n)
      _ -> error "bad arithmetic"

desugar :: Surface -> Core
desugar s = case s of
  NumS n -> NumC n
  VarS x -> VarC x
  PlusS a b -> two PlusC a b
  MinusS a b -> two MinusC a b
  TimesS a b -> two TimesC a b
  AppS a b -> two AppC a b
  If0S c a b -> two (If0C (desugar c)) a b
  FunS x b -> FunC x (desugar b)
  WithS x a b -> two AppC (FunS x b) a
  IncS a -> two PlusC a (NumS 1)
  DecS a -> two MinusC a (NumS 1)
  where two k a b = k (desugar a) (desugar b)

main :: IO ()
main = do
  let prog = desugar (WithS "n" (NumS 4) (IncS (VarS "n")))
  print (interpDyn prog [])
  print (interpLex prog [])
