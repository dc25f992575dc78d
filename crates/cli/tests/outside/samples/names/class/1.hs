{-# LANGUAGE GADTs #-}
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

-- Exercise 1
subst :: String -> BL -> BL -> BL
subst x v (Nat n) = Nat n
subst x v (Flag b) = Flag b
subst x v (Plus l r) = Plus (subst x v l) (subst x v r)
subst x v (Minus l r) = Minus (subst x v l) (subst x v r)
subst x v (And l r) = And (subst x v l) (subst x v r)
subst x v (Leq l r) = Leq (subst x v l) (subst x v r)
subst x v (If c t e) = If (subst x v c) (subst x v t) (subst x v e)
subst x v (Bind y e b)
  | x == y = Bind y e b
  | otherwise = Bind y (subst x v e) (subst x v b)
subst x v (Id y)
  | x == y = v
  | otherwise = Id y

-- Exercise 2
evalSub :: BL -> Maybe BL
evalSub (Nat n) = return (Nat n)
evalSub (Flag b) = return (Flag b)
evalSub (Plus l r) = do
  Nat a <- evalSub l
  Nat b <- evalSub r
  return (Nat (a + b))
evalSub (Minus l r) = do
  Nat a <- evalSub l
  Nat b <- evalSub r
  if a >= b then return (Nat (a - b)) else Nothing
evalSub (And l r) = do
  Flag a <- evalSub l
  Flag b <- evalSub r
  return (Flag (a && b))
evalSub (Leq l r) = do
  Nat a <- evalSub l
  Nat b <- evalSub r
  return (Flag (a <= b))
evalSub (If c t e) = do
  Flag a <- evalSub c
  evalSub (if a then t else e)
evalSub (Bind x e b) = do
  v <- evalSub e
  evalSub (subst x v b)
evalSub (Id _) = Nothing

-- Exercise 3
evalEnv :: Env -> BL -> Maybe BL
evalEnv env (Nat n) = return (Nat n)
evalEnv env (Flag b) = return (Flag b)
evalEnv env (Plus l r) = do
  Nat a <- evalEnv env l
  Nat b <- evalEnv env r
  return (Nat (a + b))
evalEnv env (Minus l r) = do
  Nat a <- evalEnv env l
  Nat b <- evalEnv env r
  if a >= b then return (Nat (a - b)) else Nothing
evalEnv env (And l r) = do
  Flag a <- evalEnv env l
  Flag b <- evalEnv env r
  return (Flag (a && b))
evalEnv env (Leq l r) = do
  Nat a <- evalEnv env l
  Nat b <- evalSub r
  return (Flag (a <= b))
evalEnv env (If c t e) = do
  Flag a <- evalEnv env c
  evalEnv env (if a then t else e)
evalEnv env (Bind x e b) = do
  v <- evalEnv env e
  evalEnv ((x, v) : env) b
evalEnv env (Id x) = lookup x env

-- Exercise 4
typeof :: Cont -> BL -> Maybe TBL
typeof con (Nat _) = return TNum
typeof con (Flag _) = return TBool
typeof con (Plus l r) = do
  TNum <- typeof con l
  TNum <- typeof con r
  return TNum
typeof con (Minus l r) = do
  TNum <- typeof con l
  TNum <- typeof con r
  return TNum
typeof con (And l r) = do
  tBool <- typeof con l
  tBool <- typeof con r
  return TBool
typeof con (Leq l r) = do
  TNum <- typeof con l
  TNum <- typeof con r
  return TBool
typeof con (If c t e) = do
  TBool <- typeof con c
  t1 <- typeof con t
  t2 <- typeof con e
  if t1 == t2 then return t1 else Nothing
typeof con (Bind x e b) = do
  t <- typeof con e
  typeof ((x, t) : con) b
typeof con (Id x) = lookup x con
