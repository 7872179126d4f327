module Ackermann where
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat
ackermann : Nat -> Nat -> Nat
ackermann zero n = suc n
ackermann (suc p) zero = ackermann p 1
ackermann (suc p) (suc q) = ackermann p (ackermann (suc p) q)
claim : ackermann 3 8 ≡ 2045
claim = refl
