{-# LANGUAGE BangPatterns #-}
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

find :: Name -> [(Name, v)] -> v
find x [] = error ("free identifier " ++ x)
find x ((y, v) : rest) = if x == y then v else find x rest

monus :: Integer -> Integer -> Integer
monus a b | b > a = error "negative result"
          | otherwise = a - b

unD :: DVal -> Integer
unD (NumD n) = n
unD _ = error "expected number"

unV :: SVal -> Integer
unV (NumV n) = n
unV _ = error "expected number"

-- Part A
interpDyn :: Core -> [(Name, DVal)] -> DVal
interpDyn (NumC n) _ = NumD n
interpDyn (PlusC l r) ds = NumD (unD (interpDyn l ds) + unD (interpDyn r ds))
interpDyn (MinusC l r) ds = NumD (unD (interpDyn l ds) `monus` unD (interpDyn r ds))
interpDyn (TimesC l r) ds = NumD (unD (interpDyn l ds) * unD (interpDyn r ds))
interpDyn (If0C c t e) ds
  | unD (interpDyn c ds) == 0 = interpDyn t ds
  | otherwise = interpDyn e ds
interpDyn (VarC x) ds = find x ds
interpDyn (FunC x body) _ = FunD x body
interpDyn (AppC f arg) ds = call (interpDyn f ds) (interpDyn arg ds)
  where call (FunD x body) !v = interpDyn body ((x, v) : ds)
        call _ _ = error "expected function"

-- Part B
interpLex :: Core -> [(Name, SVal)] -> SVal
interpLex (NumC n) _ = NumV n
interpLex (PlusC l r) ds = NumV (unV (interpLex l ds) + unV (interpLex r ds))
interpLex (MinusC l r) ds = NumV (unV (interpLex l ds) `monus` unV (interpLex r ds))
interpLex (TimesC l r) ds = NumV (unV (interpLex l ds) * unV (interpLex r ds))
interpLex (If0C c t e) ds
  | unV (interpLex c ds) == 0 = interpLex t ds
  | otherwise = interpLex e ds
interpLex (VarC x) ds = find x ds
interpLex (FunC x body) ds = CloV x body ds
interpLex (AppC f arg) ds = call (interpLex f ds) (interpLex arg ds)
  where call (CloV x body saved) !v = interpLex body ((x, v) : saved ++ ds)
        call _ _ = error "expected function"

-- Part C
desugar :: Surface -> Core
desugar (NumS n) = NumC n
desugar (PlusS l r) = PlusC (desugar l) (desugar r)
desugar (MinusS l r) = MinusC (desugar l) (desugar r)
desugar (TimesS l r) = TimesC (desugar l) (desugar r)
desugar (If0S c t e) = If0C (desugar c) (desugar t) (desugar e)
desugar (VarS x) = VarC x
desugar (FunS x body) = FunC x (desugar body)
desugar (AppS f arg) = AppC (desugar f) (desugar arg)
desugar (WithS x named body) = desugar (AppS (FunS x body) named)
desugar (IncS e) = desugar (PlusS e (NumS 1))
desugar (DecS e) = desugar (MinusS (NumS 1) e)
