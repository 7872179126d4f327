module Sort where
open import Agda.Builtin.Equality
open import Agda.Builtin.Bool
open import Agda.Builtin.List
open import Agda.Builtin.Nat
choose : {A : Set} -> Bool -> A -> A -> A
choose true a b = a
choose false a b = b
atMost : Nat -> Nat -> Bool
atMost zero b = true
atMost (suc p) zero = false
atMost (suc p) (suc q) = atMost p q
insert : Nat -> List Nat -> List Nat
insert x [] = x ∷ []
insert x (y ∷ rest) = choose (atMost x y) (x ∷ y ∷ rest) (y ∷ insert x rest)
sort : List Nat -> List Nat
sort [] = []
sort (x ∷ rest) = insert x (sort rest)
snoc : {A : Set} -> List A -> A -> List A
snoc [] last = last ∷ []
snoc (x ∷ rest) last = x ∷ snoc rest last
reverse : {A : Set} -> List A -> List A
reverse [] = []
reverse (x ∷ rest) = snoc (reverse rest) x
falling : Nat -> List Nat
falling zero = []
falling (suc p) = p ∷ falling p
claim : sort (falling 250) ≡ reverse (falling 250)
claim = refl
