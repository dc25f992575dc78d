Homework 4

\begin{code}
module HW4 where

data Type = TNum | TBool | Type :-> Type | TRef Type
  deriving (Eq, Show)
infixr 5 :->

data Op = OAdd | OSub | OMul | ODiv
  deriving (Eq, Show)

data Tm
  = TmNat Int
  | TmBool Bool
  | TmArith Op Tm Tm
  | TmIsZero Tm
  | TmIf Tm Tm Tm
  | TmVar String
  | TmLet String Tm Tm
  | TmAbs String Type Tm
  | TmApp Tm Tm
  | TmFix Tm
  | TmNew Tm
  | TmDeref Tm
  | TmSet Tm Tm
  | TmSeq Tm Tm
  deriving (Eq, Show)

-- Knot f body env is a suspended fixed point; it occurs only in environments.
data Val = N Int | B Bool | Closure String Tm Scope | Loc Int | Knot String Tm Scope
  deriving (Eq, Show)

type Scope = [(String, Val)]
type Heap  = [Val]            -- Loc i is position i
type Gamma = [(String, Type)]

data Problem = Unbound String | Mismatch | Arithmetic | BadLoc
  deriving (Eq, Show)
\end{code}

Some helpers for taking values apart.

\begin{code}
wantN :: (Val, Heap) -> Either Problem (Int, Heap)
wantN (N n, h) = Right (n, h)
wantN _        = Left Mismatch

wantLoc :: (Val, Heap) -> Either Problem (Int, Heap)
wantLoc (Loc i, h) | i < length h = Right (i, h)
                   | otherwise    = Left BadLoc
wantLoc _ = Left Mismatch

wantFun :: (Val, Heap) -> Either Problem (String, Tm, Scope, Heap)
wantFun (Closure x b e, h) = Right (x, b, e, h)
wantFun _                  = Left Mismatch

poke :: Int -> Val -> Heap -> Heap
poke _ _ []       = []
poke 0 v (_ : vs) = v : vs
poke i v (w : vs) = w : poke (i - 1) v vs
\end{code}

The evaluator.

\begin{code}
reduce :: Heap -> Scope -> Tm -> Either Problem (Val, Heap)
reduce st e (TmNat n)  = Right (N n, st)
reduce st e (TmBool b) = Right (B b, st)
reduce st e (TmArith o a b) =
  do (m, st1) <- wantN =<< reduce st e a
     (n, st2) <- wantN =<< reduce st1 e b
     r <- case o of
            OAdd -> Right (m + n)
            OSub -> if n > m then Left Arithmetic else Right (m - n)
            OMul -> Right (m * n)
            ODiv -> if n == 0 then Left Arithmetic
                    else Right (round (fromIntegral m / fromIntegral n))
     Right (N r, st2)
reduce st e (TmIsZero a) =
  do (n, st1) <- wantN =<< reduce st e a
     Right (B (n == 0), st1)
reduce st e (TmIf c a b) =
  do (v, st1) <- reduce st e c
     if v == B True then reduce st1 e a
       else if v == B False then reduce st1 e b
       else Left Mismatch
reduce st e (TmVar x) = open (lookup x e)
  where open Nothing                 = Left (Unbound x)
        open (Just k@(Knot f b e'))  = reduce st ((f, k) : e') b
        open (Just v)                = Right (v, st)
reduce st e (TmLet x a b) =
  do (v, st1) <- reduce st e a
     reduce st1 ((x, v) : e) b
reduce st e (TmAbs x _ b) = Right (Closure x b e, st)
reduce st e (TmApp f a) =
  do (x, b, e', st1) <- wantFun =<< reduce st e f
     (v, st2) <- reduce st1 e a
     reduce st2 ((x, v) : e') b
reduce st e (TmFix a) =
  do (f, b, e', st1) <- wantFun =<< reduce st e a
     reduce st1 ((f, Knot f b e') : e') b
reduce st e (TmNew a) =
  do (v, st1) <- reduce st e a
     Right (Loc (length st1), st1 ++ [v])
reduce st e (TmDeref a) =
  do (i, st1) <- wantLoc =<< reduce st e a
     Right (st1 !! i, st1)
reduce st e (TmSet a b) =
  do (i, st1) <- wantLoc =<< reduce st e a
     (v, st2) <- reduce st1 e b
     Right (Loc i, poke i v st2)
reduce st e (TmSeq a b) =
  do (_, st1) <- reduce st e a
     reduce st1 e b
\end{code}

The type checker.

\begin{code}
agree :: Type -> Type -> Either Problem ()
agree s t = if s == t then Right () else Left Mismatch

infer :: Tm -> Gamma -> Either Problem Type
infer (TmNat _) _  = Right TNum
infer (TmBool _) _ = Right TBool
infer (TmArith _ a b) g =
  do agree TNum =<< infer a g
     agree TNum =<< infer b g
     Right TNum
infer (TmIsZero a) g =
  do agree TNum =<< infer a g
     Right TBool
infer (TmIf c a b) g =
  do agree TBool =<< infer c g
     t <- infer a g
     agree t =<< infer b g
     Right t
infer (TmVar x) g = maybe (Left (Unbound x)) Right (lookup x g)
infer (TmLet x a b) g =
  do t <- infer a g
     infer b ((x, t) : g)
infer (TmAbs x d b) g =
  do r <- infer b ((x, d) : g)
     Right (d :-> r)
infer (TmApp f a) g =
  do t <- infer f g
     case t of
       d :-> r -> do agree r =<< infer a g
                     Right r
       _       -> Left Mismatch
infer (TmFix a) g =
  do t <- infer a g
     case t of
       d :-> r -> agree d r >> Right t
       _       -> Left Mismatch
infer (TmNew a) g = fmap TRef (infer a g)
infer (TmDeref a) g =
  do t <- infer a g
     case t of
       TRef _ -> Right TNum
       _      -> Left Mismatch
infer (TmSet a b) g =
  do s <- infer a g
     t <- infer b g
     agree s (TRef t)
     Right t
infer (TmSeq a b) g = infer a g >> infer b g
\end{code}
