Definition Num : Type := forall (A : Type), (A -> A) -> A -> A.
Definition next : Num -> Num := fun n A s z => s (n A s z).
Definition times : Num -> Num -> Num := fun a b A s z => a A (b A s) z.
Definition depth : Num := fun A s z => s (s (s (s (s (s (s (s (s (s (s (s (s (s (s (s (s (s (z)))))))))))))))))).
Definition Flag : Type := forall (A : Type), A -> A -> A.
Definition yes : Flag := fun A t f => t.
Definition both : Flag -> Flag -> Flag := fun a b A t f => a A (b A t f) f.
Definition Tree : Type := forall (A : Type), (A -> A -> A) -> A -> A.
Definition leaf : Tree := fun A n l => l.
Definition node : Tree -> Tree -> Tree := fun a b A n l => n (a A n l) (b A n l).
Definition grow : Num -> Tree := fun d => d Tree (fun t => node t t) leaf.
Definition visit : Tree -> bool := fun t => t Flag both yes bool true false.
Definition claim : visit (grow depth) = true := eq_refl.
