module Interpreter where
open import Agda.Builtin.Equality
open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
data Stack : Set where
  Empty : Stack
  Push : Bool -> Stack -> Stack
data Expr : Set where
  Lit : Bool -> Expr
  Var : Nat -> Expr
  Not : Expr -> Expr
  Xor Bind : Expr -> Expr -> Expr
choose : Bool -> Bool -> Bool -> Bool
choose true a b = a
choose false a b = b
not : Bool -> Bool
not b = choose b false true
find : Stack -> Nat -> Bool
find Empty n = false
find (Push top rest) zero = top
find (Push top rest) (suc p) = find rest p
run : Stack -> Expr -> Bool
run stack (Lit b) = b
run stack (Var n) = find stack n
run stack (Not a) = not (run stack a)
run stack (Xor a b) = choose (run stack a) (not (run stack b)) (run stack b)
run stack (Bind a b) = run (Push (run stack a) stack) b
grow : Nat -> Expr
grow zero = Xor (Var 0) (Var 2)
grow (suc p) = Xor (Bind (Not (Var 0)) (grow p)) (Bind (Lit true) (grow p))
claim : run Empty (grow 16) ≡ false
claim = refl
