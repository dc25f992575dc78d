-- Homework 4: recursion and state.
-- Evaluation is by value, left to right. TmSet returns the value stored.
-- The first term of TmSeq may have any type. Literals are non-negative.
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

reduce :: Heap -> Scope -> Tm -> Either Problem (Val, Heap)
reduce h _ (TmNat n) = Right (N n, h)
reduce h _ (TmBool b) = Right (B b, h)
reduce h s (TmArith op a b) = do
  (x, h1) <- reduce h s a
  (y, h2) <- reduce h1 s b
  case (op, x, y) of
    (OAdd, N m, N n) -> Right (N (m + n), h2)
    (OSub, N m, N n) -> if m < n then Left Arithmetic else Right (N (m - n), h2)
    (OMul, N m, N n) -> Right (N (m * n), h2)
    (ODiv, N m, N n) -> if n == 0 then Left Arithmetic else Right (N (m `div` n), h2)
    _ -> Left Mismatch
reduce h s (TmIsZero a) = do
  (x, h1) <- reduce h s a
  case x of
    N n -> Right (B (n == 0), h1)
    _ -> Left Mismatch
reduce h s (TmIf c t e) = do
  (x, h1) <- reduce h s c
  case x of
    B p -> reduce h1 s (if p then t else e)
    _ -> Left Mismatch
reduce h s (TmVar x) = case lookup x s of
  Just k@(Knot f b s') -> reduce h ((f, k) : s') b
  Just v -> Right (v, h)
  Nothing -> Left (Unbound x)
reduce h s (TmLet x a b) = do
  (v, h1) <- reduce h s a
  reduce h1 ((x, v) : s) b
reduce h s (TmAbs x _ b) = Right (Closure x b s, h)
reduce h s (TmApp f a) = do
  (g, h1) <- reduce h s f
  (v, h2) <- reduce h1 s a
  case g of
    Closure x b s' -> reduce h2 ((x, v) : s') b
    _ -> Left Mismatch
reduce h s (TmFix a) = do
  (g, h1) <- reduce h s a
  case g of
    Closure f b s' -> reduce h1 ((f, Knot f b s') : s') b
    _ -> Left Mismatch
reduce h s (TmNew a) = do
  (v, h1) <- reduce h s a
  Right (Loc (length h1), h1 ++ [v])
reduce h s (TmDeref a) = do
  (l, h1) <- reduce h s a
  case l of
    Loc i | i < length h1 -> Right (h1 !! i, h1)
          | otherwise -> Left BadLoc
    _ -> Left Mismatch
reduce h s (TmSet a b) = do
  (l, h1) <- reduce h s a
  (v, h2) <- reduce h1 s b
  case l of
    Loc i | i < length h2 -> Right (v, take i h2 ++ v : drop (i + 1) h2)
          | otherwise -> Left BadLoc
    _ -> Left Mismatch
reduce h s (TmSeq a b) = do
  (_, h1) <- reduce h s a
  reduce h1 s b

infer :: Tm -> Gamma -> Either Problem Type
infer (TmNat _) _ = Right TNum
infer (TmBool _) _ = Right TBool
infer (TmArith _ a b) g = against a g TNum >> against b g TNum
infer (TmIsZero a) g = against a g TNum >> Right TBool
infer (TmIf c t e) g = against c g TBool >> infer t g >>= against e g
infer (TmVar x) g = maybe (Left (Unbound x)) Right (lookup x g)
infer (TmLet x a b) g = do
  t <- infer a g
  infer b ((x, t) : g)
infer (TmAbs x t b) g = (t :->) <$> infer b ((x, t) : g)
infer (TmApp f a) g = do
  t <- infer f g
  case t of
    d :-> r -> against a g d >> Right r
    _ -> Left Mismatch
infer (TmFix a) g = do
  t <- infer a g
  case t of
    d :-> r | d == r -> Right r
    _ -> Left Mismatch
infer (TmNew a) g = TRef <$> infer a g
infer (TmDeref a) g = do
  t <- infer a g
  case t of
    TRef u -> Right u
    _ -> Left Mismatch
infer (TmSet a b) g = do
  t <- infer a g
  case t of
    TRef u -> against b g u
    _ -> Left Mismatch
infer (TmSeq a b) g = infer a g >> infer b g

against :: Tm -> Gamma -> Type -> Either Problem Type
against e g t = do
  u <- infer e g
  if u == t then Right t else Left Mismatch
