{-# LANGUAGE Haskell2010 #-}
-- | The part of the harness that is the same for every file. It builds a term from a line of words, calls a function on
-- it, and writes the result as words. A result is read off the heap, so its type needs no `Show`.
module RungsHarness (Any, Call, cast, serve) where

import Control.Concurrent (forkIO, newEmptyMVar, putMVar, threadDelay, tryTakeMVar, yield)
import Control.Exception
import Data.Either (fromRight)
import Data.IORef (IORef, newIORef, readIORef, writeIORef)
import Data.Int (Int64)
import qualified Data.IntMap as IntMap
import Data.List (foldl', isPrefixOf)
import qualified Data.Map as Map
import qualified Data.Set as Set
import GHC.Clock (getMonotonicTime)
import GHC.Conc (BlockReason (..), ThreadStatus (..), threadStatus)
import GHC.Exts (Any)
import qualified GHC.Exts.Heap as Heap
import GHC.IO.Handle (hDuplicate, hDuplicateTo)
import GHC.Stats (getRTSStats, mutator_cpu_ns)
import Prelude
import System.IO
import System.Mem (disableAllocationLimit, enableAllocationLimit, setAllocationCounter)
import Unsafe.Coerce (unsafeCoerce)

-- | One exercise's line, as a function of its arguments.
type Call = Any -> Any

-- | The grader builds each term by the types that GHC reported, and that is what makes this safe.
cast :: a -> b
cast = unsafeCoerce

-- | Answers lines until one says `stop`. The `builders` are the constructors that a line may name by their index, and
-- the fields of the `opaque` ones are not looked into.
serve :: [Any] -> [Call] -> [String] -> IO ()
serve builders calls opaque = do
  input <- hDuplicate stdin
  hSetBuffering input LineBuffering
  -- The student's code must not read what is meant for the harness.
  withFile "empty" ReadMode (`hDuplicateTo` stdin)
  hSetBuffering stdout (BlockBuffering Nothing)
  let table = IntMap.fromList (zip [0 ..] builders)
      hidden = Set.fromList opaque
      seconds milliseconds = fromIntegral (number milliseconds) / 1000
      -- After a run with no end the rest of its batch is skipped, so that the grader can choose what to ask next.
      loop isSkipping = do
        line <- hGetLine input
        case words line of
          ["stop"] -> hDuplicateTo input stdin >> hClose input >> say ""
          call : work : busy : elapsed : term | not isSkipping -> do
            let result = (calls !! number call) (fst (build table term))
            -- GHCi allocates about 1,000 bytes for one step of an evaluator.
            reply <- limited (1000 * fromIntegral (number work)) (seconds busy) (seconds elapsed) (written hidden result)
            say reply
            loop (reply `elem` ["endless", "late"])
          ["?"] | not isSkipping -> say "unreadable" >> loop False
          [] -> say "" >> loop False
          _ -> loop isSkipping
  say "" >> loop False

say :: String -> IO ()
say line = putStrLn ("\n\SOHrungs " ++ line) >> hFlush stdout

number :: String -> Int
number = foldl' (\n digit -> 10 * n + fromEnum digit - fromEnum '0') 0

-- | One value from the front of some words, and the words that are left.
build :: IntMap.IntMap Any -> [String] -> (Any, [String])
build table tokens = case tokens of
  ('i' : '-' : digits) : rest -> (cast (negate (toInteger (number digits))), rest)
  ('i' : digits) : rest -> (cast (toInteger (number digits)), rest)
  ('s' : codes) : rest -> (cast (map (toEnum . number) (words (map undot codes)) :: String), rest)
  ('l' : count) : rest -> let (items, after) = several (number count) rest in (cast items, after)
  ('c' : index) : count : rest ->
    let (fields, after) = several (number count) rest in (foldl' cast (table IntMap.! number index) fields, after)
  _ -> error "the harness was sent a line that it cannot read"
  where
    undot c = if c == '.' then ' ' else c
    several :: Int -> [String] -> ([Any], [String])
    several 0 rest = ([], rest)
    several n rest = let (first, next) = build table rest; (others, after) = several (n - 1) next in (first : others, after)

-- | Runs `work` within so many bytes, seconds of computing, and seconds by the clock. Counting bytes stops an endless run at
-- the same point on every computer; the seconds are for one that allocates little.
limited :: Int64 -> Double -> Double -> IO String -> IO String
limited bytes busy elapsed work = do
  done <- newEmptyMVar
  let counted action = (setAllocationCounter bytes >> enableAllocationLimit >> action) `finally` disableAllocationLimit
  worker <- forkIO (try (counted work) >>= either (describe counted) return >>= putMVar done)
  deadline <- (+ elapsed) <$> getMonotonicTime
  let giveUp reply = reply <$ forkIO (throwTo worker ThreadKilled)
      computing = (/ 1e9) . fromIntegral . mutator_cpu_ns <$> getRTSStats
      unlessDone action = yield >> tryTakeMVar done >>= maybe action return
      look start = do
        status <- threadStatus worker
        spent <- subtract start <$> computing
        now <- getMonotonicTime
        case status of
          -- It needs its own result, as `let x = x in x` does.
          ThreadBlocked BlockedOnBlackHole -> giveUp "endless"
          _ | spent > busy -> giveUp "endless"
          _ | now > deadline -> giveUp "late"
          ThreadBlocked _ -> threadDelay 200 >> unlessDone (look start)
          _ -> unlessDone (look start)
  unlessDone (computing >>= look)

-- | The reply for an exception. Its message is the student's code too, and may fail in turn.
describe :: (IO String -> IO String) -> SomeException -> IO String
describe counted problem
  | Just AllocationLimitExceeded <- fromException problem = return "endless"
  | Just NonTermination <- fromException problem = return "endless"
  | Just overflow <- fromException problem, overflow `elem` [StackOverflow, HeapOverflow] = return "endless"
  | otherwise = do
      let message = text (take 400 (show problem)) ""
      told <- try (counted (message <$ evaluate (length message))) :: IO (Either SomeException String)
      return ("threw " ++ fromRight "s" told)

text :: String -> ShowS
text characters rest = 's' : foldr (\c more -> shows (fromEnum c) ('.' : more)) (' ' : rest) characters

-- | A result in prefix form. One of more than 2,000 nodes is `huge`, since it may be a cycle.
written :: Set.Set String -> Any -> IO String
written opaque result = do
  room <- newIORef 2000
  value <- walk room opaque result
  left <- readIORef room
  return (if left < 0 then "huge" else "value " ++ value "")

walk :: IORef Int -> Set.Set String -> Any -> IO ShowS
walk room opaque unforced = do
  left <- readIORef room
  writeIORef room $! left - 1
  if left <= 0 then return id else evaluate unforced >>= \value -> Heap.getClosureData value >>= node value
  where
    word it = return (showString it . showChar ' ')
    within tag parts = foldl' (.) (showString tag . showChar ' ' . shows (length parts) . showChar ' ') <$> mapM (walk room opaque) parts
    unboxed (Heap.Box it) = it
    node value Heap.ConstrClosure {Heap.name = name, Heap.modl = home, Heap.ptrArgs = fields, Heap.dataArgs = raw}
      | name `Set.member` opaque = within ('c' : name) []
      | name `elem` ["IS", "IP", "IN", "S#", "Jp#", "Jn#"], "GHC." `isPrefixOf` home = word ('i' : show (cast value :: Integer))
      | name `elem` ["I#", "I64#", "I32#", "W#", "NS"], [bits] <- raw = word ('i' : show (fromIntegral bits :: Int))
      | name == "D#" = word ('d' : show (cast value :: Double))
      | name == "F#" = word ('d' : show (cast value :: Float))
      | name == "C#" = word ('h' : show (fromEnum (cast value :: Char)))
      | home == "Data.Map.Internal" = within "l" (map cast (Map.toList (cast value :: Map.Map Any Any)))
      | home == "Data.IntMap.Internal" = within "l" (map cast (IntMap.toList (cast value :: IntMap.IntMap Any)))
      | home == "Data.Set.Internal" = within "l" (Set.toList (cast value :: Set.Set Any))
      -- A constructor with no fields has one word of padding.
      | null raw || null fields && length raw == 1 = within ('c' : name) (map unboxed fields)
      | otherwise = word "?"
    node _ Heap.IndClosure {Heap.indirectee = it} = walk room opaque (unboxed it)
    node _ Heap.BlackholeClosure {Heap.indirectee = it} = walk room opaque (unboxed it)
    -- What is evaluated and is no constructor is a function.
    node _ _ = word "f"
