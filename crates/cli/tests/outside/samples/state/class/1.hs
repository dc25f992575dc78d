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

calc :: Op -> Val -> Val -> Either Problem Val
calc OAdd (N a) (N b) = Right (N (a + b))
calc OSub (N a) (N b) = if a >= b then Right (N (a - b)) else Left Arithmetic
calc OMul (N a) (N b) = Right (N (a * b))
calc ODiv (N a) (N b) = if b > 0 then Right (N (div a b)) else Left Arithmetic
calc _ _ _ = Left Mismatch

address :: Heap -> Val -> Either Problem Int
address heap (Loc i) = if i < length heap then Right i else Left BadLoc
address _ _ = Left Mismatch

reduce :: Heap -> Scope -> Tm -> Either Problem (Val, Heap)
reduce heap sc (TmNat n) = return (N n, heap)
reduce heap sc (TmBool b) = return (B b, heap)
reduce heap sc (TmArith op l r) = do
  (lv, heap') <- reduce heap sc l
  (rv, heap'') <- reduce heap' sc r
  v <- calc op lv rv
  return (v, heap'')
reduce heap sc (TmIsZero t) = do
  (v, heap') <- reduce heap sc t
  case v of
    N n -> return (B (n == 0), heap')
    _ -> Left Mismatch
reduce heap sc (TmIf c t e) = do
  (v, heap') <- reduce heap sc c
  case v of
    B True -> reduce heap' sc t
    B False -> reduce heap sc e
    _ -> Left Mismatch
reduce heap sc (TmVar x) =
  case lookup x sc of
    Nothing -> Left (Unbound x)
    Just (Knot f body sc') -> reduce heap ((f, Knot f body sc') : sc') body
    Just v -> return (v, heap)
reduce heap sc (TmLet x t body) = do
  (v, heap') <- reduce heap sc t
  reduce heap' ((x, v) : sc) body
reduce heap sc (TmAbs x _ body) = return (Closure x body sc, heap)
reduce heap sc (TmApp f a) = do
  (fv, heap') <- reduce heap sc f
  (av, heap'') <- reduce heap' sc a
  case fv of
    Closure x body sc' -> reduce heap'' ((x, av) : sc') body
    _ -> Left Mismatch
reduce heap sc (TmFix t) = do
  (v, heap') <- reduce heap sc t
  case v of
    Closure f body sc' -> reduce heap' ((f, Knot f body sc') : sc') body
    _ -> Left Mismatch
reduce heap sc (TmNew t) = do
  (v, heap') <- reduce heap sc t
  return (Loc (length heap), heap' ++ [v])
reduce heap sc (TmDeref t) = do
  (v, heap') <- reduce heap sc t
  i <- address heap' v
  return (heap' !! i, heap')
reduce heap sc (TmSet l r) = do
  (lv, heap') <- reduce heap sc l
  (rv, heap'') <- reduce heap' sc r
  i <- address heap'' lv
  return (rv, [if j == i then rv else old | (j, old) <- zip [0 ..] heap''])
reduce heap sc (TmSeq a b) = do
  (_, heap') <- reduce heap sc a
  reduce heap' sc b

infer :: Tm -> Gamma -> Either Problem Type
infer (TmNat _) gam = return TNum
infer (TmBool _) gam = return TBool
infer (TmArith _ l r) gam = do
  lt <- infer l gam
  rt <- infer r gam
  if (lt, rt) == (TNum, TNum) then return TNum else Left Mismatch
infer (TmIsZero t) gam = do
  ty <- infer t gam
  if ty == TNum then return TBool else Left Mismatch
infer (TmIf c t e) gam = do
  ct <- infer c gam
  tt <- infer t gam
  et <- infer e gam
  if ct == TBool && tt == et then return tt else Left Mismatch
infer (TmVar x) gam = case lookup x gam of
  Just ty -> return ty
  Nothing -> Left (Unbound x)
infer (TmLet x t body) gam = do
  ty <- infer t gam
  infer body ((x, ty) : gam)
infer (TmAbs x ty body) gam = do
  res <- infer body ((x, ty) : gam)
  return (ty :-> res)
infer (TmApp f a) gam = do
  ft <- infer f gam
  at <- infer a gam
  case ft of
    dom :-> ran | dom == at -> return ran
    _ -> Left Mismatch
infer (TmFix t) gam = do
  ty <- infer t gam
  case ty of
    dom :-> ran -> return ran
    _ -> Left Mismatch
infer (TmNew t) gam = do
  ty <- infer t gam
  return (TRef ty)
infer (TmDeref t) gam = do
  ty <- infer t gam
  case ty of
    TRef inner -> return inner
    _ -> Left Mismatch
infer (TmSet l r) gam = do
  lt <- infer l gam
  rt <- infer r gam
  if lt == TRef rt then return rt else Left Mismatch
infer (TmSeq a b) gam = do
  _ <- infer a gam
  infer b gam
