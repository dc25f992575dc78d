{-# LANGUAGE GADTs #-}
-- Project 2
-- A sample
module Homework where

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
subst i v t = case t of
  Nat n      -> Nat n
  Flag b     -> Flag b
  Plus l r   -> Plus (subst i v l) (subst i v r)
  Minus l r  -> Minus (subst i v l) (subst i v r)
  And l r    -> And (subst i v l) (subst i v r)
  Leq l r    -> Leq (subst i v l) (subst i v r)
  If c a b   -> If c (subst i v a) (subst i v b)
  Bind j w b -> Bind j (subst i v w) (subst i v b)
  Id j       -> if j == i then v else t

evalSub :: BL -> Maybe BL
evalSub t = case t of
  Nat n -> Just t
  Flag b -> Just t
  Plus l r -> case (evalSub l, evalSub r) of
    (Just (Nat x), Just (Nat y)) -> Just (Nat (x + y))
    _ -> Nothing
  Minus l r -> case (evalSub l, evalSub r) of
    (Just (Nat x), Just (Nat y)) -> Just (Nat (max 0 (x - y)))
    _ -> Nothing
  And l r -> case (evalSub l, evalSub r) of
    (Just (Flag x), Just (Flag y)) -> Just (Flag (x && y))
    _ -> Nothing
  Leq l r -> case (evalSub l, evalSub r) of
    (Just (Nat x), Just (Nat y)) -> Just (Flag (x <= y))
    _ -> Nothing
  If c a b -> case evalSub c of
    Just (Flag x) -> if x then evalSub a else evalSub b
    _ -> Nothing
  Bind i v b -> case evalSub v of
    Just w -> evalSub (subst i w b)
    Nothing -> Nothing
  Id _ -> Nothing

evalEnv :: Env -> BL -> Maybe BL
evalEnv env t = case t of
  Nat n -> Just t
  Flag b -> Just t
  Plus l r -> case (evalEnv env l, evalEnv env r) of
    (Just (Nat x), Just (Nat y)) -> Just (Nat (x + y))
    _ -> Nothing
  Minus l r -> case (evalEnv env l, evalEnv env r) of
    (Just (Nat x), Just (Nat y)) | y <= x -> Just (Nat (x - y))
    _ -> Nothing
  And l r -> case (evalEnv env l, evalEnv env r) of
    (Just (Flag x), Just (Flag y)) -> Just (Flag (x && y))
    _ -> Nothing
  Leq l r -> case (evalEnv env l, evalEnv env r) of
    (Just (Nat x), Just (Nat y)) -> Just (Flag (x <= y))
    _ -> Nothing
  If c a b -> case evalEnv env c of
    Just (Flag x) -> if x then evalEnv env a else evalEnv env b
    _ -> Nothing
  Bind i v b -> case evalEnv env v of
    Just w -> evalEnv ((i, w) : filter ((/= i) . fst) env) b
    Nothing -> Nothing
  Id i -> lookup i env

typeof :: Cont -> BL -> Maybe TBL
typeof ctx t = case t of
  Nat _ -> Just TNum
  Flag _ -> Just TBool
  Plus l r -> case (typeof ctx l, typeof ctx r) of
    (Just TNum, Just TNum) -> Just TNum
    _ -> Nothing
  Minus l r -> case (typeof ctx l, typeof ctx r) of
    (Just TNum, Just TNum) -> Just TNum
    _ -> Nothing
  And l r -> case (typeof ctx l, typeof ctx r) of
    (Just TBool, Just TBool) -> Just TBool
    _ -> Nothing
  Leq l r -> case (typeof ctx l, typeof ctx r) of
    (Just TNum, Just TNum) -> Just TBool
    _ -> Nothing
  If c a b -> case (typeof ctx c, typeof ctx a, typeof ctx b) of
    (Just TBool, Just ta, Just tb) -> Just ta
    _ -> Nothing
  Bind i v b -> case typeof ctx v of
    Just tv -> typeof [(i, tv)] b
    Nothing -> Nothing
  Id i -> lookup i ctx
