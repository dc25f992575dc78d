{-# LANGUAGE GADTs #-}

import Control.Monad (guard)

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
subst name val = go
  where
    go (Plus a b) = Plus (go a) (go b)
    go (Minus a b) = Minus (go a) (go b)
    go (And a b) = And (go a) (go b)
    go (Leq a b) = Leq (go a) (go b)
    go (If a b c) = If (go a) (go b) (go c)
    go (Bind n a b) | n == name = Bind n (go a) b
                    | otherwise = Bind n (go a) (go b)
    go (Id n) | n == name = val
    go other = other

-- primitives shared by both interpreters
add, sub, conj, leq :: BL -> BL -> Maybe BL
add (Nat a) (Nat b) = Just (Nat (a + b))
add _ _ = Nothing
sub (Nat a) (Nat b) | a >= b = Just (Nat (a - b))
sub _ _ = Nothing
conj (Flag a) (Flag b) = Just (Flag (a && b))
conj _ _ = Nothing
leq (Nat a) (Nat b) = Just (Flag (a <= b))
leq _ _ = Nothing

prim :: (BL -> BL -> Maybe BL) -> Maybe BL -> Maybe BL -> Maybe BL
prim f ma mb = ma >>= \a -> mb >>= f a

evalSub :: BL -> Maybe BL
evalSub t@(Nat _) = Just t
evalSub t@(Flag _) = Just t
evalSub (Plus a b) = prim add (evalSub a) (evalSub b)
evalSub (Minus a b) = prim sub (evalSub a) (evalSub b)
evalSub (And a b) = prim conj (evalSub a) (evalSub b)
evalSub (Leq a b) = prim leq (evalSub a) (evalSub b)
evalSub (If a b c) = evalSub a >>= \v -> case v of
  Flag True -> evalSub b
  Flag False -> evalSub c
  _ -> Nothing
evalSub (Bind n a b) = evalSub (subst n a b)
evalSub (Id _) = Nothing

evalEnv :: Env -> BL -> Maybe BL
evalEnv _ t@(Nat _) = Just t
evalEnv _ t@(Flag _) = Just t
evalEnv e (Plus a b) = prim add (evalEnv e a) (evalEnv e b)
evalEnv e (Minus a b) = prim sub (evalEnv e a) (evalEnv e b)
evalEnv e (And a b) = prim conj (evalEnv e a) (evalEnv e b)
evalEnv e (Leq a b) = prim leq (evalEnv e a) (evalEnv e b)
evalEnv e (If a b c) = evalEnv e a >>= \v -> case v of
  Flag True -> evalEnv e b
  Flag False -> evalEnv e c
  _ -> Nothing
evalEnv e (Bind n a b) = evalEnv e a >>= \v -> evalEnv (e ++ [(n, v)]) b
evalEnv e (Id n) = lookup n e

typeof :: Cont -> BL -> Maybe TBL
typeof c term = case term of
    Nat _ -> Just TNum
    Flag _ -> Just TBool
    Plus a b -> need TNum a >> need TNum b >> Just TNum
    Minus a b -> need TNum a >> need TNum b >> Just TNum
    And a b -> need TBool a >> need TBool b >> Just TBool
    Leq a b -> need TNum a >> need TNum b >> Just TBool
    If p a b -> need TBool p >> typeof c a >>= \t -> need t b >> Just t
    Bind n a b -> typeof c a >>= \t -> typeof ((n, t) : c) b
    Id n -> lookup n c
  where need t x = guard (typeof c x == Just t)

main :: IO ()
main = do
  let t = Bind "a" (Nat 3) (Plus (Id "a") (Id "a"))
  print (evalSub t, evalEnv [] t, typeof [] t)
