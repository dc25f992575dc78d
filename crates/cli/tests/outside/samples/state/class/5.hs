module Main where

import Data.List (find)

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

type Result = Either Problem (Val, Heap)

-- run a term, then hand its value and the heap to the rest
andThen :: Result -> (Val -> Heap -> Result) -> Result
andThen (Left p) _ = Left p
andThen (Right (v, h)) k = k v h

reduce :: Heap -> Scope -> Tm -> Either Problem (Val, Heap)
reduce h _ (TmNat n) = Right (N n, h)
reduce h _ (TmBool b) = Right (B b, h)
reduce h s (TmArith op x y) =
    reduce h s x `andThen` \a h1 -> reduce h1 s y `andThen` \b h2 -> finish op a b h2
  where
    finish OAdd (N a) (N b) m = Right (N (a + b), m)
    finish OMul (N a) (N b) m = Right (N (a * b), m)
    finish OSub (N a) (N b) m = if a < b then Left Arithmetic else Right (N (a - b), m)
    finish ODiv (N _) (N 0) _ = Left Arithmetic
    finish ODiv (N a) (N b) m = Right (N (a `quot` b), m)
    finish _ _ _ _ = Left Mismatch
reduce h s (TmIsZero x) = reduce h s x `andThen` test
  where test (N n) m = Right (B (n == 0), m)
        test _ _ = Left Mismatch
reduce h s (TmIf c x y) = reduce h s c `andThen` pick
  where pick (B True) m = reduce m s x
        pick (B False) m = reduce m s y
        pick _ _ = Left Mismatch
reduce h s (TmVar name) = case snd <$> find ((== name) . fst) s of
    Just (Knot f body s') -> reduce h s' body
    Just v -> Right (v, h)
    Nothing -> Left (Unbound name)
reduce h s (TmLet name x body) = reduce h s x `andThen` \v m -> reduce m ((name, v) : s) body
reduce h s (TmAbs name _ body) = Right (Closure name body s, h)
reduce h s (TmApp f x) = reduce h s f `andThen` \fv h1 -> reduce h1 s x `andThen` enter fv
  where enter (Closure name body s') v m = reduce m ((name, v) : s') body
        enter _ _ _ = Left Mismatch
reduce h s (TmFix x) = reduce h s x `andThen` tie
  where tie (Closure f body s') m = reduce m ((f, Knot f body s') : s') body
        tie _ _ = Left Mismatch
reduce h s (TmNew x) = reduce h s x `andThen` \v m -> Right (Loc (length m), m ++ [v])
reduce h s (TmDeref x) = reduce h s x `andThen` load
  where load (Loc i) m = maybe (Left BadLoc) (\v -> Right (v, m)) (lookup i (zip [0 ..] m))
        load _ _ = Left Mismatch
reduce h s (TmSet x y) = reduce h s x `andThen` \l h1 -> reduce h1 s y `andThen` save l
  where save (Loc i) v m | (front, _ : back) <- splitAt i m = Right (v, front ++ v : back)
                         | otherwise = Left BadLoc
        save _ _ _ = Left Mismatch
reduce h s (TmSeq x y) = reduce h s x `andThen` \_ m -> reduce h s y

infer :: Tm -> Gamma -> Either Problem Type
infer (TmNat _) _ = Right TNum
infer (TmBool _) _ = Right TBool
infer (TmArith _ x y) g = case (infer x g, infer y g) of
    (Right TNum, Right TNum) -> Right TNum
    (a, b) -> a >> b >> Left Mismatch
infer (TmIsZero x) g = case infer x g of
    Right TNum -> Right TBool
    a -> a >> Left Mismatch
infer (TmIf c x y) g = case (infer c g, infer x g, infer y g) of
    (Right _, Right a, Right b) | a == b -> Right a
    (p, a, b) -> p >> a >> b >> Left Mismatch
infer (TmVar name) g = maybe (Left (Unbound name)) (Right . snd) (find ((== name) . fst) g)
infer (TmLet name x body) g = infer x g >>= \t -> infer body ((name, t) : g)
infer (TmAbs name t body) g = (:-> t) <$> infer body ((name, t) : g)
infer (TmApp f x) g = case (infer f g, infer x g) of
    (Right (d :-> r), Right a) | a == d -> Right r
    (a, b) -> a >> b >> Left Mismatch
infer (TmFix x) g = case infer x g of
    Right (d :-> r) | d == r -> Right r
    a -> a >> Left Mismatch
infer (TmNew x) g = TRef <$> infer x g
infer (TmDeref x) g = case infer x g of
    Right (TRef t) -> Right t
    a -> a >> Left Mismatch
infer (TmSet x y) g = case (infer x g, infer y g) of
    (Right (TRef t), Right u) | t == u -> Right t
    (a, b) -> a >> b >> Left Mismatch
infer (TmSeq x y) g = infer x g >> infer y g

main :: IO ()
main = do
  let t = TmLet "c" (TmNew (TmNat 1)) (TmSet (TmVar "c") (TmNat 2))
  print (infer t [])
  print (reduce [] [] t)
