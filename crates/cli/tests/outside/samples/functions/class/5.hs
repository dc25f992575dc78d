module Main where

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

extend :: Name -> v -> [(Name, v)] -> [(Name, v)]
extend x v env = (x, v) : env

interpDyn :: Core -> [(Name, DVal)] -> DVal
interpDyn e env =
  case e of
    NumC n -> NumD n
    VarC x -> maybe (error (x ++ " is not defined")) id (lookup x env)
    FunC p body -> FunD p body
    PlusC l r -> NumD (value l + value r)
    MinusC l r
      | value l < value r -> error "result is negative"
      | otherwise -> NumD (value l - value r)
    TimesC l r -> NumD (value l + value r)
    If0C c yes no -> interpDyn (if value c == 0 then yes else no) env
    AppC fn arg ->
      case interpDyn arg env of
        v | FunD p body <- interpDyn fn env -> v `seq` interpDyn body (extend p v env)
          | otherwise -> error "application of non-function"
  where
    value t | NumD n <- interpDyn t env = n
            | otherwise = error "arithmetic on function"

interpLex :: Core -> [(Name, SVal)] -> SVal
interpLex e env =
  case e of
    NumC n -> NumV n
    VarC x -> maybe (error (x ++ " is not defined")) id (lookup x env)
    FunC p body -> CloV p body env
    PlusC l r -> NumV (value l + value r)
    MinusC l r
      | value l < value r -> error "result is negative"
      | otherwise -> NumV (value l - value r)
    TimesC l r -> NumV (value l * value r)
    If0C c yes no -> interpLex (if value c /= 0 then yes else no) env
    AppC fn arg ->
      case interpLex fn env of
        CloV p body defEnv -> interpLex body (extend p (interpLex arg env) defEnv)
        _ -> error "application of non-function"
  where
    value t | NumV n <- interpLex t env = n
            | otherwise = error "arithmetic on function"

desugar :: Surface -> Core
desugar e =
  case e of
    NumS n -> NumC n
    VarS x -> VarC x
    FunS p body -> FunC p (desugar body)
    PlusS l r -> PlusC (desugar l) (desugar r)
    MinusS l r -> MinusC (desugar l) (desugar r)
    TimesS l r -> TimesC (desugar l) (desugar r)
    If0S c yes no -> If0C (desugar c) (desugar yes) (desugar no)
    AppS fn arg -> AppC (desugar fn) (desugar arg)
    WithS x rhs body -> let fn = FunC x (desugar body) in AppC fn (desugar rhs)
    IncS t -> PlusC (desugar t) one
    DecS t -> MinusC (desugar t) one
  where one = NumC 1

scopeTest :: Surface
scopeTest =
  WithS "n" (NumS 1) $
  WithS "f" (FunS "x" (PlusS (VarS "x") (VarS "n"))) $
  WithS "n" (NumS 2) $
  AppS (VarS "f") (NumS 1)

main :: IO ()
main = print (interpDyn (desugar scopeTest) [], interpLex (desugar scopeTest) [])
