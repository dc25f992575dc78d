-- Homework 4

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
reduce h0 env term =
  case term of
    TmNat n -> Right (N n, h0)
    TmBool b -> Right (B b, h0)
    TmVar x ->
      case lookup x env of
        Just (Knot f b e) -> reduce h0 ((f, Knot f b e) : e) b
        Just v -> Right (v, h0)
        Nothing -> Left (Unbound x)
    TmAbs x _ b -> Right (Closure x b env, h0)
    TmArith op t1 t2 ->
      reduce h0 env t1 >>= \(v1, h1) ->
      reduce h1 env t2 >>= \(v2, h2) ->
      case (v1, v2) of
        (N a, N b)
          | op == OAdd -> Right (N (a + b), h2)
          | op == OMul -> Right (N (a * b), h2)
          | op == OSub && a >= b -> Right (N (a - b), h2)
          | op == ODiv && b /= 0 -> Right (N (a `div` b), h2)
          | otherwise -> Left Arithmetic
        _ -> Left Mismatch
    TmIsZero t1 ->
      reduce h0 env t1 >>= \(v, h1) ->
      case v of
        N a -> Right (B (a == 0), h1)
        _ -> Left Mismatch
    TmIf t1 t2 t3 ->
      reduce h0 env t1 >>= \(v, h1) ->
      case v of
        B True -> reduce h1 env t2
        B False -> reduce h1 env t3
        _ -> Left Mismatch
    TmLet x t1 t2 ->
      reduce h0 env t1 >>= \(v, h1) -> reduce h1 ((x, v) : env) t2
    TmApp t1 t2 ->
      reduce h0 env t2 >>= \(arg, h1) ->
      reduce h1 env t1 >>= \(fun, h2) ->
      case fun of
        Closure x b e -> reduce h2 ((x, arg) : e) b
        _ -> Left Mismatch
    TmFix t1 ->
      reduce h0 env t1 >>= \(v, h1) ->
      case v of
        Closure f b e -> reduce h1 ((f, Knot f b env) : e) b
        _ -> Left Mismatch
    TmNew t1 ->
      reduce h0 env t1 >>= \(v, h1) -> Right (Loc (length h1), h1 ++ [v])
    TmDeref t1 ->
      reduce h0 env t1 >>= \(v, h1) ->
      case v of
        Loc i -> if i >= length h1 then Left BadLoc else Right (h1 !! i, h1)
        _ -> Left Mismatch
    TmSet t1 t2 ->
      reduce h0 env t1 >>= \(l, h1) ->
      reduce h1 env t2 >>= \(v, h2) ->
      case l of
        Loc i -> if i >= length h2 then Left BadLoc else Right (v, take i h2 ++ [v] ++ drop i h2)
        _ -> Left Mismatch
    TmSeq t1 t2 ->
      reduce h0 env t1 >>= \(_, h1) -> reduce h1 env t2

infer :: Tm -> Gamma -> Either Problem Type
infer term ctx =
  case term of
    TmNat _ -> Right TNum
    TmBool _ -> Right TBool
    TmVar x -> maybe (Left (Unbound x)) Right (lookup x ctx)
    TmAbs x t b -> fmap (t :->) (infer b ((x, t) : ctx))
    TmLet x t1 t2 -> infer t1 ctx >>= \t -> infer t2 ((x, t) : ctx)
    TmArith _ t1 t2 -> with [t1, t2] $ \ts -> [TNum | [TNum, TNum] <- [ts]]
    TmIsZero t1 -> with [t1] $ \ts -> [TBool | [TNum] <- [ts]]
    TmIf t1 t2 t3 -> with [t1, t2, t3] $ \ts -> [a | [TBool, a, b] <- [ts], a == b]
    TmApp t1 t2 -> with [t1, t2] $ \ts -> [r | [d :-> r, a] <- [ts], a == d]
    TmFix t1 -> with [t1] $ \ts -> [r | [d :-> r] <- [ts], d == r]
    TmNew t1 -> fmap TRef (infer t1 ctx)
    TmDeref t1 -> with [t1] $ \ts -> [a | [TRef a] <- [ts]]
    TmSet t1 t2 -> with [t1, t2] $ \ts -> [a | [TRef a, b] <- [ts], a == b]
    TmSeq t1 t2 -> with [t1, t2] $ \ts -> [last ts]
  where
    with subs rule = mapM (`infer` ctx) subs >>= \ts ->
      case rule ts of
        [t] -> Right t
        _ -> Left Mismatch

main :: IO ()
main = print (reduce [] [] (TmDeref (TmNew (TmNat 42))))
