-- Lab 3: first-class functions.
-- Calls are by value. Run-time errors are raised with `error`.
-- Literals are assumed non-negative; going below zero is an error.
module Lab3 where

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
    NumC n     -> NumD n
    PlusC a b  -> NumD (num a + num b)
    MinusC a b -> let d = num a - num b
                  in if d < 0 then error "below zero" else NumD d
    TimesC a b -> NumD (num a * num b)
    If0C c t e -> if num c == 0 then interpDyn t env else interpDyn e env
    VarC x     -> case lookup x env of
                    Just v  -> v
                    Nothing -> error ("unbound: " ++ x)
    FunC x b   -> FunD x b
    AppC f a   -> case interpDyn f env of
                    FunD x b -> let v = interpDyn a env
                                in v `seq` interpDyn b ((x, v) : env)
                    _        -> error "not a function"
  where
    num e = case interpDyn e env of
              NumD n -> n
              _      -> error "not a number"

interpLex :: Core -> [(Name, SVal)] -> SVal
interpLex expr env = case expr of
    NumC n     -> NumV n
    PlusC a b  -> NumV (num a + num b)
    MinusC a b -> let d = num a - num b
                  in if d < 0 then error "below zero" else NumV d
    TimesC a b -> NumV (num a * num b)
    If0C c t e -> if num c == 0 then interpLex t env else interpLex e env
    VarC x     -> case lookup x env of
                    Just v  -> v
                    Nothing -> error ("unbound: " ++ x)
    FunC x b   -> CloV x b env
    AppC f a   -> case interpLex f env of
                    CloV x b cenv -> let v = interpLex a env
                                     in v `seq` interpLex b ((x, v) : cenv)
                    _             -> error "not a function"
  where
    num e = case interpLex e env of
              NumV n -> n
              _      -> error "not a number"

desugar :: Surface -> Core
desugar expr = case expr of
    NumS n      -> NumC n
    PlusS a b   -> PlusC (desugar a) (desugar b)
    MinusS a b  -> MinusC (desugar a) (desugar b)
    TimesS a b  -> TimesC (desugar a) (desugar b)
    If0S c t e  -> If0C (desugar c) (desugar t) (desugar e)
    VarS x      -> VarC x
    FunS x b    -> FunC x (desugar b)
    AppS f a    -> AppC (desugar f) (desugar a)
    WithS x v b -> AppC (FunC x (desugar b)) (desugar v)
    IncS a      -> PlusC (desugar a) (NumC 1)
    DecS a      -> MinusC (desugar a) (NumC 1)
