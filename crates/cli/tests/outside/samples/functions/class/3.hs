module Homework where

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

----------------------------------------
-- dynamic scope
----------------------------------------
interpDyn :: Core -> [(Name, DVal)] -> DVal
interpDyn (NumC n) env = NumD n
interpDyn (PlusC a b) env =
    let NumD x = interpDyn a env
        NumD y = interpDyn b env
    in NumD (x + y)
interpDyn (MinusC a b) env =
    let NumD x = interpDyn a env
        NumD y = interpDyn b env
    in NumD (x - y)
interpDyn (TimesC a b) env =
    let NumD x = interpDyn a env
        NumD y = interpDyn b env
    in NumD (x * y)
interpDyn (If0C a b c) env =
    let NumD x = interpDyn a env
    in if x == 0 then interpDyn b env else interpDyn c env
interpDyn (VarC s) env =
    case [v | (k, v) <- env, k == s] of
      [] -> error "no such variable"
      vs -> head vs
interpDyn (FunC s b) env = FunD s b
interpDyn (AppC f a) env =
    let FunD s b = interpDyn f env
        v = interpDyn a env
    in seq v (interpDyn b ((s, v) : env))

----------------------------------------
-- static scope
----------------------------------------
interpLex :: Core -> [(Name, SVal)] -> SVal
interpLex (NumC n) env = NumV n
interpLex (PlusC a b) env =
    let NumV x = interpLex a env
        NumV y = interpLex b env
    in NumV (x + y)
interpLex (MinusC a b) env =
    let NumV x = interpLex a env
        NumV y = interpLex b env
    in NumV (x - y)
interpLex (TimesC a b) env =
    let NumV x = interpLex a env
        NumV y = interpLex b env
    in NumV (x * y)
interpLex (If0C a b c) env =
    let NumV x = interpLex a env
    in if x == 0 then interpLex b env else interpLex c env
interpLex (VarC s) env =
    case [v | (k, v) <- env, k == s] of
      [] -> error "no such variable"
      vs -> head vs
interpLex (FunC s b) env = CloV s b []
interpLex (AppC f a) env =
    let CloV s b env2 = interpLex f env
        v = interpLex a env
    in seq v (interpLex b ((s, v) : env2))

----------------------------------------
-- elaboration
----------------------------------------
desugar :: Surface -> Core
desugar (NumS n) = NumC n
desugar (PlusS a b) = PlusC (desugar a) (desugar b)
desugar (MinusS a b) = MinusC (desugar a) (desugar b)
desugar (TimesS a b) = TimesC (desugar a) (desugar b)
desugar (If0S a b c) = If0C (desugar a) (desugar b) (desugar c)
desugar (VarS s) = VarC s
desugar (FunS s b) = FunC s (desugar b)
desugar (AppS f a) = AppC (desugar f) (desugar a)
desugar (WithS s a b) = AppC (FunC s (desugar a)) (desugar b)
desugar (IncS a) = PlusC (desugar a) (NumC 1)
desugar (DecS a) = MinusC (desugar a) (NumC 1)
