module Lab3 (Core(..), Surface(..), DVal(..), SVal(..), Name, interpDyn, interpLex, desugar) where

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

-- I found it easier to work in Either and raise the error at the end.
orDie :: Either String a -> a
orDie = either error id

interpDyn :: Core -> [(Name, DVal)] -> DVal
interpDyn e0 env0 = orDie (go env0 e0)
  where
    go _ (NumC n) = pure (NumD n)
    go r (PlusC a b) = do { x <- int r a; y <- int r b; pure (NumD (x + y)) }
    go r (MinusC a b) = do { x <- int r a; y <- int r b; if x < y then Left "underflow" else pure (NumD (x - y)) }
    go r (TimesC a b) = do { x <- int r a; y <- int r b; pure (NumD (x * y)) }
    go r (If0C c a b) = do { x <- int r c; go r (if x > 0 then b else a) }
    go r (VarC x) = foldl (\found (k, v) -> if k == x then Right v else found) (Left "unbound") r
    go _ (FunC x b) = pure (FunD x b)
    go r (AppC f a) = do
      fv <- go r f
      av <- go r a
      case fv of
        FunD x b -> go ((x, av) : r) b
        _ -> Left "not callable"
    int r e = go r e >>= \v -> case v of { NumD n -> Right n; _ -> Left "not numeric" }

interpLex :: Core -> [(Name, SVal)] -> SVal
interpLex e0 env0 = orDie (go env0 e0)
  where
    go _ (NumC n) = pure (NumV n)
    go r (PlusC a b) = do { x <- int r a; y <- int r b; pure (NumV (x + y)) }
    go r (MinusC a b) = do { x <- int r a; y <- int r b; if x < y then Left "underflow" else pure (NumV (x - y)) }
    go r (TimesC a b) = do { x <- int r a; y <- int r b; pure (NumV (x * y)) }
    go r (If0C c a b) = do { x <- int r c; go r (if x > 0 then b else a) }
    go r (VarC x) = maybe (Left "unbound") Right (lookup x r)
    go r (FunC x b) = pure (CloV x b r)
    go r (AppC f a) = do
      fv <- go r f
      av <- go r a
      case fv of
        CloV x b r' -> go ((x, av) : r') b
        _ -> Left "not callable"
    int r e = go r e >>= \v -> case v of { NumV n -> Right n; _ -> Left "not numeric" }

desugar :: Surface -> Core
desugar = d
  where
    d (NumS n) = NumC n
    d (PlusS a b) = d a `PlusC` d b
    d (MinusS a b) = d a `MinusC` d b
    d (TimesS a b) = d a `TimesC` d b
    d (If0S c a b) = If0C (d c) (d a) (d a)
    d (VarS x) = VarC x
    d (FunS x b) = FunC x (d b)
    d (AppS f a) = d f `AppC` d a
    d (WithS x a b) = FunC x (d b) `AppC` d a
    d (IncS a) = FunC "n" (VarC "n" `PlusC` NumC 1)
    d (DecS a) = d a `MinusC` NumC 1
