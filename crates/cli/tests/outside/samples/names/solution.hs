{-# LANGUAGE GADTs #-}
-- Project 2: bind and identifiers.
-- Bind is call-by-value and not recursive. And evaluates both operands.
-- Literals are assumed non-negative; going below zero gives Nothing.
module Project2 where

data BL where
  Nat :: Int -> BL
  Plus :: BL -> BL -> BL
  Minus :: BL -> BL -> BL
  Flag :: Bool -> BL
  And :: BL -> BL -> BL
  Leq :: BL -> BL -> BL
  If :: BL -> BL -> BL -> BL
  Bind :: String -> BL -> BL -> BL
  Id :: String -> BL
  deriving (Show,Eq)

data TBL where
  TNum :: TBL
  TBool :: TBL
  deriving (Show,Eq)

type Env = [(String,BL)]
type Cont = [(String,TBL)]

subst :: String -> BL -> BL -> BL
subst _ _ (Nat n) = Nat n
subst i v (Plus l r) = Plus (subst i v l) (subst i v r)
subst i v (Minus l r) = Minus (subst i v l) (subst i v r)
subst _ _ (Flag b) = Flag b
subst i v (And l r) = And (subst i v l) (subst i v r)
subst i v (Leq l r) = Leq (subst i v l) (subst i v r)
subst i v (If c t e) = If (subst i v c) (subst i v t) (subst i v e)
subst i v (Bind j w b) = Bind j (subst i v w) (if i == j then b else subst i v b)
subst i v (Id j) = if i == j then v else Id j

evalSub :: BL -> Maybe BL
evalSub (Nat n) = Just (Nat n)
evalSub (Plus l r) = do { Nat x <- evalSub l; Nat y <- evalSub r; return (Nat (x+y)) }
evalSub (Minus l r) = do { Nat x <- evalSub l; Nat y <- evalSub r; if x < y then Nothing else return (Nat (x-y)) }
evalSub (Flag b) = Just (Flag b)
evalSub (And l r) = do { Flag x <- evalSub l; Flag y <- evalSub r; return (Flag (x && y)) }
evalSub (Leq l r) = do { Nat x <- evalSub l; Nat y <- evalSub r; return (Flag (x <= y)) }
evalSub (If c t e) = do { Flag x <- evalSub c; if x then evalSub t else evalSub e }
evalSub (Bind i v b) = do { v' <- evalSub v; evalSub (subst i v' b) }
evalSub (Id _) = Nothing

evalEnv :: Env -> BL -> Maybe BL
evalEnv _ (Nat n) = Just (Nat n)
evalEnv g (Plus l r) = do { Nat x <- evalEnv g l; Nat y <- evalEnv g r; return (Nat (x+y)) }
evalEnv g (Minus l r) = do { Nat x <- evalEnv g l; Nat y <- evalEnv g r; if x < y then Nothing else return (Nat (x-y)) }
evalEnv _ (Flag b) = Just (Flag b)
evalEnv g (And l r) = do { Flag x <- evalEnv g l; Flag y <- evalEnv g r; return (Flag (x && y)) }
evalEnv g (Leq l r) = do { Nat x <- evalEnv g l; Nat y <- evalEnv g r; return (Flag (x <= y)) }
evalEnv g (If c t e) = do { Flag x <- evalEnv g c; if x then evalEnv g t else evalEnv g e }
evalEnv g (Bind i v b) = do { v' <- evalEnv g v; evalEnv ((i,v'):g) b }
evalEnv g (Id i) = lookup i g

typeof :: Cont -> BL -> Maybe TBL
typeof _ (Nat _) = Just TNum
typeof g (Plus l r) = do { TNum <- typeof g l; TNum <- typeof g r; return TNum }
typeof g (Minus l r) = do { TNum <- typeof g l; TNum <- typeof g r; return TNum }
typeof _ (Flag _) = Just TBool
typeof g (And l r) = do { TBool <- typeof g l; TBool <- typeof g r; return TBool }
typeof g (Leq l r) = do { TNum <- typeof g l; TNum <- typeof g r; return TBool }
typeof g (If c t e) = do { TBool <- typeof g c; a <- typeof g t; b <- typeof g e; if a == b then return a else Nothing }
typeof g (Bind i v b) = do { t <- typeof g v; typeof ((i,t):g) b }
typeof g (Id i) = lookup i g
