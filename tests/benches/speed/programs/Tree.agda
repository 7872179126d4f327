{-# OPTIONS --type-in-type #-}
module Tree where
open import Agda.Builtin.Equality
data Bool : Set where
  true false : Bool
Num : Set
Num = (A : Set) -> (A -> A) -> A -> A
next : Num -> Num
next = \ n A s z -> s (n A s z)
times : Num -> Num -> Num
times = \ a b A s z -> a A (b A s) z
depth : Num
depth = \ A s z -> s (s (s (s (s (s (s (s (s (s (s (s (s (s (s (s (s (s (z))))))))))))))))))
Flag : Set
Flag = (A : Set) -> A -> A -> A
yes : Flag
yes = \ A t f -> t
both : Flag -> Flag -> Flag
both = \ a b A t f -> a A (b A t f) f
Tree : Set
Tree = (A : Set) -> (A -> A -> A) -> A -> A
leaf : Tree
leaf = \ A n l -> l
node : Tree -> Tree -> Tree
node = \ a b A n l -> n (a A n l) (b A n l)
grow : Num -> Tree
grow = \ d -> d Tree (\ t -> node t t) leaf
visit : Tree -> Bool
visit = \ t -> t Flag both yes Bool true false
claim : visit (grow depth) ≡ true
claim = refl
