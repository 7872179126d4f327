{-# OPTIONS --type-in-type #-}
module Peano where
open import Agda.Builtin.Equality
data Bool : Set where
  true false : Bool
data Nat : Set where
  zero : Nat
  suc : Nat -> Nat
add mul : Nat -> Nat -> Nat
add zero b = b
add (suc p) b = suc (add p b)
mul zero b = zero
mul (suc p) b = add b (mul p b)
up down : Nat -> Nat
up zero = suc zero
up (suc p) = mul (suc p) (up p)
down zero = suc zero
down (suc p) = mul (down p) (suc p)
same : Nat -> Nat -> Bool
same zero zero = true
same (suc p) (suc q) = same p q
same _ _ = false
claim : same (up (suc (suc (suc (suc (suc (suc (suc (suc (zero)))))))))) (down (suc (suc (suc (suc (suc (suc (suc (suc (zero)))))))))) ≡ true
claim = refl
