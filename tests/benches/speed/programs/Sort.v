Fixpoint atMost (a b : nat) : bool :=
  match a with O => true | S p => match b with O => false | S q => atMost p q end end.
Fixpoint insert (x : nat) (l : list nat) : list nat :=
  match l with
  | nil => cons x nil
  | cons y rest => if atMost x y then cons x l else cons y (insert x rest)
  end.
Fixpoint sort (l : list nat) : list nat :=
  match l with nil => nil | cons x rest => insert x (sort rest) end.
Fixpoint snoc (A : Type) (l : list A) (last : A) : list A :=
  match l with nil => cons last nil | cons x rest => cons x (snoc A rest last) end.
Fixpoint reverse (A : Type) (l : list A) : list A :=
  match l with nil => nil | cons x rest => snoc A (reverse A rest) x end.
Fixpoint falling (n : nat) : list nat := match n with O => nil | S p => cons p (falling p) end.
Definition claim : sort (falling 250) = reverse nat (falling 250) := eq_refl.
