{-# LANGUAGE GADTs #-}
module Project2 where

import Data.Maybe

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
subst s new (Id s') = if s == s' then new else (Id s')
subst s new (Bind s' e1 e2) = if s /= s'
                              then (Bind s' (subst s new e1) (subst s new e2))
                              else (Bind s' (subst s new e1) e2)
subst s new (Plus e1 e2) = (Plus (subst s new e1) (subst s new e2))
subst s new (Minus e1 e2) = (Minus (subst s new e1) (subst s new e2))
subst s new (And e1 e2) = (And (subst s new e1) (subst s new e2))
subst s new (Leq e1 e2) = (Leq (subst s new e1) (subst s new e2))
subst s new (If e1 e2 e3) = (If (subst s new e1) (subst s new e2) (subst s new e3))
subst _ _ e = e

evalSub :: BL -> Maybe BL
evalSub (Nat n) = (Just (Nat n))
evalSub (Flag b) = (Just (Flag b))
evalSub (Id s) = Nothing
evalSub (Plus e1 e2) = do { (Nat n1) <- evalSub e1;
                            (Nat n2) <- evalSub e2;
                            return (Nat (n1+n2)) }
evalSub (Minus e1 e2) = do { (Nat n1) <- evalSub e1;
                             (Nat n2) <- evalSub e2;
                             if (n1-n2) < 0 then Nothing else return (Nat (n1-n2)) }
evalSub (And e1 e2) = do { (Flag b1) <- evalSub e1;
                           (Flag b2) <- evalSub e2;
                           return (Flag (b1 && b2)) }
evalSub (Leq e1 e2) = do { (Nat n1) <- evalSub e1;
                           (Nat n2) <- evalSub e2;
                           return (Flag (n1 < n2)) }
evalSub (If e1 e2 e3) = do { (Flag b) <- evalSub e1;
                             return (if b then e2 else e3) }
evalSub (Bind s e1 e2) = do { v <- evalSub e1;
                              evalSub (subst s v e2) }

evalEnv :: Env -> BL -> Maybe BL
evalEnv env (Nat n) = (Just (Nat n))
evalEnv env (Flag b) = (Just (Flag b))
evalEnv env (Id s) = (Just (fromMaybe (Nat 0) (lookup s env)))
evalEnv env (Plus e1 e2) = do { (Nat n1) <- evalEnv env e1;
                                (Nat n2) <- evalEnv env e2;
                                return (Nat (n1+n2)) }
evalEnv env (Minus e1 e2) = do { (Nat n1) <- evalEnv env e1;
                                 (Nat n2) <- evalEnv env e2;
                                 if (n1-n2) < 0 then Nothing else return (Nat (n1-n2)) }
evalEnv env (And e1 e2) = do { (Flag b1) <- evalEnv env e1;
                               (Flag b2) <- evalEnv env e2;
                               return (Flag (b1 == b2)) }
evalEnv env (Leq e1 e2) = do { (Nat n1) <- evalEnv env e1;
                               (Nat n2) <- evalEnv env e2;
                               return (Flag (n1 < n2)) }
evalEnv env (If e1 e2 e3) = do { (Flag b) <- evalEnv env e1;
                                 if b then evalEnv env e2 else evalEnv env e3 }
evalEnv env (Bind s e1 e2) = do { v <- evalEnv env e1;
                                  evalEnv ((s,v):env) e2 }

typeof :: Cont -> BL -> Maybe TBL
typeof _ _ = undefined
