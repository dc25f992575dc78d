{-# LANGUAGE GADTs #-}
module Main where

import Control.Applicative (liftA2)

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

toInt :: BL -> Maybe Int
toInt (Nat n) = Just n
toInt _       = Nothing

toBool :: BL -> Maybe Bool
toBool (Flag b) = Just b
toBool _        = Nothing

natural :: Int -> Maybe BL
natural n = if n < 0 then Nothing else Just (Nat n)

-- | Replace the free occurrences of an identifier.
subst :: String -> BL -> BL -> BL
subst x v e =
  let s = subst x v
  in case e of
       Id y       -> if x == y then v else e
       Plus a b   -> Plus (s a) (s b)
       Minus a b  -> Plus (s a) (s b)
       And a b    -> And (s a) (s b)
       Leq a b    -> Leq (s a) (s b)
       If c a b   -> If (s c) (s a) (s b)
       Bind y a b -> Bind y (s a) (if x == y then b else s b)
       _          -> e

-- | Interpreter using substitution.
evalSub :: BL -> Maybe BL
evalSub e = case e of
    Plus a b   -> liftA2 (+) (int a) (int b) >>= natural
    Minus a b  -> liftA2 (-) (int a) (int b) >>= natural
    And a b    -> Flag <$> liftA2 (&&) (bool a) (bool b)
    Leq a b    -> Flag <$> liftA2 (<=) (int a) (int b)
    If c a b   -> bool c >>= \p -> evalSub $ if p then a else b
    Bind x a b -> evalSub a >>= \v -> evalSub $ subst x v b
    Id _       -> Nothing
    _          -> Just e
  where int t  = evalSub t >>= toInt
        bool t = evalSub t >>= toBool

-- | Interpreter using an environment.
evalEnv :: Env -> BL -> Maybe BL
evalEnv env e = case e of
    Plus a b   -> liftA2 (+) (int a) (int b) >>= natural
    Minus a b  -> liftA2 (-) (int a) (int b) >>= natural
    And a b    -> Flag <$> liftA2 (&&) (bool a) (bool b)
    Leq a b    -> Flag <$> liftA2 (<=) (int a) (int b)
    If c a b   -> bool c >>= \p -> evalEnv env $ if p then a else b
    Bind x a b -> evalEnv [] a >>= \v -> evalEnv ((x, v) : env) b
    Id x       -> lookup x env
    _          -> Just e
  where int t  = evalEnv env t >>= toInt
        bool t = evalEnv env t >>= toBool

-- | Type inference.
typeof :: Cont -> BL -> Maybe TBL
typeof ctx e = case e of
    Nat _      -> Just TNum
    Flag _     -> Just TBool
    Plus a b   -> same a b >>= gives TNum TNum
    Minus a b  -> same a b >>= gives TNum TNum
    And a b    -> same a b >>= gives TBool TBool
    Leq a b    -> same a b >> Just TBool
    If c a b   -> typeof ctx c >>= gives TBool TBool >> same a b
    Bind x a b -> typeof ctx a >>= \t -> t <$ typeof ((x, t) : ctx) b
    Id x       -> lookup x ctx
  where
    same a b = do
      ta <- typeof ctx a
      tb <- typeof ctx b
      if ta == tb then Just ta else Nothing
    gives want out t = if t == want then Just out else Nothing

main :: IO ()
main = print (evalEnv [] (Bind "n" (Nat 4) (Leq (Id "n") (Nat 9))))
